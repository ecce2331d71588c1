import { jStat } from 'jstat';

export const MODULATIONS = {
  psk: 'PSK',
  fsk: 'FSK (non-coherent)',
  dbpsk: 'Differential BPSK',
  dqpsk: 'Differential QPSK',
  ideal: 'Ideal (no errors from 5 dB)',
} as const;
export type Modulation = keyof typeof MODULATIONS;

/** The chance that a bit is wrong, given signal over noise and interference as a plain ratio. */
export type BitErrorRate = (sinr: number) => number;

export const toMilliwatts = (dBm: number): number => 10 ** (dBm / 10);
export const toDbm = (milliwatts: number): number => 10 * Math.log10(milliwatts);

const IDEAL_THRESHOLD = 10 ** 0.5;
/** Beyond this energy per bit PSK's error rate is under 1e-16. */
const PSK_ERROR_FREE = 36;

const ERFC_STEPS = 256;
const erfcPoints = new Float64Array(ERFC_STEPS * Math.sqrt(PSK_ERROR_FREE) + 1);

const TYPICAL_FRAME_BITS = 8 * 56;

/** Differential QPSK is worked out at these levels in dB. Below them every bit is wrong, and above them none. */
const DQPSK = { from: 6, step: 0.2, steps: 31 } as const;
let dqpskRates: number[] | undefined;

/** The chance that a typical frame has no wrong bit. */
export const frameQuality = (errorRate: number): number => (1 - errorRate) ** TYPICAL_FRAME_BITS;

/** The library's, which is slow, expanded about the nearest of a table of points. It agrees to 7 digits. */
function erfc(x: number): number {
  const point = Math.round(x * ERFC_STEPS);
  const near = point / ERFC_STEPS;
  const step = x - near;
  const bell = Math.exp(-near * near) / Math.sqrt(Math.PI);
  const squared = near * near;
  const series = 1 - step * (near - step * ((2 * squared - 1) / 3 - (step * near * (2 * squared - 3)) / 6));
  return (erfcPoints[point] ||= jStat.erfc(near)) - 2 * bell * step * series;
}

/** Gray-coded. The integrand is smooth and periodic, so an even sum of few points is exact to rounding. */
function exactDqpsk(sinr: number): number {
  const points = 128;
  const bSquared = 2 * sinr * (1 + Math.SQRT1_2);
  const z = Math.SQRT2 - 1;
  let sum = 0;
  for (let point = 0; point < points; point++) {
    const d = 1 + 2 * z * Math.sin((2 * Math.PI * point) / points) + z * z;
    sum += ((1 - z * z) / d) * Math.exp((-bSquared * d) / 2);
  }
  return sum / (2 * points);
}

function dqpskBitErrorRate(sinr: number): number {
  const { from, step, steps } = DQPSK;
  const place = (toDbm(sinr) - from) / step + 1e-9;
  if (place < 0) return 1;
  if (place >= steps) return 0;
  dqpskRates ??= Array.from({ length: steps + 1 }, (_, index) => exactDqpsk(toMilliwatts(from + index * step)));
  const below = Math.floor(place);
  return dqpskRates[below]! + (place - below) * (dqpskRates[below + 1]! - dqpskRates[below]!);
}

export function idealBitErrorRate(sinr: number): number {
  return sinr >= IDEAL_THRESHOLD ? 0 : 1;
}

export function bitErrorRate(modulation: Modulation, noiseBandwidth: number, bitRate: number): BitErrorRate {
  const gain = noiseBandwidth / bitRate;
  if (modulation === 'ideal') return idealBitErrorRate;
  if (modulation === 'dqpsk') return dqpskBitErrorRate;
  if (modulation === 'dbpsk') return (sinr) => Math.exp(-sinr * gain) / 2;
  if (modulation === 'fsk') return (sinr) => Math.exp((-sinr * gain) / 2) / 2;
  return (sinr) => (sinr * gain > PSK_ERROR_FREE ? 0 : erfc(Math.sqrt(sinr * gain)) / 2);
}
