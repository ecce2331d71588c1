import type { RandomTable } from '../../kernel/random';
import { frameQuality, type BitErrorRate } from './bit-errors';
import type { Transmission } from './frame';
import type { Locks } from './locks';
import type { Radio } from './radio';
import { Receiver } from './receiver';
import { FILTERS, HOLDING, IDLE, JUDGING, LOCKS } from './signal-sums';

const PREAMBLE_BITS = 32;

/**
 * Locks on to the first frame it can hear, or to a stronger one that starts within that frame's preamble.
 * All other signals add to the noise, and a single wrong bit loses the frame.
 */
export class LockingReceiver extends Receiver {
  private readonly locks: Locks;
  /** The frame that it is locked on to, if that is addressed to it: only such a loss has a reason to note. */
  private locked: Transmission | undefined = undefined;
  /** A frame for another mote occupies the receiver, but its bits need no judging. */
  private wanted = false;
  private judgedUntil = -Infinity;
  private survival = 0;
  private interfered = false;

  constructor(
    radio: Radio,
    private readonly bitErrorRate: BitErrorRate,
    private readonly dice: RandomTable,
  ) {
    super(radio);
    this.locks = radio.medium.locks;
    this.locks.addSeat(this.seat);
  }

  interrupt(): void {
    if (this.locked) this.note(this.locked, this.deafness());
    this.unlock();
  }

  quality(signal: number): number {
    return signal < this.figures.sensitivity ? 0 : frameQuality(this.bitErrorRate(signal / this.figures.noise));
  }

  protected override get ignoresSignalsAsleep(): boolean {
    return true;
  }

  protected override get faintBelow(): number {
    return this.figures.sensitivity;
  }

  protected override standBy(allowed: number): number {
    return allowed === FILTERS ? FILTERS | LOCKS : 0;
  }

  protected begin(transmission: Transmission, signal: number): void {
    const { locked, locks, seat } = this;
    const { bitRate, sensitivity } = this.figures;
    if (this.wanted) this.judge();
    if (signal < sensitivity) return;
    if (!this.sums.isListening(seat)) return this.note(transmission, this.deafness());
    if (locks.isLocked(seat)) {
      const inPreamble = (this.kernel.now - locks.startAt(seat)) * bitRate < PREAMBLE_BITS;
      if (!inPreamble || signal <= locks.signalAt(seat)) return this.note(transmission, 'collision');
      if (locked) this.note(locked, 'collision');
    }
    this.locked = transmission.frame.to === this.address ? transmission : undefined;
    locks.lock(seat, transmission, signal);
    this.wanted = this.wants(transmission.frame) && transmission.sender.spec.bitRate === bitRate;
    this.sums.setAttention(this.seat, this.wanted ? JUDGING : HOLDING);
    if (!this.wanted) return;
    this.judgedUntil = this.kernel.now;
    this.survival = 1;
    this.interfered = false;
  }

  protected end(transmission: Transmission): boolean {
    if (this.wanted) this.judge();
    if (!this.locks.isLockedOn(this.seat, transmission)) return false;
    const { wanted } = this;
    this.unlock();
    if (wanted && (this.survival === 1 || this.dice.uniform(transmission.serial, this.address) < this.survival))
      return true;
    if (!wanted) this.note(transmission, 'other-network');
    else this.note(transmission, this.interfered ? 'collision' : 'bit-errors');
    return false;
  }

  private unlock(): void {
    this.locked = undefined;
    this.wanted = false;
    this.locks.unlock(this.seat);
    this.sums.setAttention(this.seat, IDLE);
  }

  /** Accounts for the bits received since the set of signals last changed. */
  private judge(): void {
    const bits = (this.kernel.now - this.judgedUntil) * this.figures.bitRate;
    if (bits === 0) return;
    const signal = this.locks.signalAt(this.seat);
    const interference = this.signals > 1 ? Math.max(0, this.power - signal) : 0;
    const errorRate = this.bitErrorRate(signal / (this.figures.noise + interference));
    if (errorRate > 0) this.survival *= (1 - errorRate) ** bits;
    this.interfered ||= interference > 0;
    this.judgedUntil = this.kernel.now;
  }
}
