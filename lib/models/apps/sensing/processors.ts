import type { Mote } from '../../core/mote';
import type { Reading } from './readings';

/** What one `wsn-processing` does on one mote. It either filters readings as they come, or reduces a report's. */
export interface Processor {
  /** The instructions that it executes for each reading. */
  readonly instructions: number;
  handles(reading: Reading): boolean;
  /** The readings that went in and came out, over all motes of its `wsn-processing`. */
  readonly counts: { taken: number; given: number };
  readonly admits?: ((reading: Reading) => boolean) | undefined;
  readonly reduce?: ((readings: readonly Reading[]) => readonly Reading[]) | undefined;
}

/** All the processors of a mote. */
export class Processors {
  private readonly all: Processor[] = [];

  constructor(private readonly mote: Mote) {}

  add(processor: Processor): void {
    this.all.push(processor);
  }

  admits(reading: Reading): boolean {
    return this.all.every((processor) => {
      if (!processor.admits || !processor.handles(reading)) return true;
      this.mote.compute(processor.instructions);
      const passes = processor.admits(reading);
      processor.counts.taken++;
      processor.counts.given += Number(passes);
      return passes;
    });
  }

  /** Each works on the same readings, so min and max give both. What none handles stays as it is. */
  summarise(readings: readonly Reading[]): readonly Reading[] {
    const reducers = this.all.filter(({ reduce }) => reduce);
    const results = reducers.flatMap((processor) => {
      const handled = readings.filter((reading) => processor.handles(reading));
      this.mote.compute(processor.instructions * handled.length);
      const reduced = processor.reduce!(handled);
      processor.counts.taken += handled.length;
      processor.counts.given += reduced.length;
      return reduced;
    });
    return [...results, ...readings.filter((reading) => !reducers.some((processor) => processor.handles(reading)))];
  }
}
