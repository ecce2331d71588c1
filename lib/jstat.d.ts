declare module 'jstat' {
  export const jStat: {
    erfc(x: number): number;
    /** The regularised incomplete beta function. */
    ibeta(x: number, a: number, b: number): number;
    mean(values: readonly number[]): number;
    min(values: readonly number[]): number;
    max(values: readonly number[]): number;
    stdev(values: readonly number[], ofSample: boolean): number;
    studentt: {
      cdf(t: number, degreesOfFreedom: number): number;
      inv(probability: number, degreesOfFreedom: number): number;
    };
  };
}
