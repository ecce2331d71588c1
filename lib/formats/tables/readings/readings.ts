import type { ReadingOptions, ReadingsTable, Series, TableSummary } from '../../../scenario/tables';
import type { Column } from '../cells/column';
import { Diagnostics, shortened } from '../cells/diagnostics';
import { type Role, unitOf } from '../cells/headings';
import { gather, rowsWhere, sortRows } from '../cells/slices';
import { readTableFile } from '../files/table-file';
import { groupRows, type Motes, readNames } from '../sheet/names';
import { readNumbers } from '../sheet/numbers';
import { type ColumnsSetting, parseColumns } from '../sheet/roles';
import {
  columnsOf,
  type ColumnUses,
  headOf,
  labelOf,
  readSheet,
  type Sheet,
  SHOWN_ROWS,
  summaryOf,
} from '../sheet/sheet';
import { readTimes, type Times } from '../times/times';
import { findReadingColumns, type ReadingColumns } from './reading-columns';
import { findReadingRows, lacksValue } from './reading-rows';
import { joinNames, distinguishingTags, withoutTagKeys } from './tags';

const ROLES: Readonly<Record<string, Role>> = {
  time: 'time',
  date: 'date',
  node: 'node',
  id: 'node',
  value: 'value',
  kind: 'kind',
};

type ColumnAt = (index: number) => Promise<Column>;

/** Reads what motes measured. `name` is how messages call the file. */
export async function readReadings(bytes: Uint8Array, name: string, options: ReadingOptions): Promise<ReadingsTable> {
  const setting = parseColumns(options.columns, ROLES, 'time=1,node=2,value=3', new Diagnostics(name));
  const named = [...setting.values(), options.kind];
  return readTableFile({ bytes, name, options, subject: options.kind }, async (source) =>
    readingsIn(await readSheet(source, options, named), setting, options),
  );
}

async function readingsIn(sheet: Sheet, setting: ColumnsSetting, options: ReadingOptions): Promise<ReadingsTable> {
  const found = await findReadingColumns(sheet, setting, options.kind);
  const rows = await findReadingRows(sheet, found, options.kind, setting.has('kind'));
  const column = columnsOf(sheet, rows);
  const uses: ColumnUses = new Map();
  if (found.kind !== undefined) uses.set(found.kind, { role: 'kind', unit: '' });
  for (const index of found.value) uses.set(index, { role: 'value', unit: shortened(unitOf(headOf(sheet, index))) });

  const values = found.value.length === 1 ? await readNumbers(await column(found.value[0]!), sheet) : undefined;
  const motes = await readMotes(sheet, found, column, uses);
  const groups = await groupRows(rows.length, motes);
  let times: Times | undefined;
  if (found.date.length + found.time.length > 0) {
    const [date, time] = [await Promise.all(found.date.map(column)), await Promise.all(found.time.map(column))];
    times = await readTimes({ date, time, isDateSet: setting.has('date') }, groups, options, sheet);
    for (const index of found.time) uses.set(index, { role: 'time', unit: times.units.time });
    if (times.units.date) for (const index of found.date) uses.set(index, { role: 'date', unit: times.units.date });
  }

  const series: Series[] = [];
  if (values) {
    for (const [mote, own] of groups.entries())
      series.push(await seriesOf(motes?.names[mote], own, times?.seconds, values));
  } else
    for (const index of found.value) series.push(await seriesOfColumn(sheet, found, index, await column(index), times));
  if (found.channel !== undefined) doubtSharedTimes(sheet, series, found, found.channel);

  const named = series.flatMap(({ name, values: own }) =>
    name === undefined ? [] : [{ name, address: null, readings: own.length }],
  );
  const content = { rowsRead: rows.length, span: times?.span ?? null, motes: named, firstRows: firstReadings(series) };
  return { series, summary: summaryOf(sheet, uses, content) };
}

async function readMotes(
  sheet: Sheet,
  { node, hasTags }: ReadingColumns,
  column: ColumnAt,
  uses: ColumnUses,
): Promise<Motes | undefined> {
  const candidates: Column[] = [];
  for (const index of node) {
    const own = await column(index);
    candidates.push(
      sheet.exportOf === 'InfluxDB 1' && own.heading === 'tags' ? await withoutTagKeys(own, sheet.diagnostics) : own,
    );
  }
  const naming = hasTags ? await distinguishingTags(candidates, sheet.diagnostics) : candidates;
  for (const each of naming) {
    const index = node[candidates.indexOf(each)]!;
    uses.set(index, { role: uses.has(index) ? 'node and kind' : 'node', unit: '' });
  }
  return naming.length === 0 ? undefined : readNames(await joinNames(naming), sheet);
}

async function seriesOf(
  name: string | undefined,
  rows: Uint32Array,
  times: Float64Array | undefined,
  values: Float64Array,
): Promise<Series> {
  if (times) await sortRows(rows, times);
  return { name, times: times && (await gather(times, rows)), values: await gather(values, rows) };
}

/** In a table with a column for each mote, an empty cell only means that this mote has no reading at that time. */
async function seriesOfColumn(
  sheet: Sheet,
  found: ReadingColumns,
  index: number,
  column: Column,
  times: Times | undefined,
): Promise<Series> {
  const { cells, lines, heading } = column;
  const filled = await rowsWhere(cells.length, (row) => !lacksValue(cells.at(row)));
  const own = { ...column, cells: await cells.pick(filled), lines: filled.map((row) => lines[row]!) };
  const isUnique = heading !== '' && found.value.every((other) => other === index || sheet.headings[other] !== heading);
  const name = isUnique ? structuredClone(heading) : `column ${index + 1}`;
  const rows = Uint32Array.from(filled.keys());
  return seriesOf(name, rows, times && (await gather(times.seconds, filled)), await readNumbers(own, sheet));
}

/** One sensor has one reading at a time, so many that share their time hint at sensors that were not told apart. */
function doubtSharedTimes(sheet: Sheet, series: readonly Series[], { node }: ReadingColumns, channel: number): void {
  const sharing = ({ times }: Series): number =>
    times?.reduce((count, time, at) => count + Number(time === times[at - 1]), 0) ?? 0;
  const shared = series.reduce((sum, each) => sum + sharing(each), 0);
  if (shared < 2) return;
  const numbers = node.map((index) => index + 1);
  sheet.diagnostics.doubt(
    `${shared} readings have the time of another of the same mote; set columns to node=${[...numbers, channel + 1].join('+')} ` +
      `if ${labelOf(sheet, channel)} tells sensors apart, or to node=${numbers.join('+') || 'none'}`,
  );
}

function firstReadings(series: readonly Series[]): TableSummary['firstRows'] {
  const { name: hasNames, times: hasTimes } = series[0]!;
  const earliest = series
    .flatMap(({ name, times, values }) =>
      Array.from(values.subarray(0, SHOWN_ROWS), (value, at) => ({ time: times?.[at] ?? at, name: name ?? '', value })),
    )
    .toSorted((a, b) => a.time - b.time)
    .slice(0, SHOWN_ROWS);
  const present = <T>(time: T, name: T, value: T): T[] => [
    ...(hasTimes ? [time] : []),
    ...(hasNames === undefined ? [] : [name]),
    value,
  ];
  return {
    headings: present('time (s)', 'node', 'value'),
    rows: earliest.map(({ time, name, value }) => present<string | number>(time, shortened(name), value)),
  };
}
