import type { TableOptions } from '../../../scenario/tables';
import { type Row, type Separator, splitLines, widthOf } from '../cells/cells';
import { columnsHeaded, isKnownHeading, namesAnyQuantity } from '../cells/headings';
import type { Line } from '../cells/lines';
import { isNumeral } from '../cells/numerals';
import { timestampKind } from '../cells/timestamps';

/** On a tie the earlier wins: commas and spaces also occur inside values. */
const CANDIDATES: readonly Separator[] = ['tab', 'semicolon', 'bar', 'comma', 'space'];
const DECLARED: Readonly<Record<string, Separator>> = {
  '\t': 'tab',
  ';': 'semicolon',
  '|': 'bar',
  ',': 'comma',
  ' ': 'space',
};
const LINES_JUDGED = 120;
const SEVERAL_NUMBERS = /^-?[\d.]+[ ,;]+(?:-?[\d.]+[ ,;]+)+-?[\d.]+$|^-?[\d.]+(?: +-?[\d.]+|[,;])$/;

/** The separator that Excel's `sep=;` line names. */
export function declaredSeparator(text: string): Separator | undefined {
  return DECLARED[/^"?sep=(.)"?[\s,;]*$/i.exec(text)?.[1] ?? ''];
}

/** The right separator is the one that leaves the most digits in well-formed numbers and times. */
export function findSeparator(sample: readonly Line[], decimal: TableOptions['decimal']): Separator {
  const lines = [...sample.slice(0, LINES_JUDGED / 2), ...sample.slice(LINES_JUDGED / 2).slice(-LINES_JUDGED / 2)];
  let best: { separator: Separator; score: number } = { separator: 'tab', score: 0 };
  if (isOneColumn(lines, decimal)) return best.separator;
  for (const separator of CANDIDATES) {
    const rows = splitLines(lines, separator);
    const score = rows.reduce((sum, row) => sum + digitsInValues(row, separator), 0) * headerBonus(rows, separator);
    const splitShare = rows.filter(({ cells }) => cells.length > 1).length / rows.length;
    // Among equals, a separator that is in the file beats one that is not.
    const total = score * (separator === 'tab' ? tabWeight(rows) : 1) + (splitShare >= 0.5 ? 0.5 : 0);
    if (total > best.score) best = { separator, score: total };
  }
  return best.separator;
}

/** Lines such as 21,5 are one number each if the setting or a lone heading says so. */
function isOneColumn([first, ...rest]: readonly Line[], decimal: TableOptions['decimal']): boolean {
  if (!first || !rest.every(({ text }) => isNumeral(text.trim()) && !/[. ]/.test(text.trim()))) return false;
  if (/[,;|\t]/.test(first.text) && !isNumeral(first.text)) return false;
  const namesValue = namesAnyQuantity(first.text) || columnsHeaded('value', [first.text]).length > 0;
  return decimal === 'comma' || (decimal === 'auto' && namesValue && isKnownHeading(first.text));
}

function digitsInValues({ cells }: Row, separator: Separator): number {
  // In 1 100,5 200,5 the spaces separate; they do not group thousands.
  const spacesMayGroup = separator !== 'comma' && cells.length > 1;
  // In 2025-01-31 21,5 the 21 is no hour, unless a header shows that commas separate.
  const sure = (cell: string): string => (separator === 'comma' ? cell.replace(/(?<=-\d\d) \d\d$/, '') : cell);
  return cells
    .filter((cell) => (isNumeral(cell) ? spacesMayGroup || !cell.includes(' ') : timestampKind(cell)))
    .reduce((sum, cell) => sum + sure(cell).replace(/\D/g, '').length, 0);
}

/** Tabs that come equally often in each row separate, whatever spaces the cells hold. Uneven ones only align. */
function tabWeight(rows: readonly Row[]): number {
  const data = rows.filter(({ cells }) => cells.length > 1 && cells.some(isNumeral));
  const isEven = (count: (row: Row) => number): boolean => new Set(data.map(count)).size === 1;
  if (2 * data.length < rows.length) return 1;
  if (isEven(({ cells }) => cells.length))
    return data.some(({ cells }) => cells.some((cell) => SEVERAL_NUMBERS.test(cell))) ? 1 : 10;
  const aligned = isEven(({ cells }) => cells.filter(Boolean).length) && !isEven(({ cells }) => widthOf(cells));
  return aligned ? 0.9 : 1;
}

/** A row of known headings outweighs numbers that happen to stand in names and notes. */
function headerBonus(rows: readonly Row[], separator: Separator): number {
  const isTelling = (cell: string): boolean => isKnownHeading(cell) || namesAnyQuantity(cell);
  const isHeader = ({ cells }: Row): boolean =>
    !cells.some(isNumeral) && cells.some(isKnownHeading) && cells.filter(isTelling).length >= 2;
  return separator !== 'space' && rows.some(isHeader) ? 4 : 1;
}
