import { randomNormal } from 'd3-random';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

const TWO_TO_32 = 2 ** 32;

/** Folds a 32-bit word into a hash, with MurmurHash3's finaliser for avalanche. */
function mix(hash: number, word: number): number {
  let bits = (Math.imul(hash, 0x9e3779b1) + word + 0x7f4a7c15) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function keyOf(lane: number, seed: number, purpose: string): number {
  let hash = mix(mix(lane, seed | 0), Math.floor(seed / TWO_TO_32));
  for (let index = 0; index < purpose.length; index++) hash = mix(hash, purpose.charCodeAt(index));
  return hash;
}

/** Strictly between 0 and 1, so its logarithm is finite. */
function toUnit(bits: number): number {
  return ((bits >>> 0) + 0.5) / TWO_TO_32;
}

/** A stream keyed by (seed, mote, purpose): what one model draws never shifts another's numbers. */
export class Random {
  private readonly generator: RandomGenerator;
  private standardNormal: (() => number) | undefined = undefined;

  constructor(seed: number, mote: number, purpose: string) {
    this.generator = xoroshiro128plusFromState([0, 1, 2, 3].map((lane) => mix(keyOf(lane, seed, purpose), mote)));
  }

  uniform(low = 0, high = 1): number {
    return low + (high - low) * toUnit(this.generator.next());
  }

  /** A whole number from 0 to `bound` - 1. */
  below(bound: number): number {
    return Math.floor(this.uniform(0, bound));
  }

  normal(mean: number, deviation: number): number {
    this.standardNormal ??= randomNormal.source(() => this.uniform())();
    return mean + deviation * this.standardNormal();
  }
}

/** By the top byte of its bits, the largest radius of a normal draw, and the furthest its cosine is below zero. */
const RADII = Float64Array.from({ length: 256 }, (_, byte) => Math.sqrt(-2 * Math.log(toUnit(byte << 24))));
const DIPS = Float64Array.from({ length: 256 }, (_, byte) =>
  Math.max(0, ...[byte, byte + 1].map((edge) => -Math.cos((2 * Math.PI * edge) / 256))),
);

/**
 * A fixed random value for each pair of whole numbers, such as two motes. Nothing is stored, and the order and
 * number of look-ups make no difference.
 */
export class RandomTable {
  private readonly key: number;

  constructor(seed: number, purpose: string) {
    this.key = keyOf(0, seed, purpose);
  }

  uniform(row: number, column: number): number {
    return toUnit(this.bits(row, column));
  }

  standardNormal(row: number, column: number): number {
    const bits = this.bits(row, column);
    return Math.sqrt(-2 * Math.log(toUnit(bits))) * Math.cos(2 * Math.PI * toUnit(mix(bits, column | 0)));
  }

  /** No less than how far `standardNormal` is below zero, and far cheaper. */
  dipAtMost(row: number, column: number): number {
    const bits = this.bits(row, column);
    return RADII[bits >>> 24]! * DIPS[mix(bits, column | 0) >>> 24]!;
  }

  private bits(row: number, column: number): number {
    return mix(mix(this.key, row | 0), column | 0);
  }
}
