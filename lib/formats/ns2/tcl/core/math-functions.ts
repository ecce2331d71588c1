import { supported, TclError } from './errors';
import type { Interp } from './interp';
import { compareNumbers, negate, pow, real } from './operators';
import { asNumeric, Double, integer, type Numeric, str, toBoolean, toDouble, toInteger, type Value } from './values';

const MODULUS = 2 ** 31 - 1;

/** The Park-Miller generator, seeded as Tcl seeds it. */
export class RandomNumbers {
  private state = 1;

  constructor(seed: number) {
    this.seed(BigInt(Math.trunc(seed)));
  }

  seed(seed: bigint): void {
    this.state = Number(BigInt.asUintN(31, seed));
    if (this.state === 0 || this.state === MODULUS) this.state ^= 123_459_876;
  }

  next(): number {
    this.state = (this.state * 16_807) % MODULUS;
    return this.state * (1 / MODULUS);
  }
}

type MathFunction = readonly [arity: number | 'some', apply: (args: Value[], interp: Interp) => Value];

function numberOf(value: Value | undefined): Numeric {
  const numeric = asNumeric(value);
  if (numeric === undefined) throw new TclError(`expected number but got "${str(value)}"`);
  return numeric;
}

function whole(value: Value | undefined, round = Math.trunc): number | bigint {
  const numeric = numberOf(value);
  if (!(numeric instanceof Double)) return numeric;
  if (!Number.isFinite(numeric.value)) throw new TclError('integer value too large to represent');
  const rounded = round(numeric.value);
  return Number.isSafeInteger(rounded) ? rounded + 0 : BigInt(rounded);
}

function wide([value]: Value[]): Value {
  const truncated = whole(value);
  return typeof truncated === 'number' ? truncated : integer(BigInt.asIntN(64, truncated));
}

function integerRoot([value]: Value[]): Value {
  if (toDouble(value) < 0) throw new TclError('square root of negative argument');
  const square = BigInt(whole(value));
  let root = 1n << BigInt(2 * square.toString(16).length);
  while (root * root > square) root = (root + square / root) / 2n;
  return integer(root);
}

function absolute([value]: Value[], { precision }: Interp): Value {
  const numeric = numberOf(value);
  if (numeric instanceof Double) return real(Math.abs(numeric.value), precision);
  return numeric < 0 ? negate(numeric, precision) : numeric;
}

const extreme = (sign: number): MathFunction => [
  'some',
  (args) => args.map(numberOf).reduce((best, each) => (compareNumbers(each, best) === sign ? each : best)),
];

const onReals = (apply: (...args: number[]) => number): MathFunction => [
  apply.length,
  (args, interp) => real(apply(...args.map(toDouble)), interp.precision),
];

const AS_IN_C = ['acos', 'asin', 'atan', 'atan2', 'ceil', 'cos', 'cosh', 'exp', 'floor', 'hypot'] as const;
const ALSO_AS_IN_C = ['log', 'log10', 'sin', 'sinh', 'sqrt', 'tan', 'tanh'] as const;

const FUNCTIONS = new Map<string, MathFunction>([
  ...[...AS_IN_C, ...ALSO_AS_IN_C].map((name) => [name, onReals(Math[name])] as const),
  ['pow', onReals(pow)],
  ['fmod', onReals((a, b) => a % b)],
  ['double', onReals((a) => a)],
  ['abs', [1, absolute]],
  ['bool', [1, ([value]) => Number(toBoolean(value))]],
  ['int', [1, wide]],
  ['wide', [1, wide]],
  ['entier', [1, ([value]) => whole(value)]],
  ['round', [1, ([value]) => whole(value, (x) => Math.sign(x) * Math.round(Math.abs(x)))]],
  ['isqrt', [1, integerRoot]],
  ['max', extreme(1)],
  ['min', extreme(-1)],
  ['rand', [0, (_, interp) => real(interp.random.next(), interp.precision)]],
  [
    'srand',
    [
      1,
      ([seed], { random, precision }) => {
        random.seed(BigInt(toInteger(seed)));
        return real(random.next(), precision);
      },
    ],
  ],
]);

export function callFunction(name: string, args: Value[], interp: Interp): Value {
  const found = FUNCTIONS.get(name);
  if (!found) throw new TclError(`unknown math function "${name}"`, supported('functions', FUNCTIONS.keys()));
  const [arity, apply] = found;
  if (arity === 'some' ? args.length > 0 : args.length === arity) return apply(args, interp);
  const amount = arity === 'some' || args.length < arity ? 'not enough' : 'too many';
  throw new TclError(`${amount} arguments for math function "${name}"`);
}
