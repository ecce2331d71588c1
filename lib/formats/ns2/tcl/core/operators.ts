import { TclError } from './errors';
import {
  asNumeric,
  compareText,
  Double,
  integer,
  integerTooLarge,
  itemsOf,
  magnitudeOf,
  MAX_INTEGER_BITS,
  type Numeric,
  str,
  type Value,
} from './values';

export type Operator = (a: Value, b: Value, precision: number) => Value;

export function real(value: number, precision: number): Double {
  if (Number.isNaN(value)) throw new TclError('domain error: argument not in valid range');
  return new Double(value, precision);
}

export function operand(value: Value, symbol: string): Numeric {
  const numeric = asNumeric(value);
  if (numeric !== undefined) return numeric;
  const kind = str(value) === '' ? 'empty string' : 'non-numeric string';
  throw new TclError(`can't use ${kind} as operand of "${symbol}"`, `The value is "${str(value).slice(0, 60)}"`);
}

export function wholeOperand(value: Value, symbol: string): number | bigint {
  const numeric = operand(value, symbol);
  if (numeric instanceof Double) throw new TclError(`can't use floating-point value as operand of "${symbol}"`);
  return numeric;
}

/** `small` is tried first on safe integers, and stands if it gives one. Without `onReals`, only integers are taken. */
function arithmetic(
  symbol: string,
  small: (a: number, b: number) => number,
  big: (a: bigint, b: bigint) => bigint,
  onReals?: (a: number, b: number) => number,
): Operator {
  const read = onReals ? operand : wholeOperand;
  return (left, right, precision) => {
    const a = typeof left === 'number' ? left : read(left, symbol);
    const b = typeof right === 'number' ? right : read(right, symbol);
    if (typeof a === 'number' && typeof b === 'number') {
      const result = small(a, b);
      // Adding zero turns -0 into 0.
      if (Number.isSafeInteger(result)) return result + 0;
    }
    if (a instanceof Double || b instanceof Double) return real(onReals!(magnitudeOf(a), magnitudeOf(b)), precision);
    return integer(big(BigInt(a), BigInt(b)));
  };
}

function modulo(a: bigint, b: bigint): bigint {
  if (b === 0n) throw new TclError('divide by zero');
  return ((a % b) + b) % b;
}

const zeroToNegative = (): TclError => new TclError('exponentiation of zero by negative power');

function power(base: bigint, exponent: bigint): bigint {
  if (base === 1n || base === -1n) return exponent % 2n === 0n ? 1n : base;
  if (base === 0n && exponent < 0n) throw zeroToNegative();
  if (exponent < 0n || (base === 0n && exponent > 0n)) return 0n;
  if ((base.toString(2).length - 1) * Number(exponent) > 2 * MAX_INTEGER_BITS) throw integerTooLarge();
  return base ** exponent;
}

/** C's pow, which differs from JavaScript's at 1 to the infinite. */
export const pow = (a: number, b: number): number => (Math.abs(a) === 1 && Math.abs(b) === Infinity ? 1 : a ** b);

function realPower(base: number, exponent: number): number {
  if (base === 0 && exponent < 0) throw zeroToNegative();
  return pow(base, exponent);
}

function shift(value: bigint, count: bigint, direction: bigint): bigint {
  if (count < 0n) throw new TclError('negative shift argument');
  if (value !== 0n && count * direction > MAX_INTEGER_BITS) throw integerTooLarge();
  return value << (count * direction);
}

export function compareNumbers(left: Numeric, right: Numeric): number {
  const a = left instanceof Double ? left.value : left;
  const b = right instanceof Double ? right.value : right;
  return a < b ? -1 : Number(a > b);
}

function compare(left: Value, right: Value): number {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  const a = asNumeric(left);
  const b = a === undefined ? undefined : asNumeric(right);
  return a === undefined || b === undefined ? compareText(str(left), str(right)) : compareNumbers(a, b);
}

const contains = (list: Value, wanted: string): boolean => itemsOf(list).some((item) => str(item) === wanted);
const never = (): number => NaN;
const sum = (a: number, b: number): number => a + b;
const difference = (a: number, b: number): number => a - b;
const product = (a: number, b: number): number => a * b;
const quotient = (a: number, b: number): number => a / b;
const floorQuotient = (a: number, b: number): number => Math.floor(a / b);
const remainder = (a: number, b: number): number => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b);

export const add = arithmetic('+', sum, (a, b) => a + b, sum);

export const OPERATORS: Record<string, readonly [precedence: number, apply: Operator]> = {
  '**': [12, arithmetic('**', never, power, realPower)],
  '*': [11, arithmetic('*', product, (a, b) => a * b, product)],
  '/': [11, arithmetic('/', floorQuotient, (a, b) => (a - modulo(a, b)) / b, quotient)],
  '%': [11, arithmetic('%', remainder, modulo)],
  '+': [10, add],
  '-': [10, arithmetic('-', difference, (a, b) => a - b, difference)],
  '<<': [9, arithmetic('<<', never, (a, b) => shift(a, b, 1n))],
  '>>': [9, arithmetic('>>', never, (a, b) => shift(a, b, -1n))],
  '<': [8, (a, b) => Number(compare(a, b) < 0)],
  '>': [8, (a, b) => Number(compare(a, b) > 0)],
  '<=': [8, (a, b) => Number(compare(a, b) <= 0)],
  '>=': [8, (a, b) => Number(compare(a, b) >= 0)],
  '==': [7, (a, b) => Number(compare(a, b) === 0)],
  '!=': [7, (a, b) => Number(compare(a, b) !== 0)],
  eq: [7, (a, b) => Number(str(a) === str(b))],
  ne: [7, (a, b) => Number(str(a) !== str(b))],
  in: [7, (a, b) => Number(contains(b, str(a)))],
  ni: [7, (a, b) => Number(!contains(b, str(a)))],
  '&': [6, arithmetic('&', never, (a, b) => a & b)],
  '^': [5, arithmetic('^', never, (a, b) => a ^ b)],
  '|': [4, arithmetic('|', never, (a, b) => a | b)],
};

export function negate(value: Numeric, precision: number): Numeric {
  if (value instanceof Double) return new Double(-value.value, precision);
  return typeof value === 'number' ? 0 - value : -value;
}
