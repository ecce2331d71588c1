import { blame, InputError, type ElementError, type Owner } from './errors';
import { NOT_QUEUED, TimerQueue, type Queued } from './timer-queue';

/** From here on (12 days) a double no longer holds every nanosecond. */
const MICROSECOND_GRID_FROM = 2 ** 20;
const MAX_EVENTS_PER_INSTANT = 5_000_000;
/** A timer at a place in the list of this instant has this slot, less the place. */
const THIS_INSTANT = -2;

/** Rounding keeps ties: three steps of 0.1 s land on the same instant as one of 0.3 s. */
export function onGrid(time: number): number {
  return time < MICROSECOND_GRID_FROM ? Math.round(time * 1e9) / 1e9 : Math.round(time * 1e6) / 1e6;
}

/** The most by which `onGrid` moves a time this large: the slack to allow when comparing times. */
export function gridSlack(time: number): number {
  return time < MICROSECOND_GRID_FROM ? 5e-10 : 5e-7;
}

/** A clock that may run fast or slow. */
export interface Drift {
  /** How many times as long as it should every delay lasts. */
  readonly stretch: number;
}

const NO_DRIFT: Drift = { stretch: 1 };

/** A reusable one-shot timer. Starting a running timer moves it. */
export class Timer implements Queued {
  slot = NOT_QUEUED;

  constructor(
    private readonly kernel: Kernel,
    readonly owner: Owner,
    readonly action: () => void,
    readonly clock: Drift,
  ) {}

  get running(): boolean {
    return this.slot !== NOT_QUEUED;
  }

  /** When it will fire, in seconds. Only while it is running. */
  get due(): number {
    return this.kernel.dueOf(this);
  }

  /** A delay of 0 means later in this same instant, and bypasses the heap. */
  start(delay: number): void {
    this.kernel.arm(this, this.kernel.now + delay * this.clock.stretch);
  }

  startAt(time: number): void {
    this.kernel.arm(this, time);
  }

  /** Fires at a time from `timeAfter`, in a turn taken earlier, as if it had been started then. */
  startInTurn(time: number, turn: number): void {
    this.kernel.armInTurn(this, time, turn);
  }

  cancel(): void {
    this.kernel.disarm(this);
  }
}

/** The event loop of one simulation. Time is in seconds; equal times run in the order scheduled. */
export class Kernel {
  now = 0;
  events = 0;
  /** The place of the running event in the order of ties; Infinity once all up to `now` have run. */
  turn = -Infinity;
  /** The first fault. Once set, no further event runs. */
  failure: ElementError | undefined;
  /** If set, `run` calls it when no event is left at all, and leaves the clock where it is. */
  whenIdle: (() => void) | undefined = undefined;
  /** How many ports the value now being delivered has passed through. */
  portDepth = 0;

  private readonly queue = new TimerQueue<Timer>();
  private readonly instant: Timer[] = [];
  private readonly instantOrders: number[] = [];
  private instantHead = 0;
  /** Setting an array's length to 0 would throw its memory away. */
  private instantEnd = 0;
  private eventsBeforeInstant = 0;
  private scheduled = 0;
  private interrupted = false;
  /** In order of time. */
  private readonly readings: { readonly time: number; readonly read: () => void }[] = [];
  private nextReading = Infinity;

  constructor(private readonly rounded = true) {}

  timer(owner: Owner, action: () => void, clock = NO_DRIFT): Timer {
    return new Timer(this, owner, action, clock);
  }

  /** Infinity when nothing is scheduled. */
  get nextTime(): number {
    return this.instantEnd > 0 ? this.now : this.queue.firstTime;
  }

  /**
   * Runs up to `maxEvents` events, those at `until` included.
   * Returns true when none is left up to `until`; the clock then stands at `until`, if that is finite.
   */
  run(until: number, maxEvents = Infinity): boolean {
    if (!this.runEvents(until, maxEvents)) return false;
    if (until !== Infinity) this.advanceTo(this.onClock(until));
    return true;
  }

  /** As `run`, but the clock stays at the last event. */
  runEvents(until: number, maxEvents: number): boolean {
    this.interrupted = this.failure !== undefined;
    let timer: Timer | undefined;
    try {
      for (let left = maxEvents; left > 0 && !this.interrupted; left--) {
        timer = this.takeNext(until);
        if (timer === undefined) {
          if (this.whenIdle && this.nextTime === Infinity) {
            this.whenIdle();
            return false;
          }
          this.turn = Infinity;
          return true;
        }
        if (++this.events - this.eventsBeforeInstant > MAX_EVENTS_PER_INSTANT) {
          throw new InputError(
            `time stands still at ${this.now} s: something keeps answering itself with no delay, or repeats in under 1 ns`,
          );
        }
        timer.action();
      }
    } catch (error) {
      this.fail(timer!.owner, error);
    }
    return false;
  }

  /**
   * Calls `read` when the clock comes to a later time, before the events of that time. It is no event: it is not
   * counted, the clock does not go on for its sake, and it must change nothing in the run.
   */
  readAt(time: number, read: () => void): void {
    this.readings.splice(this.readings.findLastIndex((each) => each.time <= time) + 1, 0, { time, read });
    this.nextReading = this.readings[0]!.time;
  }

  /** The timers that are set for a time to come, in no order. */
  pendingTimers(): Timer[] {
    return this.queue.all();
  }

  /** Makes `run` return after the present event. */
  interrupt(): void {
    this.interrupted = true;
  }

  fail(owner: Owner, error: unknown): void {
    this.failure ??= blame(owner, error);
    this.interrupted = true;
  }

  /** The time at which a timer started now would fire. */
  timeAfter(delay: number): number {
    return this.onClock(this.now + delay);
  }

  /** The time at which a timer set to this one would fire. */
  onClock(time: number): number {
    return this.rounded ? onGrid(time) : time;
  }

  /** Reserves a place in the order of ties, for an event that may never need a timer. */
  takeTurn(): number {
    return this.scheduled++;
  }

  /** Whether an event with this time and turn would have run by now. */
  hasPassed(time: number, turn: number): boolean {
    return time < this.now || (time === this.now && turn < this.turn);
  }

  armInTurn(timer: Timer, time: number, turn: number): void {
    if (!(time >= this.now)) this.refuse(time);
    if (timer.slot !== NOT_QUEUED) this.disarm(timer);
    this.queue.add(timer, time, turn);
  }

  arm(timer: Timer, time: number): void {
    // Written so that NaN is refused too.
    if (!(time >= this.now)) this.refuse(time);
    if (timer.slot !== NOT_QUEUED) this.disarm(timer);
    const due = this.onClock(time);
    if (due > this.now) return this.queue.add(timer, due, this.scheduled++);
    this.addToInstant(timer);
  }

  private addToInstant(timer: Timer): void {
    const place = this.instantEnd++;
    timer.slot = THIS_INSTANT - place;
    this.instant[place] = timer;
    this.instantOrders[place] = this.scheduled++;
  }

  dueOf(timer: Timer): number {
    return timer.slot >= 0 ? this.queue.timeOf(timer) : this.now;
  }

  disarm(timer: Timer): void {
    if (timer.slot >= 0) this.queue.remove(timer);
    else timer.slot = NOT_QUEUED;
  }

  private refuse(time: number): never {
    throw new RangeError(`a timer was set to ${time} s when the time was ${this.now} s`);
  }

  private takeNext(until: number): Timer | undefined {
    const time = this.queue.firstTime;
    // The heap and the instant's own list are both in order of turn.
    if (this.instantEnd > 0 && (time > this.now || this.queue.firstOrder > this.instantOrders[this.instantHead]!)) {
      const timer = this.takeFromInstant();
      if (timer) return timer;
    }
    if (time > until || time === Infinity) return undefined;
    this.advanceTo(time);
    this.turn = this.queue.firstOrder;
    return this.queue.takeFirst();
  }

  private takeFromInstant(): Timer | undefined {
    while (this.instantEnd > 0) {
      const place = this.instantHead++;
      const timer = this.instant[place]!;
      if (this.instantHead === this.instantEnd) this.instantHead = this.instantEnd = 0;
      if (timer.slot === THIS_INSTANT - place) {
        this.turn = this.instantOrders[place]!;
        timer.slot = NOT_QUEUED;
        return timer;
      }
    }
    return undefined;
  }

  private advanceTo(time: number): void {
    if (time <= this.now) return;
    if (time >= this.nextReading) this.takeReadings(time);
    this.now = time;
    this.eventsBeforeInstant = this.events;
  }

  private takeReadings(until: number): void {
    while (this.nextReading <= until) {
      const { time, read } = this.readings.shift()!;
      this.nextReading = this.readings[0]?.time ?? Infinity;
      this.now = time;
      read();
    }
  }
}
