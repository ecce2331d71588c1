type Triple = [number, number, number];
type Matrix = readonly (readonly bigint[])[];

const M1 = 4_294_967_087;
const M2 = 4_294_944_443;
export const MAX_INT = 0x7fff_ffff;

/** One step of each of the two recurrences, as a matrix. */
// prettier-ignore
const STEPS: readonly Matrix[] = [
  [[0n, 1n, 0n], [0n, 0n, 1n], [BigInt(M1 - 810_728), 1_403_580n, 0n]],
  [[0n, 1n, 0n], [0n, 0n, 1n], [BigInt(M2 - 1_370_589), 0n, 527_612n]],
];
const MODULI = [BigInt(M1), BigInt(M2)];
const jumps = new Map<number, Matrix[]>();

const dot = (row: readonly bigint[], column: readonly bigint[], modulus: bigint): bigint =>
  row.reduce((sum, value, index) => sum + value * column[index]!, 0n) % modulus;

function squared(matrix: Matrix, modulus: bigint, times: number): Matrix {
  if (times === 0) return matrix;
  const columns = matrix.map((_, index) => matrix.map((row) => row[index]!));
  const square = matrix.map((row) => columns.map((column) => dot(row, column, modulus)));
  return squared(square, modulus, times - 1);
}

export type Seeds = readonly number[];

/** The state 2^`power` draws later. */
export function jumpAhead(seeds: Seeds, power: number): Seeds {
  if (!jumps.has(power))
    jumps.set(
      power,
      STEPS.map((step, half) => squared(step, MODULI[half]!, power)),
    );
  return jumps.get(power)!.flatMap((matrix, half) => {
    const state = seeds.slice(3 * half, 3 * half + 3).map(BigInt);
    return matrix.map((row) => Number(dot(row, state, MODULI[half]!)));
  });
}

/** L'Ecuyer's combined generator, which ns-2 uses: a script draws the same numbers here as there. */
export class Mrg32k3a {
  private first: Triple = [1, 1, 1];
  private second: Triple = [1, 1, 1];
  private substream: Seeds = [];
  private spareNormal: number | undefined;

  constructor(seeds: Seeds) {
    this.restart(seeds);
  }

  get seeds(): Seeds {
    return [...this.first, ...this.second];
  }

  restart(seeds: Seeds = this.substream): void {
    this.substream = seeds;
    this.first = [seeds[0]!, seeds[1]!, seeds[2]!];
    this.second = [seeds[3]!, seeds[4]!, seeds[5]!];
  }

  nextSubstream(): void {
    this.restart(jumpAhead(this.substream, 76));
  }

  /** Strictly between 0 and 1. */
  unit(): number {
    const { first, second } = this;
    const one = (((1_403_580 * first[1] - 810_728 * first[0]) % M1) + M1) % M1;
    const two = (((527_612 * second[2] - 1_370_589 * second[0]) % M2) + M2) % M2;
    this.first = [first[1], first[2], one];
    this.second = [second[1], second[2], two];
    return (one > two ? one - two : one - two + M1) * (1 / (M1 + 1));
  }

  integer(): number {
    return Math.floor(this.unit() * (MAX_INT + 1));
  }

  /** Draws from the exponential distribution with a mean of 1. */
  exponential(): number {
    return -Math.log((this.integer() + 1) / (MAX_INT + 1));
  }

  /** By the polar method, which gives two at a time. */
  normal(mean: number, deviation: number): number {
    if (deviation === 0) return mean;
    const spare = this.spareNormal;
    this.spareNormal = undefined;
    if (spare !== undefined) return spare * deviation + mean;
    for (;;) {
      const [x, y] = [2 * this.unit() - 1, 2 * this.unit() - 1];
      const radius = x * x + y * y;
      if (radius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spareNormal = y * scale;
      return x * scale * deviation + mean;
    }
  }
}
