import type { Values } from '../../../scenario/params';
import type { BeaconConfig, beaconParams } from './beacon-params';

const MAX_GRANTS = 7;
const BYTES_PER_GRANT = 3;

/** Slots count from 0 at the beacon. */
export interface Grant {
  readonly first: number;
  readonly slots: number;
}

/** What a beacon announces. */
export class Superframe {
  constructor(
    readonly pan: number,
    /** These two are in symbols. */
    readonly interval: number,
    readonly slot: number,
    readonly capSlots: number,
    /** By the device's address. */
    readonly grants: ReadonlyMap<number, Grant>,
  ) {}

  static of(
    { slotSymbols, superframeSlots, beaconOrder, frameOrder }: Values<typeof beaconParams>,
    pan: number,
  ): Superframe {
    const interval = slotSymbols * superframeSlots * 2 ** beaconOrder;
    return new Superframe(pan, interval, slotSymbols * 2 ** frameOrder, superframeSlots, new Map());
  }

  /** With slots for this device taken from the end of the contention period, if it has none and there is room. */
  granting(device: number, slots: number, minCapSymbols: number): Superframe {
    const first = this.capSlots - slots;
    const hasRoom = this.grants.size < MAX_GRANTS && first > 0 && first * this.slot >= minCapSymbols;
    if (!hasRoom || this.grants.has(device)) return this;
    return new Superframe(
      this.pan,
      this.interval,
      this.slot,
      first,
      new Map(this.grants).set(device, { first, slots }),
    );
  }
}

export const beaconBytes = ({ beaconSize }: BeaconConfig, grants = MAX_GRANTS): number =>
  beaconSize + BYTES_PER_GRANT * grants;

export class GtsRequest {
  constructor(readonly slots: number) {}
}

/** In the ACK of a `GtsRequest`. */
export class GtsAnswer {
  constructor(readonly isGranted: boolean) {}
}
