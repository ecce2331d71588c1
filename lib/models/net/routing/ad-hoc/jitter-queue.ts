import type { Owner } from '../../../../kernel/errors';
import type { Timer } from '../../../../kernel/kernel';
import type { Mote } from '../../../core/mote';

/** Holds packets for their random delays, on one timer. */
export class JitterQueue<T> {
  private readonly entries: { readonly time: number; readonly value: T }[] = [];
  private readonly timer: Timer;

  constructor(
    private readonly mote: Mote,
    owner: Owner,
    take: (value: T) => void,
  ) {
    this.timer = mote.timer(owner, () => {
      const { value } = this.entries.shift()!;
      if (this.entries[0]) this.timer.startAt(this.entries[0].time);
      take(value);
    });
  }

  add(value: T, delay: number): void {
    const time = this.mote.kernel.timeAfter(delay);
    const place = this.entries.findLastIndex((entry) => entry.time <= time) + 1;
    this.entries.splice(place, 0, { time, value });
    if (place === 0) this.timer.startAt(time);
  }

  drain(): T[] {
    this.timer.cancel();
    return this.entries.splice(0).map(({ value }) => value);
  }
}
