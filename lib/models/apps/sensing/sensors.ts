import type { Owner } from '../../../kernel/errors';
import { onGrid, type Timer } from '../../../kernel/kernel';
import type { ReadingRow } from '../../../scenario/inputs';
import type { Layer } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { Reporter } from './reporter';
import type { Transducer } from './transducer';

export interface SensorWiring {
  readonly mote: Mote;
  readonly owner: Owner;
  readonly transducer: Transducer;
}

/** Samples at an interval, until `sample` has no more values. */
export class PeriodicSensor implements Layer {
  private readonly mote: Mote;
  private readonly transducer: Transducer;
  private readonly timer: Timer;

  constructor(
    { mote, owner, transducer }: SensorWiring,
    private readonly interval: number,
    private readonly sample: (time: number) => number | undefined,
  ) {
    this.mote = mote;
    this.transducer = transducer;
    this.timer = mote.timer(owner, () => this.takeSample());
  }

  start(): void {
    this.timer.start(Reporter.of(this.mote).firstSampleAfter(this.interval));
  }

  stop(): void {
    this.timer.cancel();
  }

  private takeSample(): void {
    const value = this.sample(this.mote.kernel.now);
    if (value === undefined) return;
    this.timer.start(this.interval);
    this.transducer.take(value);
  }
}

/** Takes each row at the row's own time. Rows that fall in a sleep are missed, as the mote would miss them. */
export function timedSensor({ mote, owner, transducer }: SensorWiring, rows: readonly ReadingRow[]): Layer {
  let next = 0;
  const timer = mote.timer(owner, () => {
    transducer.take(rows[next++]!.value);
    awaitNext();
  });
  function awaitNext(): void {
    const { now } = mote.kernel;
    while (next < rows.length && onGrid(rows[next]!.time!) < now) next++;
    if (next < rows.length) timer.startAt(Math.max(now, rows[next]!.time!));
  }
  return { start: awaitNext, stop: () => timer.cancel() };
}
