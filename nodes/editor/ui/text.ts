import { asText } from '../../../lib/report/sheet';

const two = (value: number): string => String(value).padStart(2, '0');

/** `1:05.250`, `2:01:05.250` or `3 d 2:01:05.250`. */
export function clockText(seconds: number, decimals = 3): string {
  const scale = 10 ** decimals;
  const ticks = Math.round(seconds * scale);
  const whole = Math.floor(ticks / scale);
  const [days, hours, minutes] = [
    Math.floor(whole / 86_400),
    Math.floor(whole / 3600) % 24,
    Math.floor(whole / 60) % 60,
  ];
  const head = whole < 3600 ? String(minutes) : `${days > 0 ? `${days} d ` : ''}${hours}:${two(minutes)}`;
  return `${head}:${two(whole % 60)}${decimals > 0 ? `.${String(ticks % scale).padStart(decimals, '0')}` : ''}`;
}

const textCell = (text: string): string => `"${asText(text).replaceAll('"', '""')}"`;

interface Column {
  readonly name: string;
  readonly times: readonly number[];
  readonly values: readonly (number | null)[];
}

/** A column for each curve. A cell is empty where its curve has no point. */
export function csvOf(curves: readonly Column[], unit: string): string {
  const header = ['time (s)', ...curves.map(({ name }) => (unit ? `${name} (${unit})` : name))].map(textCell);
  const rows = [...new Set(curves.flatMap(({ times }) => times))]
    .toSorted((a, b) => a - b)
    .map((time) => [time, ...curves.map(({ times, values }) => values[times.indexOf(time)] ?? '')]);
  return [header, ...rows].map((row) => `${row.join(',')}\r\n`).join('');
}

export const fileNameOf = (title: string, extension: string): string =>
  `${
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? 'chart'
  }.${extension}`;
