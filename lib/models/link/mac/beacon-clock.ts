import type { Timer } from '../../../kernel/kernel';
import type { Mote } from '../../core/mote';

/** Counts time from the start of the last beacon, by the mote's own clock. */
export class BeaconClock {
  private beaconAt = 0;

  constructor(private readonly mote: Mote) {}

  get elapsed(): number {
    return (this.mote.kernel.now - this.beaconAt) / this.mote.clock.stretch;
  }

  synchronise(secondsSinceBeacon: number): void {
    this.beaconAt = this.mote.kernel.now - secondsSinceBeacon;
  }

  /** Starts a timer for a time counted from the beacon. */
  schedule(timer: Timer, offset: number): void {
    timer.start(Math.max(0, offset - this.elapsed));
  }
}
