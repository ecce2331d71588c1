import { format } from 'node:util';
import type { Message } from '../../scenario/element';
import { Reporter } from '../apps/sensing/reporter';
import type { Mote } from '../core/mote';
import { refuse } from '../core/refuse';
import type { MoteRole } from '../core/role-shapes';
import type * as api from './api';
import { copyOf } from './copy';
import type { Instance } from './instance';
import { radiosOf, scriptRadio } from './script-radio';
import { neighboursOf, placeOf, sinksOf } from './surroundings';
import { amount, moteAt, seconds } from './values';

const MESSAGES = 1;
const LOG = 2;
const LONGEST_ROLE = 24;

function message({ address, kernel }: Mote, kind: string, payload: unknown, topic?: string): Message {
  return { topic: topic ?? `wsn/${address}/${kind}`, payload, wsn: { time: kernel.now, source: address, kind } };
}

function log({ mote, script: { context, guard } }: Instance, text: string): void {
  const wires = context.spec.outputs[LOG];
  guard.charge();
  if (wires?.outside || wires?.elements.length) context.emit(LOG, () => message(mote, 'log', text));
  else context.warn(`mote ${mote.address} at ${mote.kernel.now} s: ${text}`);
}

function roleOf(mote: Mote, name: string | undefined, head: number | undefined): MoteRole | undefined {
  if (name === undefined) return undefined;
  if (typeof name !== 'string' || name === '' || name.length > LONGEST_ROLE)
    refuse('the role', `'head', 'member' or another name of up to ${LONGEST_ROLE} characters`, name);
  return { mote, name, sendsTo: head === undefined ? head : moteAt('the head', head, mote.network).address };
}

/** What a script of any layer knows as `mote`. */
export function scriptMote(instance: Instance): api.Mote {
  const { mote, script, timers, counters, sensors } = instance;
  const { network, energy } = mote;
  const random = mote.random(instance.purpose);
  const initial = energy.hasBattery ? energy.remaining + energy.consumed : Infinity;
  const shown: api.Mote = {
    address: mote.address,
    isSink: mote.isSink,
    get now(): number {
      return mote.kernel.now;
    },
    get clock(): number {
      return mote.clock.now;
    },
    get position(): api.Position {
      return { ...mote.position };
    },
    get energy(): api.Mote['energy'] {
      return { initial, consumed: energy.consumed, remaining: energy.hasBattery ? energy.remaining : Infinity };
    },
    get radio(): api.Radio {
      return (instance.radio ??= scriptRadio(radiosOf(mote), instance));
    },
    get queueLength(): number {
      return mote.interfaces.reduce((sum, { queueLength }) => sum + queueLength, 0);
    },
    moteCount: network.motes.length - network.sinks.length,
    neighbours: () => neighboursOf(mote),
    sinks: () => sinksOf(mote),
    locate: (address) => placeOf(moteAt('the mote to locate', address, network), mote),
    spend(joules): void {
      amount('the energy', 'joules', joules);
      if (mote.state !== 'dead') energy.spend('processor', joules);
    },
    compute(instructions): void {
      amount('the work', 'instructions', instructions);
      if (mote.state !== 'dead') mote.compute(instructions);
    },
    sleep: (duration) => instance.sleep(duration === undefined ? Infinity : seconds('the duration', duration)),
    showRole(name, head): void {
      instance.role = roleOf(mote, name, head);
    },
    sensors,
    settings: copyOf(script.settings),
    random: {
      uniform: (low, high) => random.uniform(low, high),
      below: (bound) => random.below(bound),
      normal: (mean, deviation) => random.normal(mean, deviation),
      exponential: (mean) => -mean * Math.log(random.uniform()),
    },
    sense(): number | undefined {
      const reading = instance.mayAct() ? Reporter.of(mote).request() : undefined;
      if (reading) sensors[reading.kind] = reading.value;
      return reading?.value;
    },
    timer: (action) => timers.create(action),
    after: (delay, action) => timers.after(delay, action),
    every: (interval, action) => timers.every(interval, action),
    everyRound: (length, action) => timers.everyRound(length, action),
    count: (name, added = 1) => counters.count(name, added),
    measure: (name, value, unit) => counters.measure(name, value, unit),
    output(payload: unknown, topic): void {
      script.guard.charge();
      if (topic !== undefined && typeof topic !== 'string') refuse('the topic', 'text', topic);
      script.context.emit(MESSAGES, () => message(mote, 'script', copyOf(payload), topic));
    },
    log: (...values) => log(instance, format(...values)),
  };
  // So that a mote with no radio can still be spread or turned into JSON.
  return Object.defineProperty(shown, 'radio', { enumerable: false });
}
