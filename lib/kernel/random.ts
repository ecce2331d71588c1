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

  /** The draw at this place in the pair's own sequence. */
  uniformAt(row: number, column: number, place: number): number {
    return toUnit(mix(this.bits(row, column), place | 0));
  }

  standardNormal(row: number, column: number): number {
    const bits = this.bits(row, column);
    return Math.sqrt(-2 * Math.log(toUnit(bits))) * Math.cos(2 * Math.PI * toUnit(mix(bits, column | 0)));
  }

  private bits(row: number, column: number): number {
    return mix(mix(this.key, row | 0), column | 0);
  }
}
