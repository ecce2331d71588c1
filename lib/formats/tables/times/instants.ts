/** The times of a column. Seconds come in two parts, because one double cannot hold a Unix time to the nanosecond. */
export interface Instants {
  readonly whole: Float64Array;
  readonly fraction: Float64Array;
  /**
   * It decides what a step back may mean: a `counter` starts again, a `time of day` passes midnight, a `local` date and
   * time leaves summer time, and a `universal` one does none of these.
   */
  readonly kind: 'counter' | 'time of day' | 'local' | 'universal';
  /** How the column was read, in words. */
  readonly unit: string;
}
