/** The spelling of one number. */

export type Decimal = 'point' | 'comma';

const MISSING = /^(?:|[-+]?nan|na|n\/a|#n\/a|#nv|#[a-z/0]+[!?]|<na>|nat|null|none|nil|\\n|\?|\.|-+|[–—])$/i;
const PLAIN = /^-?\d+(?:\.\d+)?$/;

function numeral(mark: string, group: string): RegExp {
  const whole = `\\d+|[1-9]\\d{0,2}(?:[${group} ']\\d{3})+|[1-9]\\d?(?:[${group}]\\d\\d)+[${group}]\\d{3}(?=[${mark}])`;
  return new RegExp(`^[-+]?(?:(?:${whole})(?:[${mark}]\\d+|\\.)?|[${mark}]\\d+)(?:e[-+]?\\d+)?$`, 'i');
}
const NUMERALS = { point: numeral('.', ','), comma: numeral(',', '.') };

export function isMissing(cell: string): boolean {
  const first = cell.charAt(0);
  return !(first >= '0' && first <= '9') && MISSING.test(cell);
}

/** The cell as JavaScript spells it, or undefined if it is no number with that decimal mark. */
export function plainNumeral(cell: string, decimal: Decimal): string | undefined {
  if (decimal === 'point' && PLAIN.test(cell)) return cell;
  const ascii = /^[\d.,-]*$/.test(cell) ? cell : cell.normalize('NFKC').replace(/[−–‐]/g, '-').replaceAll('’', "'");
  if (!NUMERALS[decimal].test(ascii)) return undefined;
  return decimal === 'point' ? ascii.replace(/[, ']/g, '') : ascii.replace(/[. ']/g, '').replace(',', '.');
}

export function isNumeral(cell: string): boolean {
  return plainNumeral(cell, 'point') !== undefined || plainNumeral(cell, 'comma') !== undefined;
}

export function isWhole(cell: string): boolean {
  return /^\d+$/.test(cell);
}

/** The decimal mark that the cell proves: `either` for 1,234 and 1.234, undefined if it makes no difference. */
export function decimalShownBy(cell: string): Decimal | 'either' | undefined {
  if (!cell.includes('.') && !cell.includes(',')) return undefined;
  const point = plainNumeral(cell, 'point');
  const comma = plainNumeral(cell, 'comma');
  if (point === undefined) return comma === undefined ? undefined : 'comma';
  if (comma === undefined) return 'point';
  return Number(point) === Number(comma) ? undefined : 'either';
}

/** The digits of a whole number that a program has written as `7.0`, `1,015` or `2.025E+09`. Any other cell stays as it is. */
export function bareDigits(cell: string): string {
  if (isWhole(cell)) return cell;
  const plain = plainNumeral(cell, 'point') ?? plainNumeral(cell, 'comma') ?? '';
  return /^(\d+)(?:\.0*)?$/.exec(/e/i.test(plain) ? String(Number(plain)) : plain)?.[1] ?? cell;
}
