import type { Taker } from '../../kernel/shared-delay';
import { BROADCAST } from '../core/packet';
import { isReceived, type Followers } from './followers';
import type { Frame, Reception, Transmission } from './frame';
import type { Interrupts } from './interrupts';
import type { Locks } from './locks';
import { FILTERS, HOLDING, IDLE, LOCKS, OVERHEARS, SENSES, type SignalSums } from './signal-sums';

interface Surroundings {
  readonly sums: SignalSums;
  readonly followers: Followers;
  readonly locks: Locks;
  readonly interrupts: Interrupts;
  handOver(driver: Taker<Reception>, reception: Reception): void;
}

/**
 * The short way of a signal to a radio to which the frame is not addressed. Its `Receiver` would add
 * nothing, and is not fetched.
 */
export class Bystanders {
  /** By seat. */
  private readonly drivers: (Taker<Reception> | undefined)[] = [];

  constructor(private readonly medium: Surroundings) {}

  setDriver(seat: number, driver: Taker<Reception>): void {
    // An array that is filled out of order may turn into a hash table.
    while (this.drivers.length <= seat) this.drivers.push(undefined);
    this.drivers[seat] = driver;
  }

  /** False if the receiver has to see this signal. */
  takeBegin(seat: number, transmission: Transmission, signal: number): boolean {
    const { followers, interrupts, locks, sums } = this.medium;
    const excuses = this.excusesFor(seat, transmission.frame);
    if (excuses === 0) return false;
    if (!(excuses & LOCKS)) followers.begin(seat, transmission, signal);
    else if (!sums.isIdle(seat)) return false;
    else if (sums.isListening(seat)) {
      locks.lock(seat, transmission, signal);
      sums.setAttention(seat, HOLDING);
    }
    if (excuses & SENSES) interrupts.notice(seat, signal);
    sums.add(seat, signal);
    return true;
  }

  takeEnd(seat: number, transmission: Transmission, signal: number): boolean {
    const { medium } = this;
    const { followers, locks, sums } = medium;
    const { frame } = transmission;
    const excuses = this.excusesFor(seat, frame);
    if (excuses === 0) return false;
    let isPassedUp = false;
    if (!(excuses & LOCKS)) isPassedUp = isReceived(followers.end(seat, transmission)) && (excuses & OVERHEARS) !== 0;
    else if (sums.isJudging(seat)) return false;
    else if (locks.isLockedOn(seat, transmission)) {
      locks.unlock(seat);
      sums.setAttention(seat, IDLE);
    }
    sums.remove(seat, signal);
    if (isPassedUp) medium.handOver(this.drivers[seat]!, { frame, signal });
    return true;
  }

  /** 0 unless it is a bystander to this frame. */
  excusesFor(seat: number, { to, wifi }: Frame): number {
    const { sums } = this.medium;
    const excuses = sums.excusesAt(seat);
    // Whether a broadcast passes the filter depends on its PAN.
    const kinds = to === BROADCAST ? OVERHEARS : OVERHEARS | FILTERS;
    return excuses & kinds && wifi === undefined && to !== sums.addressAt(seat) ? excuses : 0;
  }
}
