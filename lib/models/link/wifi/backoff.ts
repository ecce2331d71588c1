import type { Kernel } from '../../../kernel/kernel';

/** Nearer times count as the same: no station senses a frame so soon, and so two that pick one slot collide. */
const SAME_SLOT = 0.75e-6;

/**
 * Carrier sense, the NAV and the backoff counter of 802.11, kept as two deadlines. A busy medium only moves them
 * later, so a station that has nothing to send needs no timer.
 */
export class Backoff {
  /** When the count reaches zero, if the medium is left alone. */
  deadline = -Infinity;

  private idleFrom = -Infinity;
  private slots = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly slot: number,
    private readonly difs: number,
  ) {}

  get isCounting(): boolean {
    return this.kernel.now < this.deadline - SAME_SLOT;
  }

  get isMediumIdle(): boolean {
    return this.kernel.now >= this.idleFrom - SAME_SLOT;
  }

  start(slots: number): void {
    this.slots = slots;
    this.deadline = Math.max(this.kernel.now, this.idleFrom) + this.difs + slots * this.slot;
  }

  busyUntil(time: number): void {
    if (time <= this.idleFrom) return;
    this.idleFrom = time;
    const left = this.deadline - SAME_SLOT - this.kernel.now;
    if (left <= 0) return;
    this.slots = Math.min(this.slots, Math.ceil(left / this.slot));
    this.deadline = time + this.difs + this.slots * this.slot;
  }
}
