import { InputError } from '../kernel/errors';
import { quoted } from '../scenario/read-params';
import { parseQuantity, QUANTITIES, type Quantity } from '../scenario/units';

/** How narrow a metric's 95 % interval must be, as half its width. */
export interface Precision {
  readonly metric: string;
  readonly width: number;
  /** The width is a share of the mean. */
  readonly isRelative: boolean;
  /** The interval is that of each point's difference from its baseline, and the mean is the baseline's. */
  readonly isOfDifference?: boolean;
}

const isQuantity = (name: string): name is Quantity => name in QUANTITIES;

/** `delay.mean=5%` of the mean, or `delay.mean=2 ms`. */
export function readPrecision(text: string, unitOf: (metric: string) => string): Precision {
  const [name = '', given = '', ...more] = text.split('=').map((part) => part.trim());
  const fault = new InputError(
    `${quoted(text)} is not a metric and a width above 0, such as delay.mean=5% or delay.mean=2ms`,
  );
  if (given === '' || more.length > 0) throw fault;
  const unit = unitOf(name);
  const isRelative = given.endsWith('%');
  const own = Object.keys(QUANTITIES)
    .filter(isQuantity)
    .find((each) => QUANTITIES[each].unit === unit);
  const width = parseQuantity(isRelative ? 'ratio' : (own ?? 'number'), given);
  if (!(width > 0)) throw fault;
  return { metric: name, width, isRelative };
}
