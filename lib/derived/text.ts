import { spanText } from '../results/text';
import { formatValue } from '../scenario/units';

export const short = (value: number, unit = ''): string => formatValue(value, unit, 3);

export const metres = (value: number): string => (value >= 10_000 ? short(value / 1000, 'km') : short(value, 'm'));

export const percent = (share: number): string => short(100 * share, '%');

/** Such as `25,920`. */
export const grouped = (value: number): string =>
  value.toLocaleString('en', value >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 });

export const span = (seconds: number): string => spanText(seconds, 3);
