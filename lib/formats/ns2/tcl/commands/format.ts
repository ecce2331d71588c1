import { chargedBySize, type CommandTable } from '../core/command';
import { exponentText, fixed, scientific } from '../core/decimal';
import { checkSize, TclError } from '../core/errors';
import { str, toDouble, toInt, toInteger, type Value } from '../core/values';

const FIELD = /%(?:(\d+)\$)?([-+ 0#]*)(\d+|\*)?(?:\.(\d+|\*|))?(ll|l|h|)([^]?)/g;
const RADIXES: Record<string, [radix: number, prefix: string]> = {
  d: [10, ''],
  i: [10, ''],
  u: [10, ''],
  o: [8, '0'],
  x: [16, '0x'],
  X: [16, '0X'],
  b: [2, '0b'],
};

interface Field {
  readonly flags: string;
  readonly precision: number | undefined;
  readonly size: string;
  readonly kind: string;
}

/** Zeros that fill the width go between the two. */
type Printed = [lead: string, digits: string];

function signOf(isNegative: boolean, flags: string): string {
  if (isNegative) return '-';
  return flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function printInteger(value: Value, { flags, precision = 0, size, kind }: Field): Printed {
  const [radix, prefix] = RADIXES[kind]!;
  const isSigned = kind === 'd' || kind === 'i' || size === 'll';
  let whole = BigInt(toInteger(value));
  const bits = size === 'h' ? 16 : 64;
  if (size !== 'll') whole = isSigned ? BigInt.asIntN(bits, whole) : BigInt.asUintN(bits, whole);
  const digits = (whole < 0n ? -whole : whole).toString(radix).padStart(precision, '0');
  const hasPrefix = flags.includes('#') && !(kind === 'o' && digits.startsWith('0'));
  const lead = (isSigned ? signOf(whole < 0n, flags) : '') + (hasPrefix ? prefix : '');
  return [lead, kind === 'X' ? digits.toUpperCase() : digits];
}

function realDigits(magnitude: number, style: string, precision: number, keepsPoint: boolean): string {
  if (magnitude === Infinity) return 'inf';
  const places = style === 'g' ? Math.max(0, precision - 1) : precision;
  let [body, tail] = ['', ''];
  if (style === 'f') body = fixed(magnitude, places);
  else {
    const { digits, exponent } = scientific(magnitude, places);
    if (style === 'g' && exponent >= -4 && exponent <= places) body = fixed(magnitude, places - exponent);
    else [body, tail] = [digits.charAt(0) + (places > 0 ? `.${digits.slice(1)}` : ''), exponentText(exponent)];
  }
  if (!body.includes('.')) return body + (keepsPoint ? '.' : '') + tail;
  let end = body.length;
  if (style === 'g' && !keepsPoint) while (body[end - 1] === '0') end--;
  return body.slice(0, body[end - 1] === '.' ? end - 1 : end) + tail;
}

function print(value: Value, field: Field): Printed {
  const { kind, flags, precision } = field;
  if (kind === 's') return ['', str(value).slice(0, precision)];
  if (kind === 'c') return ['', String.fromCharCode(toInt(value))];
  if (kind in RADIXES) return printInteger(value, field);
  if (kind === '') throw new TclError('format string ended in middle of field specifier');
  if (!'feEgG'.includes(kind)) throw new TclError(`bad field specifier "${kind}"`);
  const real = toDouble(value);
  const digits = realDigits(Math.abs(real), kind.toLowerCase(), precision ?? 6, flags.includes('#'));
  return [signOf(real < 0 || Object.is(real, -0), flags), kind < 'a' ? digits.toUpperCase() : digits];
}

function pad([lead, digits]: Printed, width: number, { flags, kind, precision }: Field): string {
  const isInteger = kind in RADIXES;
  const fill = flags.includes('0') && !(isInteger && precision !== undefined) ? '0' : ' ';
  const isLeft = (flags.includes('-') || width < 0) && !(isInteger && fill === '0');
  if (isLeft) return (lead + digits).padEnd(Math.abs(width), kind === 's' || kind === 'c' ? fill : ' ');
  return fill === '0' ? lead + digits.padStart(Math.abs(width) - lead.length, '0') : (lead + digits).padStart(width);
}

function format([template, ...values]: Value[]): string {
  const text = str(template);
  let [result, copied, next] = ['', 0, 0];
  const take = (): Value => {
    if (next < 0 || next >= values.length) throw new TclError('not enough arguments for all format specifiers');
    return values[next++]!;
  };
  for (const match of text.matchAll(FIELD)) {
    const [whole, position, flags = '', givenWidth, givenPrecision, size = '', kind = ''] = match;
    result += text.slice(copied, match.index);
    copied = match.index + whole.length;
    if (whole === '%%') {
      result += '%';
      continue;
    }
    if (position !== undefined) next = Number(position) - 1;
    const amount = (given: string): number => (given === '*' ? toInt(take()) : Number(given));
    const width = amount(givenWidth ?? '0');
    const precision = givenPrecision === undefined ? undefined : Math.max(0, amount(givenPrecision));
    checkSize(result.length + Math.abs(width) + (precision ?? 0));
    const field = { flags, precision, size, kind };
    result += pad(print(take(), field), width, field);
  }
  return result + text.slice(copied);
}

export const formatCommands: CommandTable = chargedBySize({ 'format formatString ?arg ...?': format });
