import { InputError } from '../kernel/errors';
import { catalogue } from '../models/catalogue';
import { runScenario } from '../run/run';
import { portsOf, type WireKind } from '../scenario/element';
import type { Inputs } from '../scenario/inputs';
import { canvasLabel } from '../scenario/labels';
import type { Parameterised, Params, RawValues, Values } from '../scenario/params';
import { isVariable, readParams, readValues } from '../scenario/read-params';
import type { ElementSpec } from '../scenario/scenario';
import { defaultSettings } from '../scenario/settings';
import type { Simulation } from '../scenario/simulation';
import { typeOf } from '../scenario/validate';
import { NODE_VERSION } from '../scenario/versions';
import type { Derived, DerivedValue } from './protocol';

export const labelOf = (spec: ElementSpec): string =>
  canvasLabel(typeOf(catalogue, spec), { ...spec.params, name: spec.name });

/** A node as it comes from the palette. */
export const standIn = (type: string, params: RawValues = {}): ElementSpec => ({
  id: `assumed ${type}`,
  type,
  name: '',
  params: { version: NODE_VERSION, ...params },
  outputs: [],
});

/** A copy whose only wire leads from its first output to this element, if one is given. */
export const wiredTo = (spec: ElementSpec, target?: ElementSpec): ElementSpec => ({
  ...spec,
  outputs: target ? [{ elements: [target.id], outside: false }] : [],
});

export const carries = (spec: ElementSpec, kind: WireKind): boolean =>
  portsOf(typeOf(catalogue, spec), spec.params).outputs[0]?.carries === kind;

function checkKnown(spec: ElementSpec): void {
  const faulty = readParams(typeOf(catalogue, spec), spec.params).find(
    ({ name, inUse, problem }) => problem !== undefined || (inUse && isVariable(spec.params[name])),
  );
  if (!faulty) return;
  const cause = isVariable(spec.params[faulty.name]) ? 'is a variable, which is known only at deploy' : 'is not valid';
  throw new InputError(`${faulty.param.label} of "${labelOf(spec)}" ${cause}`);
}

/** The node whose form is open, among the others of its simulation. It gathers what is derived for it. */
export class Subject {
  private readonly values: DerivedValue[] = [];
  private readonly doubts = new Set<string>();
  private readonly notes = new Set<string>();

  constructor(
    readonly spec: ElementSpec,
    readonly elements: readonly ElementSpec[],
    readonly settings: ElementSpec,
    readonly inputs: Inputs,
  ) {}

  get derived(): Derived {
    return { values: this.values, doubts: [...this.doubts], notes: [...this.notes] };
  }

  show(label: string, text: string, detail?: string): void {
    this.values.push({ label, text, detail });
  }

  doubt(text: string): void {
    this.doubts.add(text);
  }

  note(text: string): void {
    this.notes.add(text);
  }

  /** `declaration` is a node's type, or the variant that it has chosen. */
  read<P extends Params>(declaration: Parameterised & { params: P }, spec = this.spec): Values<P> {
    checkKnown(spec);
    return readValues(declaration, spec.params);
  }

  targetsOf({ outputs }: ElementSpec): ElementSpec[] {
    return this.elements.filter(({ id }) => outputs[0]?.elements.includes(id));
  }

  sourcesOf({ id }: ElementSpec): ElementSpec[] {
    return this.elements.filter(({ outputs }) => outputs[0]?.elements.includes(id));
  }

  /** Builds some of the nodes as a run would, and stops at time 0. Give it none that writes, sends or runs a program. */
  async build(elements: readonly ElementSpec[], seed?: number): Promise<Simulation> {
    elements.forEach(checkKnown);
    let built: Simulation | undefined;
    await runScenario(
      { settings: defaultSettings(this.settings.id), elements },
      { until: 0, seed, inputs: this.inputs, onBuilt: (simulation) => (built = simulation), onWarning() {} },
    );
    return built!;
  }
}
