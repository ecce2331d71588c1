import { jStat } from 'jstat';
import { toDb, toRatio } from '../../core/decibels';
import type { Modulation } from '../../core/transmission';

/**
 * The chance that a bit is wrong. `snir` is the signal over noise and interference, as a plain ratio. Times
 * `processingGain`, the noise bandwidth over the bit rate, it is the energy per bit over the noise density.
 */
export type ErrorModel = (snir: number, processingGain: number) => number;

const IDEAL_THRESHOLD = toRatio(5);
/** Beyond these the error rates are under 1e-16, which no frame can show. */
const PSK_ERROR_FREE = 36;
const OQPSK_ERROR_FREE = 4;

/** IEEE 802.15.4-2006, annex E.4.1.8: 16-ary quasi-orthogonal symbols at 2.4 GHz. The spreading gain is in the formula. */
function oqpsk(snir: number): number {
  if (snir > OQPSK_ERROR_FREE) return 0;
  let sum = 0;
  let binomial = 16;
  for (let k = 2; k <= 16; k++) {
    binomial = (binomial * (17 - k)) / k;
    sum += (k % 2 === 0 ? binomial : -binomial) * Math.exp(20 * snir * (1 / k - 1));
  }
  return (8 / 15 / 16) * sum;
}

/** As in Castalia, differential QPSK is worked out at these levels in dB. Below them every bit is wrong, and above them none. */
const DQPSK = { from: 6, step: 0.2, steps: 31 } as const;
let dqpskRates: number[] | undefined;

/** Gray-coded. The integrand is smooth and periodic, so an even sum of few points is exact to rounding. */
function exactDqpsk(snir: number): number {
  const points = 128;
  const bSquared = 2 * snir * (1 + Math.SQRT1_2);
  const z = Math.SQRT2 - 1;
  let sum = 0;
  for (let point = 0; point < points; point++) {
    const d = 1 + 2 * z * Math.sin((2 * Math.PI * point) / points) + z * z;
    sum += ((1 - z * z) / d) * Math.exp((-bSquared * d) / 2);
  }
  return sum / (2 * points);
}

function dqpsk(snir: number): number {
  const { from, step, steps } = DQPSK;
  const place = (toDb(snir) - from) / step + 1e-9;
  if (place < 0) return 1;
  if (place >= steps) return 0;
  dqpskRates ??= Array.from({ length: steps + 1 }, (_, index) => exactDqpsk(toRatio(from + index * step)));
  const below = Math.floor(place);
  return dqpskRates[below]! + (place - below) * (dqpskRates[below + 1]! - dqpskRates[below]!);
}

export const ERROR_MODELS: Readonly<Record<Modulation, ErrorModel>> = {
  oqpsk,
  psk: (snir, gain) => (snir * gain > PSK_ERROR_FREE ? 0 : jStat.erfc(Math.sqrt(snir * gain)) / 2),
  fsk: (snir, gain) => Math.exp((-snir * gain) / 2) / 2,
  dbpsk: (snir, gain) => Math.exp(-snir * gain) / 2,
  dqpsk,
  ideal: (snir) => (snir >= IDEAL_THRESHOLD ? 0 : 1),
};
