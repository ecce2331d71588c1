import type { Observable, SchedulerLike } from 'rxjs';
import type { Owner } from '../kernel/errors';
import type { Kernel, Timer } from '../kernel/kernel';
import type { FindingWarning, Warn } from '../observe/findings';
import type { OutputSheet } from '../observe/outputs';
import type { Shape, ShapeRequest } from '../observe/shapes';
import type { Inputs } from './inputs';
import type { Parameterised, Params, RawValues, Values, VariantDeclaration, Variants } from './params';
import type { RunControls } from './run-controls';
import type { ElementSpec } from './scenario';
import type { Simulation } from './simulation';
import type { TableSummary } from './tables';
import { atVersion, versionOf } from './versions';

/** What a wire means. A `stream` is light, and msgs too: like `messages`, it may go to whatever takes msgs. */
export type WireKind = 'field' | 'part' | 'packets' | 'routed' | 'frames' | 'link' | 'stream' | 'messages';

export interface OutputPort {
  readonly label: string;
  readonly carries: WireKind;
  /** How many elements it must be wired to. Any number, if left out. */
  readonly targets?: 'one' | 'some';
  /** Its msgs follow the wall clock, so a simulation that took them in would not repeat. */
  readonly outsideOnly?: boolean;
  /** Every further output is like this last one. The parameter `outputs` tells the editor how many to draw. */
  readonly repeats?: boolean;
  /** What leaves here does not come straight back out of it, so it may be part of a ring of wires. */
  readonly mayLoop?: boolean;
}

export interface Command<P extends Params = Params> {
  readonly help: string;
  readonly params: P;
}

export type Commands = Readonly<Record<string, Command>>;

export interface Message {
  readonly [property: string]: unknown;
  readonly payload?: unknown;
  readonly topic?: string | undefined;
  readonly command?: unknown;
}

/** Declared as a method, so that an element with particular commands still counts as an Element. */
type Handler<P extends Params> = { handle(args: Values<P>, message: Message): void }['handle'];

export type Handlers<C extends Commands> = { readonly [Name in keyof C]: Handler<C[Name]['params']> };

export interface Status {
  readonly level: 'ok' | 'idle' | 'busy' | 'warning' | 'error';
  readonly text: string;
}

/** A quantity of one element, for a probe to read. */
export interface Gauge {
  readonly unit: string;
  /** `read` gives a running total, and what is shown, in `unit`, is its change per second. */
  readonly isRate?: boolean;
  /** Null when there is no value yet. Must not change the run. */
  read(): number | null;
}

/** A gauge as a probe's form offers it. */
export interface GaugeDeclaration {
  readonly label: string;
  /** The element has it only in these cases, each like a parameter's `when`. */
  readonly cases?: readonly Readonly<Record<string, readonly string[]>>[];
}

/** One element of a running simulation. Every member is optional. */
export interface Element<C extends Commands = Commands> {
  /** What elements wired to this one can ask for, by class. */
  readonly offers?: readonly object[];
  /** Runs once every element exists: the time to ask for their offers. */
  link?(): void | Promise<void>;
  /** Runs at time 0, once every element is linked. */
  start?(): void | Promise<void>;
  /** Runs after a deploy that the run outlives, which may have wired or unwired ordinary nodes. */
  rewired?(): void;
  /** Runs once, when the run ends, fails or is discarded, even before `link`: the time to let go of files. */
  close?(): void;
  readonly commands?: Handlers<C>;
  /** Throws if a command names a mote or a part that it lacks. A timeline asks once every element is linked. */
  checkCommand?(name: string, args: RawValues): void;
  /** Takes a msg that holds no command. */
  receive?(message: Message): void;
  /** Must not change the run. */
  status?(): Status;
  /** Its findings about the run so far, as for a `Diagnosis`. */
  diagnose?(hasEnded: boolean): Omit<FindingWarning, 'owner'>[];
  /** By name. They are read from time 0 on, perhaps before `start`. */
  readonly gauges?: Readonly<Record<string, Gauge>>;
  /** Results of its own that belong to no mote. Must not change the run. */
  outputs?(sheet: OutputSheet): void;
  /** What to draw on the map. Must not change the run. */
  shapes?(request: ShapeRequest): Shape[];
  /** Facts for `motewire check` that the parameters alone do not show. */
  describe?(): string[];
  /** How the table that it reads was understood, if it reads one. */
  table?(): TableSummary | undefined;
}

export type Class<T> = abstract new (...args: never[]) => T;

/** An element's whole view of the simulation. */
export interface ElementContext {
  readonly spec: ElementSpec;
  readonly owner: Owner;
  readonly simulation: Simulation;
  readonly kernel: Kernel;
  readonly scheduler: SchedulerLike;
  readonly seed: number;
  readonly inputs: Inputs;
  readonly run: RunControls;
  timer(action: () => void): Timer;
  connect<T>(source: Observable<T>, receive: (value: T) => void): void;
  /** The offers of this class among the elements wired into this one. Not before `link`. */
  upstream<T>(offer: Class<T>): T[];
  /** The offers of this class among the elements that an output is wired to. Not before `link`. */
  downstream<T>(output: number, offer: Class<T>): T[];
  /** The values of a configuration node, or for a blank id its type's defaults at this element's version. */
  config<P extends Params>(type: Parameterised & { params: P }, id: string): Values<P>;
  /** The elements on an output that accept this kind of wire. */
  takers(output: number, kind: WireKind): ElementSpec[];
  /** Whether anything is wired to an output. Ask each time, because a deploy can change it during the run. */
  isWired(output: number): boolean;
  /** As `emit`, but only to ordinary nodes. */
  emitOutside(output: number, build: () => Message): void;
  /** Sends a msg, which is built only if someone gets it. Elements that take the output as a stream do not. */
  emit(output: number, build: () => Message): void;
  /** Tells the user once; the run goes on. With a code, it is one of the run's findings. */
  readonly warn: Warn;
}

export interface Ports {
  readonly input?: { readonly label: string; readonly accepts: readonly WireKind[] };
  readonly outputs: readonly OutputPort[];
}

/** All that the editor and the docs need to know of an element type, as plain data. */
export interface ElementDeclaration<P extends Params = Params, C extends Commands = Commands>
  extends Parameterised, Ports {
  /** The Node-RED type, `wsn-*`. */
  readonly type: string;
  /** What the palette calls it; by default its type without `wsn-`. */
  readonly label?: string;
  /** The parameter whose value labels a node that has no name. */
  readonly labelledBy?: string;
  /** The label for each value of that parameter, where the value's own would not do. */
  readonly valueLabels?: Readonly<Record<string, string>>;
  /** One sentence. */
  readonly summary: string;
  readonly params: P;
  /** A configuration node: named by other elements, never wired. */
  readonly isConfig?: boolean;
  /** Other ports, as many as the usual ones, for some values of the choice `params[selector]`. */
  readonly portsBy?: { readonly selector: string; readonly choices: Readonly<Record<string, Ports>> };
  readonly commands: C;
  /** Those of its elements, by name. */
  readonly gauges?: Readonly<Record<string, GaugeDeclaration>>;
  /** It hands msgs on, so a `command` that it does not know is meant for a node further along. */
  readonly passesMessages?: boolean;
}

export interface ElementType<
  P extends Params = Params,
  C extends Commands = Commands,
  Type extends string = string,
  V extends Variants = Variants,
> extends ElementDeclaration<P, C> {
  readonly type: Type;
  readonly variants?: V;
  create(values: Values<P>, context: ElementContext): Element<C> | Promise<Element<C>>;
  /** Commands that steer the run itself. They work even when no simulation exists, as after a failure. */
  steer?(run: RunControls): Handlers<C>;
}

/** The ports of an element with these values. */
export function portsOf(declaration: ElementDeclaration, raw: RawValues): Ports {
  const { selector = '', choices = {} } = declaration.portsBy ?? {};
  const given = raw[selector];
  const declared = declaration.params[selector];
  const usual = declared?.kind === 'choice' ? atVersion(declared, versionOf(raw)).default : '';
  const name = (typeof given === 'string' && given.trim()) || usual;
  return Object.hasOwn(choices, name) ? choices[name]! : declaration;
}

export function portOf({ outputs }: Ports, index: number): OutputPort | undefined {
  return outputs[index] ?? (outputs.at(-1)?.repeats ? outputs.at(-1) : undefined);
}

/** Checks a declaration against its own parameters and commands, and keeps its names in its type. */
export function defineElement<P extends Params, C extends Commands, Type extends string, const V extends Variants>(
  type: ElementType<P, C, Type, V>,
): ElementType<P, C, Type, V> {
  return type;
}

/** A variant with the code that goes with it. `create` gets its own values among the element's. */
export interface Variant<Made, P extends Params = Params, Name extends string = string> extends VariantDeclaration {
  readonly name: Name;
  readonly params: P;
  create(values: Values<P>, context: ElementContext): Made;
}

export function defineVariant<Made, P extends Params, const Name extends string>(
  variant: Variant<Made, P, Name>,
): Variant<Made, P, Name> {
  return variant;
}

/** Creates the variant of this name, from the list or from those that the run's catalogue adds. Validation has made sure that there is one. */
export function createVariant<Made>(
  list: readonly Variant<Made>[],
  name: string,
  values: RawValues,
  context: ElementContext,
): Made {
  const { simulation, spec } = context;
  const added = simulation.catalogue.elements.find(({ type }) => type === spec.type)?.variants?.list ?? [];
  const found = [...list, ...added].find((variant) => variant.name === name);
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- an added variant makes what the listed ones make, and an element's values include its variant's
  return (found as Variant<Made>).create(values as Values<Params>, context);
}

export interface Metric {
  readonly name: string;
  readonly unit: string;
  readonly help: string;
  /** Null when there is no value yet. Must not change the run. With `mote`, only for a `perMote` metric. */
  read(simulation: Simulation, mote?: number): number | null;
  readonly perMote?: boolean;
  /**
   * Called as a warm-up ends. What it returns reads the metric without the warm-up, while `read` still gives the whole
   * run. A metric that lacks it is a state or a time, from which nothing is left out.
   */
  afterWarmUp?(simulation: Simulation): () => number | null;
}

/** What is known of a metric without a simulation. */
export type MetricFacts = Pick<Metric, 'name' | 'unit' | 'help' | 'perMote'>;

/**
 * Looks for findings in the state of a run, and must not change it. It is called once at the end, and in Node-RED every
 * few seconds before that, when it should keep quiet about whatever a network that is still starting up would show.
 */
export type Diagnosis = (simulation: Simulation, hasEnded: boolean) => FindingWarning[];

/** The element types and metrics that a simulation can be made of. */
export interface Catalogue<E extends ElementType = ElementType> {
  readonly elements: readonly E[];
  readonly metrics: readonly Metric[];
  readonly diagnoses?: readonly Diagnosis[];
}
