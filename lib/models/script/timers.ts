import type { Timer } from '../../kernel/kernel';
import { refuse } from '../core/refuse';
import { Rounds } from '../core/rounds';
import type * as api from './api';
import type { Instance } from './instance';
import { seconds } from './values';

const MAX_TIMERS = 100_000;
const SHORTEST_INTERVAL = 1e-6;

function checkAction(action: unknown): void {
  if (typeof action !== 'function') refuse("a timer's action", 'a function', action);
}

const interval = (what: string, given: number): number =>
  given >= SHORTEST_INTERVAL ? seconds(what, given) : refuse(what, `${SHORTEST_INTERVAL} seconds or more`, given);

/** A class, since a script may make one for each packet, and an object literal with a getter is slow to make. */
class ScriptTimer implements api.Timer {
  readonly #timer: Timer;

  constructor(
    timer: Timer,
    readonly start: (delay: number) => void,
    readonly cancel: () => void,
  ) {
    this.#timer = timer;
  }

  get running(): boolean {
    return this.#timer.running;
  }
}

/** The timers of a script on one mote. */
export class Timers {
  /** Only the running ones, so that a script may make any number in its life. */
  private readonly running = new Set<Timer>();

  constructor(private readonly instance: Instance) {}

  /** With `nextDelay` it repeats. */
  create(action: () => void, nextDelay?: () => number): api.Timer {
    const { instance, running } = this;
    const { kernel, clock } = instance.mote;
    checkAction(action);
    const fire = (): void => {
      if (nextDelay) timer.start(nextDelay());
      else running.delete(timer);
      instance.run(action, []);
    };
    const timer: Timer = kernel.timer(instance.script.context.owner, fire, clock);
    const start = (delay: number): void => {
      if (!instance.mayAct()) return;
      timer.start(seconds('the delay', delay));
      if (running.add(timer).size > MAX_TIMERS) throw new Error(`more than ${MAX_TIMERS} timers are running`);
    };
    return new ScriptTimer(timer, start, () => {
      timer.cancel();
      running.delete(timer);
    });
  }

  after(delay: number, action: () => void, nextDelay?: () => number): api.Timer {
    const timer = this.create(action, nextDelay);
    timer.start(delay);
    return timer;
  }

  every(delay: number, action: () => void): api.Timer {
    return this.after(interval('the interval', delay), action, () => delay);
  }

  /** Each round's time is worked out anew, so that no error adds up. */
  everyRound(length: number, action: (round: number) => void): api.Timer {
    const { mote, script } = this.instance;
    checkAction(action);
    script.context.simulation.shared(Rounds).declare(interval("a round's length", length));
    // A mote that wakes as a round begins takes part in it, however the times were rounded.
    let next = Math.max(0, Math.ceil((mote.clock.now - SHORTEST_INTERVAL / 2) / length));
    const until = (round: number): number => Math.max(0, round * length - mote.clock.now);
    return this.after(
      until(next),
      () => action(next - 1),
      () => until(++next),
    );
  }

  cancelAll(): void {
    for (const timer of this.running) timer.cancel();
    this.running.clear();
  }
}
