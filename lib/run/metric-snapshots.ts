import { Stream } from '../observe/stream';
import type { RunResult } from '../scenario/run-controls';
import type { Simulation } from '../scenario/simulation';
import type { Sampler } from './pump';

/** The metrics after every event up to `simulatedTime`. */
export type MetricSnapshot = Pick<RunResult, 'simulatedTime' | 'events' | 'metrics'>;

/** Reads the metrics at each multiple of an interval, while someone subscribes. */
export class MetricSnapshots implements Sampler {
  readonly stream = new Stream<MetricSnapshot>();

  private simulation!: Simulation;
  private interval = Infinity;
  private index = 1;

  attach(simulation: Simulation, interval: number): void {
    this.simulation = simulation;
    this.interval = interval;
    this.index = 1;
  }

  get due(): number {
    if (!this.stream.observed) return Infinity;
    const { kernel } = this.simulation;
    // A subscriber may join in the middle of the run.
    this.index = Math.max(this.index, Math.floor(kernel.now / this.interval));
    while (kernel.onClock(this.index * this.interval) < kernel.now) this.index++;
    return kernel.onClock(this.index * this.interval);
  }

  sample(): void {
    this.index++;
    this.emit(this.simulation.result());
  }

  emit({ simulatedTime, events, metrics }: MetricSnapshot): void {
    this.stream.next({ simulatedTime, events, metrics: { ...metrics } });
  }
}
