import type { Timer } from '../../../kernel/kernel';
import { distance } from '../../core/position';
import type { Radio } from '../../core/radio';
import type { Mac } from './mac';

/** The offsets that a centre tries, as parts of its beacon interval. */
const OFFSETS = 256;

interface Stars {
  readonly beacons: BeaconSchedule[];
  hasMembers: boolean;
}

const starsByMedium = new WeakMap<Radio['medium'], Stars>();

/** The centres on a medium, and whether anyone needs their beacons. */
export function starsOn(medium: Radio['medium']): Stars {
  if (!starsByMedium.has(medium)) starsByMedium.set(medium, { beacons: [], hasMembers: false });
  return starsByMedium.get(medium)!;
}

/** 0, 1/2, 1/4, 3/4, 1/8 and so on: each lies in the middle of the widest gap that the earlier ones leave. */
function fractionAt(index: number): number {
  return index === 0 ? 0 : ((index % 2) + fractionAt(Math.floor(index / 2))) / 2;
}

/** When the centre of a star sends its beacons. */
export class BeaconSchedule {
  constructor(
    readonly centre: Mac,
    /** Runs until the next beacon. */
    private readonly timer: Timer,
    /** In seconds. */
    readonly times: { readonly interval: number; readonly airTime: number },
  ) {
    starsOn(centre.radio.medium).beacons.push(this);
  }

  /**
   * The wait before the first beacon that keeps it clear of the centres nearby, as the beacon scheduling of ZigBee
   * does. The centre knows their times without a scan.
   */
  freeOffset(): number {
    const { radio, mote } = this.centre;
    const { beacons, hasMembers } = starsOn(radio.medium);
    if (!hasMembers) return 0;
    const { range } = radio;
    // A member between two centres may hear both, even if they do not hear each other.
    const near = beacons.filter(
      ({ centre }) => centre !== this.centre && distance(centre.mote.position, mote.position) <= 2 * range,
    );
    for (let index = 0; index < OFFSETS; index++) {
      const offset = fractionAt(index) * this.times.interval;
      if (!near.some((other) => this.wouldOverlap(other, mote.kernel.now + offset))) return offset;
    }
    return 0;
  }

  /** Whether the two are on the air together, as they are timed now. */
  overlaps(other: BeaconSchedule): boolean {
    return other !== this && this.timer.running && this.wouldOverlap(other, this.timer.due);
  }

  private wouldOverlap({ centre, timer, times }: BeaconSchedule, start: number): boolean {
    if (!timer.running || centre.radio.channel.frequency !== this.centre.radio.channel.frequency) return false;
    const period = Math.min(times.interval, this.times.interval);
    const after = (((start - timer.due) % period) + period) % period;
    return after < times.airTime || period - after < this.times.airTime;
  }
}
