import { type Column, combine } from '../cells/column';
import type { Diagnostics } from '../cells/diagnostics';
import { columnsHeaded } from '../cells/headings';
import { distinctCells } from '../cells/limits';

export const joinNames = (columns: readonly Column[]): Promise<Column> =>
  combine(columns, (cells) => cells.filter(Boolean).join('/'));

/** The tags that it takes to tell an export's series apart: none for a single series, and one where one will do. */
export async function distinguishingTags(tags: readonly Column[], diagnostics: Diagnostics): Promise<Column[]> {
  const countDistinct = async (column: Column): Promise<number> => (await distinctCells(column, diagnostics)).size;
  const counts: number[] = [];
  for (const tag of tags) counts.push(await countDistinct(tag));
  const varying = tags.filter((_, at) => counts[at]! > 1);
  if (varying.length < 2) return varying;
  const series = await countDistinct(await joinNames(varying));
  const enough = tags.filter((_, at) => counts[at] === series);
  const headings = enough.map(({ heading }) => heading);
  return enough.length === 0 ? varying : [enough[columnsHeaded('node', headings)[0] ?? 0]!];
}

/** InfluxDB 1 writes all tags in one cell, as `site=a,device=7`. Of those, only the values that vary name the mote. */
export async function withoutTagKeys(column: Column, diagnostics: Diagnostics): Promise<Column> {
  const distinct = await distinctCells(column, diagnostics);
  const pairsIn = (cell: string): string[] => cell.split(/(?<!\\),/);
  const counts = new Map<string, number>();
  for (const pair of [...distinct].flatMap(pairsIn)) counts.set(pair, (counts.get(pair) ?? 0) + 1);
  const nameOf = (cell: string): string =>
    pairsIn(cell)
      .filter((pair) => counts.get(pair)! < distinct.size)
      .map((pair) => pair.replace(/^.*?(?<!\\)=/, '').replace(/\\(.)/g, '$1'))
      .join('/');
  const names = new Map([...distinct].map((cell) => [cell, nameOf(cell)]));
  // Two tags may have the same value under different keys.
  if (new Set(names.values()).size < distinct.size) return column;
  return { ...column, cells: await column.cells.map((cell) => names.get(cell)!) };
}
