import type { NumberParam, OptionalNumberParam } from './params';
import { parseQuantity, QUANTITIES, unitIn, type Quantity } from './units';

type Numeric = NumberParam | OptionalNumberParam;
type Range = readonly [least: number, most: number];

/** The units that people leave out, the likeliest first. Each inner list gives one guess. */
const LEFT_OUT: Partial<Record<Quantity, readonly (readonly string[])[]>> = {
  time: [['ms', 'us', 'min', 'h', 'd', 'y']],
  length: [['nm', 'mm', 'cm']],
  ratio: [['%', 'ppm']],
  energy: [['mAh', 'mJ', 'uJ', 'nJ', 'pJ']],
  power: [
    ['mA', 'uA'],
    ['mW', 'uW'],
  ],
  voltage: [['mV']],
  frequency: [['MHz', 'GHz', 'kHz']],
  bitRate: [['kb/s', 'Mb/s', 'Gb/s']],
};

/** For a parameter that declares no range of its own. */
const PLAUSIBLE: Partial<Record<Quantity, Numeric['plausible']>> = {
  power: { max: '0.99 W' },
  frequency: { min: '10 kHz' },
  bitRate: { min: '1200 b/s' },
};

/** A default such as `10 ms` or `24 h` shows the unit that its parameter is thought of in, and bounds what is plausible. */
const FROM_DEFAULT: ReadonlySet<Quantity> = new Set(['time', 'energy']);
const FACTOR = 100;
/** Nobody who leaves out a unit writes a larger number than this. */
const LARGEST_WRITTEN = 1e5;

const usualOf = (declared: Numeric, volts: number): number =>
  declared.kind === 'number' ? parseQuantity(declared.quantity, declared.default, volts) : NaN;

function plausibleRange(declared: Numeric, volts: number): Range {
  const { quantity, plausible = PLAUSIBLE[quantity] } = declared;
  const bound = (text: string | undefined, none: number): number =>
    text === undefined ? none : parseQuantity(quantity, text);
  if (plausible) return [bound(plausible.min, 0), bound(plausible.max, Infinity)];
  const usual = usualOf(declared, volts);
  // A time with no default of its own and a low limit is a short wait.
  if (quantity === 'time' && !(usual > 0) && bound(declared.max, Infinity) <= 3600) return [0, 0.99];
  if (declared.kind !== 'number' || !FROM_DEFAULT.has(quantity) || !(usual > 0)) return [0, Infinity];
  const scale = parseQuantity(quantity, `1 ${unitIn(declared.default)}`, volts);
  if (scale < 1) return [0, 0.99 * FACTOR * usual];
  return [scale > 1 ? usual / FACTOR : 0, Infinity];
}

/** What a number with no unit may be meant as, such as `17.4 mA or 17.4 mW`. Empty if nothing within `allowed` fits. */
export function mayBeMeant(declared: Numeric, text: string, volts: number, [least, most]: Range): string {
  const { quantity } = declared;
  const number = parseQuantity('number', text);
  if (!(number > 0 && number < LARGEST_WRITTEN)) return '';
  const usual = usualOf(declared, volts);
  const distance = (guess: string): number =>
    usual > 0 ? Math.abs(Math.log(parseQuantity(quantity, guess, volts) / usual)) : 0;
  const isAllowed = (guess: string): boolean => {
    const value = parseQuantity(quantity, guess, volts);
    return value >= least && value <= most;
  };
  const groups = declared.plausible?.meant ? [[declared.plausible.meant]] : (LEFT_OUT[quantity] ?? []);
  const likeliest = (units: readonly string[]): string[] =>
    units
      .map((unit) => `${number} ${unit}`)
      .filter(isAllowed)
      .toSorted((a, b) => distance(a) - distance(b))
      .slice(0, 1);
  return groups.flatMap(likeliest).join(' or ');
}

/** Says how a number with no unit was read, if that is implausible and another unit would fit. */
export function doubtAbout(declared: Numeric, text: string, volts: number, allowed: Range): string | undefined {
  const number = parseQuantity('number', text);
  if (!(number > 0)) return undefined;
  const [least, most] = plausibleRange(declared, volts);
  if (number >= least && number <= most) return undefined;
  const { unit, unitName }: { unit: string; unitName?: string } = QUANTITIES[declared.quantity];
  const meant = mayBeMeant(declared, text, volts, allowed);
  if (meant === '' || number >= (declared.plausible?.deliberateFrom ?? Infinity)) return undefined;
  const read = unit === '' ? `${100 * number} %` : `${number} ${unit}`;
  return `${text.trim()} was read as ${unitName ?? read}, but ${meant} may be meant; write the unit, or ${read} to keep it`;
}
