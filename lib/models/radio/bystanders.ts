import type { Taker } from '../../kernel/shared-delay';
import { BROADCAST } from '../network/packet';
import { isReceived, type Followers } from './followers';
import type { Frame, Reception, Transmission } from './frame';
import type { Interrupts } from './interrupts';
import { FILTERS, OVERHEARS, SENSES, type SignalSums } from './signal-sums';

interface Surroundings {
  readonly sums: SignalSums;
  readonly followers: Followers;
  readonly interrupts: Interrupts;
  handOver(driver: Taker<Reception>, reception: Reception): void;
}

/**
 * The short way of a signal to one of the `Followers` to which the frame is not addressed. Its `Receiver` would add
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

  includes(seat: number, { to, wifi }: Frame): boolean {
    const { sums } = this.medium;
    // Whether a broadcast passes the filter depends on its PAN.
    const kinds = to === BROADCAST ? OVERHEARS : OVERHEARS | FILTERS;
    return (sums.excusesAt(seat) & kinds) !== 0 && wifi === undefined && to !== sums.addressAt(seat);
  }

  signalBegins(seat: number, transmission: Transmission, signal: number): void {
    const { followers, interrupts, sums } = this.medium;
    followers.begin(seat, transmission, signal);
    if (sums.excusesAt(seat) & SENSES) interrupts.notice(seat, signal);
    sums.add(seat, signal);
  }

  signalEnds(seat: number, transmission: Transmission, signal: number): void {
    const { medium } = this;
    const verdict = medium.followers.end(seat, transmission);
    medium.sums.remove(seat, signal);
    if (isReceived(verdict) && medium.sums.excusesAt(seat) & OVERHEARS)
      medium.handOver(this.drivers[seat]!, { frame: transmission.frame, signal });
  }
}
