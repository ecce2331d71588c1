import type { Owner } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import type { Mote } from '../../core/mote';
import type { TmacConfig } from './tmac-params';

/** The fields of a SYNC frame. */
export class Sync {
  constructor(
    readonly creator: number,
    readonly number: number,
    /** Seconds from the end of this frame to the schedule's next frame. */
    readonly untilFrame: number,
  ) {}
}

interface Schedule {
  readonly creator: number;
  number: number;
  readonly timer: Timer;
}

/** The sleep schedules that one mote follows: its own, in which it sends, and those of neighbours, in which it listens. */
export class Schedules {
  owesSync = false;

  private primary: Schedule | undefined = undefined;
  private wasRetimed = false;
  /** When the next frame was due, as the mote fell asleep. */
  private missedAt = 0;
  private readonly secondary: Schedule[] = [];
  private readonly frame: Timer;
  private readonly renewal: Timer;

  constructor(
    private readonly mote: Mote,
    private readonly owner: Owner,
    private readonly config: TmacConfig,
    private readonly beginFrame: (isPrimary: boolean) => void,
  ) {
    this.frame = mote.kernel.timer(owner, () => this.beginOwnFrame(), mote.clock);
    this.renewal = mote.timer(owner, () => {
      this.primary!.number++;
      this.owesSync = true;
      this.renewal.start(config.resyncTime);
    });
  }

  stop(): void {
    if (this.frame.running) this.missedAt = this.frame.due;
    this.frame.cancel();
  }

  /** After `stop`. Only its maker goes on with a schedule, since the followers still keep it. */
  resume(): boolean {
    const { address, kernel, clock } = this.mote;
    if (this.primary?.creator !== address) this.primary = undefined;
    this.owesSync = this.wasRetimed = false;
    for (const schedule of this.secondary) schedule.number = -1;
    if (!this.primary) return false;
    const frameTime = this.config.frameTime * clock.stretch;
    this.frame.startAt(
      this.missedAt + frameTime * Math.max(0, 1 + Math.floor((kernel.now - this.missedAt) / frameTime)),
    );
    this.renewal.start(0);
    return true;
  }

  create(): void {
    this.adopt(new Sync(this.mote.address, 0, this.config.frameTime));
    this.renewal.start(this.config.resyncTime);
  }

  /** The SYNC to send now, which takes this long. */
  announce(airTime: number): Sync {
    const { creator, number } = this.primary!;
    const left = (this.frame.due - this.mote.kernel.now) / this.mote.clock.stretch - airTime;
    const { frameTime } = this.config;
    this.owesSync = false;
    return new Sync(creator, number, left >= 0 ? left : frameTime + (left % frameTime));
  }

  hear(sync: Sync): void {
    if (!this.primary) return this.adopt(sync);
    const schedule = sync.creator === this.primary.creator ? this.primary : this.secondaryOf(sync.creator);
    if (sync.number <= schedule.number) return;
    schedule.number = sync.number;
    schedule.timer.start(sync.untilFrame);
    if (schedule === this.primary) this.wasRetimed = true;
  }

  private beginOwnFrame(): void {
    this.frame.start(this.config.frameTime);
    this.owesSync ||= this.wasRetimed;
    this.wasRetimed = false;
    this.beginFrame(true);
  }

  private adopt({ creator, number, untilFrame }: Sync): void {
    this.primary = { creator, number, timer: this.frame };
    this.owesSync = true;
    this.frame.start(untilFrame);
  }

  private secondaryOf(creator: number): Schedule {
    for (const known of this.secondary) if (known.creator === creator) return known;
    const timer = this.mote.timer(this.owner, () => {
      timer.start(this.config.frameTime);
      this.beginFrame(false);
    });
    const schedule = { creator, number: -1, timer };
    this.secondary.push(schedule);
    return schedule;
  }
}
