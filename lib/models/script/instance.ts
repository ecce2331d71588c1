import type { FindingCode } from '../../observe/findings';
import type { OutputSheet } from '../../observe/outputs';
import type { ElementContext } from '../../scenario/element';
import type { Reading } from '../apps/sensing/readings';
import { Reporter } from '../apps/sensing/reporter';
import type { Mote } from '../core/mote';
import { refuse } from '../core/refuse';
import type { MoteRole } from '../core/role-shapes';
import type * as api from './api';
import type { Counters, MoteCounters } from './counters';
import type { Guard } from './guard';
import type { LayerName, Program } from './program';
import { scriptMote } from './script-mote';
import { radiosOf } from './script-radio';
import { Sleeper } from './sleeper';
import { Timers } from './timers';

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

const isHandler = (given: unknown): given is Handler => typeof given === 'function';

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
  readonly counters: MoteCounters;
  readonly timers = new Timers(this);
  readonly sensors: Record<string, number> = {};
  /** Names its random stream. */
  readonly purpose: string;

  private readonly handlers = new Map<string, Handler>();
  private readonly events: readonly string[];
  private sleeper: Sleeper | undefined;
  private lastWarning: string | undefined;
  private isSetUp = false;
  private depth = 0;

  constructor(
    readonly script: Script,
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
    if (!isHandler(handler)) refuse('the handler', 'a function', handler);
    this.handlers.set(event, handler);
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
    if (!this.isSetUp) this.run(this.script.program, [scriptMote(this), layerObject]);
    this.isSetUp = true;
    this.fire('start');
  }

  stop(state: 'asleep' | 'dead'): void {
    this.timers.cancelAll();
    this.sleeper?.cancel();
    this.fire('stop', state);
  }

  outputs(sheet: OutputSheet): void {
    this.counters.outputs(sheet);
  }

  warnOnce(text: string, code: FindingCode): void {
    if (text !== this.lastWarning) this.script.context.warn((this.lastWarning = text), code);
  }

  /** The duration may be Infinity. A MAC may hold frames on purpose, so its own wish waits for none. */
  sleep(duration: number): void {
    const { mote, script } = this;
    if (!this.mayAct()) return;
    this.sleeper ??= new Sleeper(mote, script.context.owner, script.layer === 'mac' ? [] : radiosOf(mote));
    this.sleeper.request(duration);
  }

  run<Args extends unknown[]>(handler: (...args: Args) => unknown, args: Args): void {
    this.depth++;
    this.script.guard.run(this.mote.address, handler, args);
    if (--this.depth === 0) this.onReturn?.();
  }
}
