import type { RawValues } from '../../../scenario/params';
import { bindFields, INTEGER, type Reader } from '../session/bindings';
import type { NsAgent } from '../classes/agent';
import { timeText, type BuiltElement } from '../session/scenario-builder';
import { readInteger } from '../numbers/conversions';
import { FatalScriptError, type Session } from '../session/session';
import { TclError, type TclObject } from '../tcl';
import type { NsNode } from '../topology/topology';

/** The index of a mode is its number in Mannasim. */
const MODES = ['programmed', 'continuous', 'on-request', 'event-driven'];
const LEAST_INTERVAL = 1e-3;

/** Reads the number of one of these names. */
export const numbered =
  (names: readonly string[]): Reader =>
  (text, name) => {
    const index = readInteger(text);
    if (index >= 0 && index < names.length) return index;
    throw new FatalScriptError(
      `${name} must be ${names.map((each, at) => `${at} (${each})`).join(', ')}, not "${text}"`,
    );
  };

export const MODE = numbered(['programmed', 'continuous', 'on demand', 'event driven']);

/** An object's variables. They are read at `$ns run`, since the network is built once. */
export function settingsOf<Name extends string>(
  ns: Session,
  object: TclObject,
  readers: Readonly<Record<Name, Reader>>,
): Record<Name, number> {
  const values: Record<string, number> = {};
  const fields = Object.entries<Reader>(readers).map(([name, read]) => [name, [name, read]] as const);
  bindFields(object, values, Object.fromEntries(fields), (name) => {
    if (ns.hasRun) ns.warn(`a change of ${name} during the run has no effect`, 'ignored-setting');
  });
  return values;
}

/** A mode by name, and its interval if it has one. */
export function timing(object: TclObject, mode: number, interval: number, name: string): [string, string | undefined] {
  if (mode !== 0) return [MODES[mode]!, undefined];
  if (interval >= LEAST_INTERVAL) return ['programmed', timeText(interval)];
  const reason = `this ${object.class.name} is programmed, so its ${name} must be at least ${LEAST_INTERVAL} s, not ${interval}`;
  throw new FatalScriptError(reason, 'With 0, time would stand still').at(object.createdAt);
}

export class NsGenerator {
  /** The elements that stand for it, each with the address of its mote. */
  readonly places: { readonly element: BuiltElement; readonly mote: number }[] = [];
  /** The mean that a `set-event` gave before the run. */
  mean: number | undefined;

  constructor(
    readonly object: TclObject,
    readonly model: string,
    private readonly values: Readonly<Record<string, number>>,
    private readonly maximum: string,
  ) {}

  params(): RawValues {
    const { object, model, values } = this;
    const [sensing, interval] = timing(
      object,
      values['sensing_type_']!,
      values['sensing_interval_']!,
      'sensing_interval_',
    );
    const mean = this.mean ?? values['avg_measure'];
    return { model, mean, deviation: values['std_deviation'], threshold: values[this.maximum], sensing, interval };
  }
}

/** What runs on a sensor node: a common node's application, a cluster head's or an access point's. */
export class NsSensorApp {
  agent: NsAgent | undefined;
  ownNode: NsNode | undefined;
  element: BuiltElement | undefined;
  readonly generators: NsGenerator[] = [];

  constructor(
    readonly object: TclObject,
    readonly role: 'sensor' | 'cluster-head' | 'sink',
    /** Its settings, as those of a `wsn-node`. */
    public params: () => RawValues,
  ) {}

  get node(): NsNode | undefined {
    return this.ownNode ?? this.agent?.node;
  }
}

export const ADDRESS: Reader = (text, name) => {
  const address = INTEGER(text, name);
  if (address >= -1) return address;
  throw new TclError(`${name} must be the id of a node, or -1 to broadcast, not "${text}"`);
};
