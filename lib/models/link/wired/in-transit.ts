import { DelayLine } from '../../../kernel/delay-line';
import type { Owner } from '../../../kernel/errors';
import type { Kernel } from '../../../kernel/kernel';
import type { Hop } from '../../core/layers';

/** The packets on all the wires of one bandwidth and delay. These mostly arrive in order, so few timers serve them all. */
export class PacketsInTransit {
  /** A packet that would overtake another takes the next delay line. */
  private readonly delayLines: DelayLine<Hop>[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly owner: Owner,
    private readonly arrive: (hop: Hop) => void,
  ) {}

  add(hop: Hop, delay: number): void {
    const arrivalTime = this.kernel.timeAfter(delay);
    let delayLine = this.delayLines.find((each) => each.isFreeAt(arrivalTime));
    if (!delayLine) this.delayLines.push((delayLine = new DelayLine(this.kernel, this.owner, this.arrive)));
    delayLine.push(hop, delay);
  }

  /** Removes the packets that one interface sent, in the order in which they would have arrived. */
  removeFrom(sender: Hop['via']): Hop[] {
    const removed = this.delayLines.flatMap((delayLine) => delayLine.takeBack(({ via }) => via === sender));
    return removed.toSorted((a, b) => a.time - b.time).map(({ value }) => value);
  }
}
