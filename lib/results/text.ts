import { countText } from '../observe/counted';
import { DAY, formatValue } from '../scenario/units';
import type { Lifetime, MoteName, RunFigures } from './record';

const [MINUTE, HOUR, YEAR] = [60, 3600, 365 * DAY];
const SPANS = [
  [YEAR, 'years'],
  [DAY, 'days'],
  [HOUR, 'hours'],
  [MINUTE, 'minutes'],
] as const;

export const countOf = (count: number, one: string): string => `${countText(count)} ${one}${count === 1 ? '' : 's'}`;

/** A length of time in the largest unit of which it is at least two. */
export function spanText(seconds: number, digits = 4): string {
  const [size, unit] = SPANS.find(([each]) => Math.abs(seconds) >= 2 * each) ?? [1, 's'];
  return formatValue(seconds / size, unit, digits);
}

/** The length of the rounds in which a run's lifetimes are told, if any. */
export const roundOf = (lifetime: Lifetime | null): number | undefined =>
  lifetime?.kind === 'measured' ? lifetime.round : undefined;

/** A time in rounds where the run has them, as papers count it. */
export function lifeSpanText(seconds: number, round: number | undefined): string {
  if (round === undefined) return spanText(seconds);
  const rounds = seconds / round;
  return rounds >= 1000 ? countOf(Math.round(rounds), 'round') : formatValue(rounds, rounds === 1 ? 'round' : 'rounds');
}

/** A figure with the digits and the unit that `motewire run` prints. */
export function figureText(value: number | null, unit: string): string {
  if (value === null) return '–';
  if (unit === '' && Number.isInteger(value)) return countText(value);
  return unit === 's' && Math.abs(value) >= 2 * DAY ? formatValue(value / DAY, 'days') : formatValue(value, unit);
}

/** A share in % that is never rounded to all or nothing. */
export function shareText(percent: number, digits = 4): string {
  const text = formatValue(percent, '%', digits);
  return percent < 100 && text === '100 %' ? `over ${100 - 10 ** (2 - digits)} %` : text;
}

export const moteText = ({ address, node }: MoteName): string => `mote ${address} (${node})`;

export const valueIn = ({ result }: RunFigures, name: string): number | null => result.metrics[name] ?? null;

export function textIn(figures: RunFigures, name: string): string {
  return figureText(valueIn(figures, name), figures.metrics.find((metric) => metric.name === name)?.unit ?? '');
}
