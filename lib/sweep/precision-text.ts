import { InputError } from '../kernel/errors';
import { quoted } from '../scenario/read-params';
import { isScriptMetric } from '../scenario/script-metrics';
import { parseQuantity, QUANTITIES, QUANTITY_NAMES, unitIn } from '../scenario/units';

/** How narrow a metric's 95 % interval must be, as half its width. */
export interface Precision {
  readonly metric: string;
  readonly width: number;
  /** The unit that the width is in, if that of the metric was not yet known. Blank is the metric's own. */
  readonly writtenIn?: string;
  /** The width is a share of the mean. */
  readonly isRelative: boolean;
  /** The interval is that of each point's difference from its baseline, and the mean is the baseline's. */
  readonly isOfDifference?: boolean;
}

/** `delay.mean=5%` of the mean, or `delay.mean=2 ms`. Only a run tells the unit of a script's metric. */
export function readPrecision(text: string, unitOf: (metric: string) => string | undefined): Precision {
  const [name = '', given = '', ...more] = text
    .split(isScriptMetric(text.trim()) ? /=(?=[^=]*$)/ : '=')
    .map((part) => part.trim());
  const fault = new InputError(
    `${quoted(text)} is not a metric and a width above 0, such as delay.mean=5% or delay.mean=2ms`,
  );
  if (given === '' || more.length > 0) throw fault;
  const unit = unitOf(name);
  const isRelative = given.endsWith('%');
  if (!isRelative && isScriptMetric(name)) {
    const writtenIn = unitIn(given);
    const precision = {
      metric: name,
      width: Number(given.slice(0, given.length - writtenIn.length)),
      isRelative,
      writtenIn,
    };
    if (!(precision.width > 0 && precision.width < Infinity)) throw fault;
    return unit === undefined ? precision : { metric: name, width: widthIn(precision, unit), isRelative };
  }
  const own = QUANTITY_NAMES.find((each) => QUANTITIES[each].unit === unit);
  const width = parseQuantity(isRelative ? 'ratio' : (own ?? 'number'), given);
  if (!(width > 0)) throw fault;
  return { metric: name, width, isRelative };
}

/** The width in the unit of its metric. Throws if it was written in a unit of another kind. */
export function widthIn({ metric, width, writtenIn = '' }: Precision, unit: string): number {
  if (writtenIn === '' || writtenIn === unit) return width;
  const scale = QUANTITY_NAMES.map(
    (quantity) => parseQuantity(quantity, `1 ${writtenIn}`) / parseQuantity(quantity, `1 ${unit}`),
  ).find((each) => each > 0);
  if (unit !== '' && scale !== undefined) return width * scale;
  throw new InputError(
    `${metric} ${unit === '' ? 'has no unit' : `is in ${unit}`}, so its precision cannot be in ${writtenIn}`,
  );
}
