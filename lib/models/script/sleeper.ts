import type { Owner } from '../../kernel/errors';
import type { Timer } from '../../kernel/kernel';
import type { RadioControl } from '../core/layers';
import type { Mote } from '../core/mote';

/** Puts a mote to sleep for a script, in an event of its own, since the script may run in the middle of a layer's work. */
export class Sleeper {
  private readonly attempt: Timer;
  /** Undefined unless a sleep is wanted. */
  private wakeAt: number | undefined = undefined;

  constructor(
    private readonly mote: Mote,
    owner: Owner,
    /** Those that may first send what they have. */
    private readonly radios: readonly RadioControl[],
  ) {
    this.attempt = mote.timer(owner, () => this.sleepIfIdle(this.wakeAt!));
  }

  /** The duration is by the mote's own clock, and may be Infinity. */
  request(duration: number): void {
    this.wakeAt = this.mote.kernel.now + duration * this.mote.clock.stretch;
    this.attempt.start(0);
  }

  cancel(): void {
    this.wakeAt = undefined;
  }

  private sleepIfIdle(wakeAt: number): void {
    const { mote, attempt } = this;
    const { kernel } = mote;
    const busy = this.radios.find(({ isIdle }) => !isIdle);
    if (wakeAt === Infinity) {
      if (!busy) return mote.sleep();
    } else if (busy && kernel.now < kernel.onClock(wakeAt)) attempt.startAt(wakeAt);
    // A sleep of no length still brings the `start` that the script waits for.
    else return mote.sleep(Math.max(0, wakeAt - kernel.now));
    busy.whenIdle(() => {
      if (this.wakeAt !== undefined) attempt.start(0);
    });
  }
}
