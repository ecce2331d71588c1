import { general } from '../../text/printf';

const LEADING_REAL = /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;
const RATE_PREFIXES: Readonly<Record<string, number>> = { k: 1e3, m: 1e6, g: 1e9 };
const TIME_PREFIXES: Readonly<Record<string, number>> = { m: 1e-3, u: 1e-6, n: 1e-9, p: 1e-12 };

function split(text: string): [value: number, unit: string] {
  const digits = LEADING_REAL.exec(text)?.[0] ?? '';
  return [Number(digits), text.slice(digits.length)];
}

/** As C's `atof`: the leading number, or 0. */
export const readReal = (text: string): number => split(text)[0];

/** Reads as C's `strtol` does with base 0: `010` is 8 and `1.5` is 1. */
export function readInteger(text: string): number {
  const [, sign, hex, octal, decimal = '0'] = /^\s*([-+]?)(?:0x([\da-f]+)|(0[0-7]*)|(\d+))/i.exec(text) ?? [];
  const size = hex ? parseInt(hex, 16) : octal ? parseInt(octal, 8) : Number(decimal);
  return sign === '-' ? 0 - size : size;
}

/** Returns b/s. A `B` straight after the prefix means bytes. */
export function readBandwidth(text: string): number {
  const [value, unit] = split(text);
  const scale = RATE_PREFIXES[unit.charAt(0).toLowerCase()];
  return scale === undefined ? value : value * scale * (unit.charAt(1) === 'B' ? 8 : 1);
}

/** Returns seconds. Only the unit's first letter counts, so `1min` is a millisecond. */
export function readTime(text: string): number {
  const [value, unit] = split(text);
  return value * (TIME_PREFIXES[unit.charAt(0)] ?? 1);
}

export const readBoolean = (text: string): boolean => /^[tT]/.test(text) || readInteger(text) !== 0;

/** How ns-2 hands a real to a script. */
export const realText = (value: number): string => general(value, 17);
