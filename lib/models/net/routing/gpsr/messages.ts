import type { Point } from '../../../world/obstacles/geometry';
import type { Course, Perimeter } from './forwarding';

/** Two coordinates of four bytes, as in the paper. The other sizes are assumed. */
const POSITION_BYTES = 8;
const ADDRESS_BYTES = 2;
const TYPE_BYTES = 1;

export const BEACON_BYTES = TYPE_BYTES + POSITION_BYTES;
/** The source, the destination and its position, and the sender's position. */
const GREEDY_BYTES = TYPE_BYTES + 2 * ADDRESS_BYTES + 2 * POSITION_BYTES;
/** Two points, and the ends of an edge. */
const PERIMETER_BYTES = 2 * POSITION_BYTES + 2 * ADDRESS_BYTES;

export class Beacon {
  constructor(
    readonly position: Point,
    /** The sender has just started, and asks its neighbours for their beacons. */
    readonly isRequest: boolean,
  ) {}
}

export class GpsrHeader implements Course {
  constructor(
    readonly target: Point,
    readonly sender: Point,
    readonly perimeter: Perimeter | undefined,
  ) {}

  get size(): number {
    return GREEDY_BYTES + (this.perimeter ? PERIMETER_BYTES : 0);
  }
}
