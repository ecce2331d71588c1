import type { Tally } from '../observe/statistics';
import type { Metric } from './element';
import type { Simulation } from './simulation';

/** Makes a metric a running total, of which a warm-up leaves out what had been reached by its end. */
export function asTotal(metric: Metric): Metric {
  return {
    ...metric,
    afterWarmUp(simulation) {
      const before = metric.read(simulation) ?? 0;
      return () => {
        const now = metric.read(simulation);
        return now === null ? null : now - before;
      };
    },
  };
}

/** How to read a figure of a tally, of which a warm-up leaves out the values added before its end. */
export function fromTally(
  tallyOf: (simulation: Simulation) => Tally,
  figure: 'count' | 'mean' | 'min' | 'max',
): Pick<Metric, 'read' | 'afterWarmUp'> {
  return {
    read: (simulation) => tallyOf(simulation)[figure],
    afterWarmUp(simulation) {
      const later = tallyOf(simulation).fromNowOn();
      return () => later[figure];
    },
  };
}
