import { SLICE_MS } from '../kernel/breathe';
import { Fifo } from '../kernel/fifo';
import type { Kernel } from '../kernel/kernel';
import type { Message } from '../scenario/element';
import type { Emission, Simulation } from '../scenario/simulation';
import type { Pacer } from './pacer';

const EVENTS_PER_CLOCK_CHECK = 32;
const MAX_BATCH = 128;
const SHORT_BATCH_MS = 0.1;
const IDLE_WAKE_MS = 200;
const HELD_WAKE_MS = 10;
/** An endless run ends here, where a double still holds microseconds. */
const END_OF_TIME = 100 * 365 * 86_400;

/** Where a simulation's msgs go. */
export interface Consumer {
  /** Given a promise, the clock stands still until it settles, and answers enter at that same instant. */
  deliver(emission: Emission): Promise<void> | void;
  /** Whether a msg that enters meanwhile is such an answer, and not one from elsewhere. */
  isAnswer?(message: Message): boolean;
  /** Names a receiver that has too much work in hand. The clock waits while there is one. */
  busy?(): string | undefined;
  /** Whether this msg goes out even while the others wait for a busy receiver. */
  isUrgent?(emission: Emission): boolean;
}

/** Inputs that are due at set points of the run. */
export interface Script {
  readonly next: { readonly time: number; readonly events: number } | undefined;
  play(): void;
}

/** Reads the simulation at set times. It is no kernel event, so the run is the same without it. */
export interface Sampler {
  /** Infinity while nothing is wanted. */
  readonly due: number;
  sample(): void;
}

export interface Goal {
  /** Undefined for an endless run. */
  readonly time: number | undefined;
  /** Whether to follow the pacer, or hurry. */
  readonly paced: boolean;
  reached(): void;
}

/** Runs a kernel in short slices of the event loop, and hands its msgs to the consumer between events. */
export class Pump {
  waitingFor: string | undefined;
  /** The clock is waiting for ordinary nodes to answer. */
  isSettling = false;

  private readonly kernel: Kernel;
  private readonly outbox = new Fifo<Emission>();
  private readonly urgent = new Fifo<Emission>();
  private goal: Goal | undefined;
  private held = false;
  private batch = 1;
  private cancelWake: (() => void) | undefined;
  private afterFlush: (() => void) | undefined;

  constructor(
    simulation: Simulation,
    private readonly pacer: Pacer,
    private readonly consumer: Consumer,
    private readonly script: Script,
    private readonly hooks: { sliceDone(): void; failed(error: unknown): void },
    private readonly sampler: Sampler = { due: Infinity, sample() {} },
  ) {
    this.kernel = simulation.kernel;
    simulation.emitTo((emission) => {
      const overtakes = this.waitingFor !== undefined && consumer.isUrgent?.(emission);
      (overtakes ? this.urgent : this.outbox).push(emission);
      this.kernel.interrupt();
      if (!this.cancelWake) this.wakeIn(0);
    });
  }

  /** Runs toward a goal, or stands still without one. Msgs already made are delivered either way. */
  aim(goal: Goal | undefined): void {
    this.goal = goal;
    this.kernel.interrupt();
    this.pacer.resumeAt(this.kernel.now);
    this.wakeIn(0);
  }

  /** Goes on toward the same goal, counting wall time from now. */
  repace(): void {
    this.aim(this.goal);
  }

  /** Stops everything, deliveries too, and leaves no timer behind. */
  hold(held: boolean): void {
    this.held = held;
    this.repace();
  }

  whenFlushed(action: () => void): void {
    this.afterFlush = action;
    this.wakeIn(0);
  }

  /** Ends the pump for good. Msgs already made, such as results, still go out, unless it is held. */
  close(): void {
    const wasHeld = this.held;
    this.hold(true);
    if (wasHeld) return;
    for (const queue of [this.urgent, this.outbox]) while (queue.length > 0) void this.consumer.deliver(queue.shift()!);
  }

  /** Call before acting from outside: it brings the simulated time up to the wall clock. */
  catchUp(): void {
    const { goal, pacer } = this;
    if (goal?.paced && pacer.factor !== undefined && this.outbox.length === 0 && !this.isSettling && !this.script.next)
      this.kernel.run(Math.min(pacer.allowed, goal.time ?? END_OF_TIME, this.sampler.due), EVENTS_PER_CLOCK_CHECK);
    this.wakeIn(0);
  }

  private wakeIn(milliseconds: number): void {
    this.cancelWake?.();
    this.cancelWake = undefined;
    if (this.held || milliseconds === Infinity) return;
    if (milliseconds <= 0) {
      const immediate = setImmediate(() => this.slice());
      this.cancelWake = () => clearImmediate(immediate);
    } else {
      const timeout = setTimeout(() => this.slice(), milliseconds);
      this.cancelWake = () => clearTimeout(timeout);
    }
  }

  private slice(): void {
    try {
      this.wakeIn(this.work(performance.now() + SLICE_MS));
      this.hooks.sliceDone();
    } catch (error) {
      this.wakeIn(Infinity);
      this.hooks.failed(error);
    }
  }

  /** Returns the milliseconds until there is more to do. */
  private work(deadline: number): number {
    for (let now = performance.now(); !this.held && now < deadline; now = this.adaptBatch(now)) {
      if (this.kernel.failure) throw this.kernel.failure;
      while (this.urgent.length > 0) void this.consumer.deliver(this.urgent.shift()!);
      this.waitingFor = this.outbox.length > 0 || this.isSettling ? this.consumer.busy?.() : undefined;
      if (this.waitingFor !== undefined || this.isSettling) return HELD_WAKE_MS;
      if (this.outbox.length > 0) this.deliver(this.outbox.shift()!);
      else if (this.goal) {
        const rest = this.advance(this.goal);
        if (rest > 0) return rest;
      } else {
        const { afterFlush } = this;
        this.afterFlush = undefined;
        afterFlush?.();
        return this.goal || this.outbox.length > 0 ? 0 : Infinity;
      }
    }
    return 0;
  }

  /** Reading the clock costs as much as a light event, so batches grow while they stay short. Returns the time. */
  private adaptBatch(startedAt: number): number {
    const now = performance.now();
    this.batch =
      now - startedAt < SHORT_BATCH_MS
        ? Math.min(2 * this.batch, MAX_BATCH)
        : Math.max(1, Math.floor((this.batch * SHORT_BATCH_MS) / (now - startedAt)));
    return now;
  }

  private deliver(emission: Emission): void {
    const answered = this.consumer.deliver(emission);
    if (!(answered instanceof Promise)) return;
    this.isSettling = true;
    void answered.finally(() => {
      this.isSettling = false;
      this.wakeIn(0);
    });
  }

  /** Runs up to a scripted input, or plays it. If the run has taken another course, its time alone places it. */
  private approach({ time, events }: NonNullable<Script['next']>): void {
    const { kernel } = this;
    const owed = events - kernel.events;
    if (kernel.now >= time && (owed <= 0 || kernel.nextTime > kernel.now)) this.script.play();
    else kernel.run(time, owed > 0 ? Math.min(owed, EVENTS_PER_CLOCK_CHECK) : 1);
  }

  /** Runs a few events. Returns the milliseconds to rest, if it has caught up with the wall clock. */
  private advance(goal: Goal): number {
    const { kernel, pacer } = this;
    const end = goal.time ?? END_OF_TIME;
    const allowed = goal.paced ? pacer.allowed : Infinity;
    const { next } = this.script;
    const { due } = this.sampler;
    const waitsForInput = goal.time === undefined && allowed === Infinity;
    if (due <= allowed && due < Math.min(end, next?.time ?? Infinity)) {
      if (!kernel.runEvents(due, this.batch)) return 0;
      if (waitsForInput && !next && kernel.nextTime === Infinity) return IDLE_WAKE_MS;
      // A subscriber may have left during those events, or stopped the run.
      if (this.goal === goal && kernel.run(due) && this.sampler.due === due) this.sampler.sample();
      return 0;
    }
    if (next && next.time <= Math.min(end, allowed)) {
      this.approach(next);
      return 0;
    }
    // With no end and no pace, the clock moves only from event to event. When none is left it waits for input.
    if (waitsForInput) {
      if (!kernel.runEvents(end, this.batch)) return 0;
      if (kernel.nextTime === Infinity) return IDLE_WAKE_MS;
    }
    if (goal.paced) pacer.noteEvent(kernel.nextTime);
    if (!kernel.run(Math.min(end, allowed), this.batch)) return 0;
    if (allowed < end)
      return Math.min(
        IDLE_WAKE_MS,
        1000 * pacer.secondsUntil(Math.min(end, kernel.nextTime, next?.time ?? Infinity, due)),
      );
    this.goal = undefined;
    goal.reached();
    return 0;
  }
}
