import { format } from 'node:util';
import type { Timer } from '../../kernel/kernel';
import type { FindingCode } from '../../observe/findings';
import type { OutputSheet } from '../../observe/outputs';
import type { ElementContext, Message } from '../../scenario/element';
import type { Mote } from '../core/mote';
import type { MoteRole } from '../core/role-shapes';
import { Rounds } from '../core/rounds';
import type { Reading } from '../apps/sensing/readings';
import { Reporter } from '../apps/sensing/reporter';
import { refuse } from '../core/refuse';
import type * as api from './api';
import { copyOf } from './copy';
import type { Counters, MoteCounters } from './counters';
import type { Guard } from './guard';
import type { LayerName, Program } from './program';
import { radiosOf, scriptRadio } from './script-radio';
import { Sleeper } from './sleeper';
import { neighboursOf, placeOf, sinksOf } from './surroundings';
import { amount, moteAt, seconds } from './values';

const MESSAGES = 1;
const LOG = 2;
const MAX_TIMERS = 100_000;
const SHORTEST_INTERVAL = 1e-6;
const LONGEST_ROLE = 24;

/** What all the motes of one `wsn-script` share. */
export interface Script {
  readonly layer: LayerName;
  readonly program: Program;
  readonly guard: Guard;
  readonly context: ElementContext;
  readonly settings: unknown;
  readonly instances: Instance[];
  readonly counters: Counters;
}

type Handler = (...args: unknown[]) => unknown;

const checked = <T>(what: string, action: T): T =>
  typeof action === 'function' ? action : refuse(what, 'a function', action);

const interval = (what: string, given: number): number =>
  given >= SHORTEST_INTERVAL ? seconds(what, given) : refuse(what, `${SHORTEST_INTERVAL} seconds or more`, given);

/** A script on one mote: its handlers, timers and counters. Each layer adds its own events and actions. */
export class Instance {
  /** Runs whenever the script has returned. */
  onReturn: (() => void) | undefined;
  /** True if the script takes the reading over. */
  onReading: ((reading: Reading) => boolean) | undefined;
  /** What `mote.radio` is. A MAC sets its own. */
  radio: api.Radio | undefined;
  /** What the map shows it as. */
  role: MoteRole | undefined;

  private readonly handlers = new Map<string, Handler>();
  private readonly events: readonly string[];
  private readonly counters: MoteCounters;
  /** Only the running ones, so that a script may make any number in its life. */
  private readonly timers = new Set<Timer>();
  private readonly sensors: Record<string, number> = {};
  private readonly purpose: string;
  private sleeper: Sleeper | undefined;
  private lastWarning: string | undefined;
  private isSetUp = false;
  private depth = 0;

  constructor(
    private readonly script: Script,
    readonly mote: Mote,
    events: readonly string[],
  ) {
    this.events = ['start', 'stop', 'message', ...events];
    const rank = script.layer === 'mac' ? mote.interfaces.length : Reporter.of(mote).interceptors.length;
    this.purpose = `script ${script.layer} ${script.layer === 'routing' ? 0 : rank}`;
    this.counters = script.counters.on(mote);
    script.instances.push(this);
    Reporter.of(mote).interceptors.push((reading) => {
      this.sensors[reading.kind] = reading.value;
      return this.onReading?.(reading) ?? false;
    });
  }

  readonly on = (event: string, handler: unknown): void => {
    if (!this.events.includes(event)) refuse('the event', `one of ${this.events.join(', ')}`, event);
    if (this.handles(event)) throw new Error(`'${event}' already has a handler`);
    if (typeof handler !== 'function') refuse('the handler', 'a function', handler);
    this.handlers.set(event, (...args) => handler(...args));
  };

  handles(event: string): boolean {
    return this.handlers.has(event);
  }

  /** False if the script has no handler for it. */
  fire(event: string, ...args: unknown[]): boolean {
    const handler = this.handlers.get(event);
    if (handler) this.run(handler, args);
    return handler !== undefined;
  }

  /** Call it before each action of the script. A mote that is not awake does nothing. */
  mayAct(): boolean {
    this.script.guard.charge();
    return this.mote.state === 'awake';
  }

  /** The script's own code runs when the mote is first switched on, so that it can already send. */
  start(layerObject: object): void {
    if (!this.isSetUp) this.run(this.script.program, [this.createMote(), layerObject]);
    this.isSetUp = true;
    this.fire('start');
  }

  stop(state: 'asleep' | 'dead'): void {
    for (const timer of this.timers) timer.cancel();
    this.timers.clear();
    this.sleeper?.cancel();
    this.fire('stop', state);
  }

  outputs(sheet: OutputSheet): void {
    this.counters.outputs(sheet);
  }

  warnOnce(text: string, code: FindingCode): void {
    if (text !== this.lastWarning) this.script.context.warn((this.lastWarning = text), code);
  }

  private run<Args extends unknown[]>(handler: (...args: Args) => unknown, args: Args): void {
    this.depth++;
    this.script.guard.run(this.mote.address, handler, args);
    if (--this.depth === 0) this.onReturn?.();
  }

  /** With `nextDelay` it repeats. */
  private createTimer(action: () => void, nextDelay?: () => number): api.Timer {
    const { mote, timers } = this;
    checked("a timer's action", action);
    const fire = (): void => {
      if (nextDelay) timer.start(nextDelay());
      else timers.delete(timer);
      this.run(action, []);
    };
    const timer: Timer = mote.kernel.timer(this.script.context.owner, fire, mote.clock);
    return {
      get running(): boolean {
        return timer.running;
      },
      start: (delay) => {
        if (!this.mayAct()) return;
        timer.start(seconds('the delay', delay));
        if (timers.add(timer).size > MAX_TIMERS) throw new Error(`more than ${MAX_TIMERS} timers are running`);
      },
      cancel(): void {
        timer.cancel();
        timers.delete(timer);
      },
    };
  }

  /** Each round's time is worked out anew, so that no error adds up. */
  private everyRound(length: number, action: (round: number) => void): api.Timer {
    const { clock } = this.mote;
    checked("a round's action", action);
    this.script.context.simulation.shared(Rounds).declare(interval("a round's length", length));
    let next = Math.max(0, Math.ceil((clock.now - SHORTEST_INTERVAL / 2) / length));
    const untilNext = (): number => Math.max(0, next * length - clock.now);
    const timer = this.createTimer(
      () => action(next - 1),
      () => (next++, untilNext()),
    );
    timer.start(untilNext());
    return timer;
  }

  private sleep(duration: number | undefined): void {
    const { mote, script } = this;
    const length = duration === undefined ? Infinity : seconds('the duration', duration);
    if (!this.mayAct()) return;
    this.sleeper ??= new Sleeper(mote, script.context.owner, script.layer === 'mac' ? [] : radiosOf(mote));
    this.sleeper.request(length);
  }

  private showRole(name: string | undefined, head: number | undefined): void {
    const { mote } = this;
    if (name !== undefined && !(typeof name === 'string' && name.length > 0 && name.length <= LONGEST_ROLE))
      refuse('the role', `'head', 'member' or another name of up to ${LONGEST_ROLE} characters`, name);
    if (head !== undefined) moteAt('the head', head, mote.network);
    this.role = name === undefined ? undefined : { mote, name, sendsTo: head };
  }

  private message(kind: string, payload: unknown, topic?: string): Message {
    const { address, kernel } = this.mote;
    return { topic: topic ?? `wsn/${address}/${kind}`, payload, wsn: { time: kernel.now, source: address, kind } };
  }

  private log(text: string): void {
    const { context, guard } = this.script;
    const wires = context.spec.outputs[LOG];
    guard.charge();
    if (wires?.outside || wires?.elements.length) context.emit(LOG, () => this.message('log', text));
    else context.warn(`mote ${this.mote.address} at ${this.mote.kernel.now} s: ${text}`);
  }

  private createMote(): api.Mote {
    const { mote, script } = this;
    const { network } = mote;
    const random = mote.random(this.purpose);
    const initial = mote.energy.hasBattery ? mote.energy.remaining + mote.energy.consumed : Infinity;
    const radio = (): api.Radio => (this.radio ??= scriptRadio(radiosOf(mote), this));
    const started = (timer: api.Timer, delay: number): api.Timer => {
      timer.start(delay);
      return timer;
    };
    const shown: Omit<api.Mote, 'radio'> = {
      address: mote.address,
      isSink: mote.isSink,
      get now(): number {
        return mote.kernel.now;
      },
      get clock(): number {
        return mote.clock.now;
      },
      get position(): api.Mote['position'] {
        return { ...mote.position };
      },
      get energy(): api.Mote['energy'] {
        const { consumed, remaining, hasBattery } = mote.energy;
        return { initial, consumed, remaining: hasBattery ? remaining : Infinity };
      },
      get queueLength(): number {
        return mote.interfaces.reduce((sum, { queueLength }) => sum + queueLength, 0);
      },
      moteCount: network.motes.length - network.sinks.length,
      neighbours: () => neighboursOf(mote),
      sinks: () => sinksOf(mote),
      locate: (address) => placeOf(moteAt('the mote to locate', address, network), mote),
      spend: (joules) => {
        amount('the energy', 'joules', joules);
        if (mote.state !== 'dead') mote.energy.spend('processor', joules);
      },
      compute: (instructions) => {
        amount('the work', 'instructions', instructions);
        if (mote.state !== 'dead') mote.compute(instructions);
      },
      sleep: (duration) => this.sleep(duration),
      showRole: (name, head) => this.showRole(name, head),
      sensors: this.sensors,
      settings: copyOf(script.settings),
      random: {
        uniform: (low, high) => random.uniform(low, high),
        below: (bound) => random.below(bound),
        normal: (mean, deviation) => random.normal(mean, deviation),
        exponential: (mean) => -mean * Math.log(random.uniform()),
      },
      sense: () => {
        const reading = this.mayAct() ? Reporter.of(mote).request() : undefined;
        if (reading) this.sensors[reading.kind] = reading.value;
        return reading?.value;
      },
      timer: (action) => this.createTimer(action),
      after: (delay, action) => started(this.createTimer(action), delay),
      every: (delay, action) =>
        started(
          this.createTimer(action, () => delay),
          interval('the interval', delay),
        ),
      everyRound: (length, action) => this.everyRound(length, action),
      count: (name, amount = 1) => this.counters.count(name, amount),
      measure: (name, value, unit) => this.counters.measure(name, value, unit),
      output: (payload: unknown, topic) => {
        script.guard.charge();
        if (topic !== undefined && typeof topic !== 'string') refuse('the topic', 'text', topic);
        script.context.emit(MESSAGES, () => this.message('script', copyOf(payload), topic));
      },
      log: (...values) => this.log(format(...values)),
    };
    // Not enumerable, so that a mote with no radio can still be logged or copied.
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- this adds the one member that it lacks
    return Object.defineProperty(shown, 'radio', { get: radio }) as api.Mote;
  }
}
