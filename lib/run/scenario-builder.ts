import { compare } from '../formats/text/order';
import { InputError, onBehalfOf } from '../kernel/errors';
import { catalogue as builtIn, type BuiltInElement } from '../models/catalogue';
import { portsOf, type Catalogue, type ElementType, type OutputPort, type Ports } from '../scenario/element';
import type { GivenParams, GivenValues, NodeReference } from '../scenario/given-values';
import { inRunOrder } from '../scenario/order';
import type { RawValues } from '../scenario/params';
import { isRecord, paramNames, quoted, readParams } from '../scenario/read-params';
import { ownerOf, type ElementSpec, type Scenario } from '../scenario/scenario';
import { defaultSettings, simElement } from '../scenario/settings';
import { validate } from '../scenario/validate';
import { carriesMessages } from '../scenario/wiring';

/** A node of a scenario that is being built. Its name is also its id. Outputs count from 0. */
export class ScenarioNode implements NodeReference {
  readonly type: string;
  private readonly ports: Ports;
  private readonly outputs: { readonly elements: Set<string>; outside: boolean }[];

  constructor(
    readonly id: string,
    element: ElementType,
    private readonly params: RawValues,
    private readonly siblings: ReadonlyMap<string, ScenarioNode>,
  ) {
    this.type = element.type;
    this.ports = portsOf(element, params);
    this.outputs = this.ports.outputs.map(() => ({ elements: new Set(), outside: false }));
  }

  /** Wires it to a node, by default from the first output that fits. Returns that node, so that calls chain. */
  to(target: ScenarioNode, output?: number): ScenarioNode {
    if (this.siblings.get(target?.id) !== target || !target)
      throw new InputError(`${this.label}: it can be wired only to a node that the same builder has added`);
    const accepts = target.ports.input?.accepts ?? [];
    const fits = (port: OutputPort): boolean =>
      accepts.includes(port.carries) || (carriesMessages(port) && accepts.includes('messages'));
    this.output(output ?? this.firstOutput(fits)).elements.add(target.id);
    return target;
  }

  /** Wires it to the run's `messages`, by default from the first output that carries msgs. */
  toMessages(output = this.firstOutput(carriesMessages)): this {
    this.output(output).outside = true;
    return this;
  }

  /** `order` has the ids of all nodes, in the scenario's order. */
  toSpec(order: readonly string[]): ElementSpec {
    const { id, type, params } = this;
    const outputs = this.outputs.map(({ elements, outside }) => ({
      elements: order.filter((other) => elements.has(other)),
      outside,
    }));
    return { id, type, name: id, params, outputs };
  }

  private get label(): string {
    return ownerOf({ id: this.id, name: this.id, type: this.type }).label;
  }

  /** If none fits, validation says what the first one may be wired to. */
  private firstOutput(fits: (port: OutputPort) => boolean): number {
    return Math.max(0, this.ports.outputs.findIndex(fits));
  }

  private output(index: number): ScenarioNode['outputs'][number] {
    if (this.ports.outputs.at(-1)?.repeats && index === this.outputs.length)
      this.outputs.push({ elements: new Set(), outside: false });
    const wires = this.outputs[index];
    if (this.outputs.length === 0) throw new InputError(`${this.label}: it has no outputs; wire other nodes to it`);
    if (!wires)
      throw new InputError(`${this.label}: it has no output ${index}; it has ${this.outputs.length}, counted from 0`);
    return wires;
  }
}

function paramsOf(element: ElementType, name: string, values: RawValues, version: number): RawValues {
  const known = paramNames(element);
  return onBehalfOf(ownerOf({ id: name, name, type: element.type }), () => {
    const entries = Object.entries(values).map(([key, value]) => {
      if (!known.includes(key))
        throw new InputError(`there is no parameter ${quoted(key)}; it has ${known.join(', ')}`);
      if (element.params[key]?.kind !== 'config' || value === undefined) return [key, value] as const;
      if (!isRecord(value)) throw new InputError(`${key}: give the node that builder.add returned`);
      return [key, value['id']] as const;
    });
    const params = { version, ...Object.fromEntries(entries) };
    checkAllInUse(element, params);
    return params;
  });
}

/** A flow keeps the values of choices that are not selected. In code such a value is a mistake. */
function checkAllInUse(element: ElementType, params: RawValues): void {
  const readings = readParams(element, params);
  if (readings.some(({ problem }) => problem !== undefined)) return;
  const inUse = new Set(readings.filter((reading) => reading.inUse).map(({ name }) => name));
  const unused = Object.keys(params).find((key) => key !== 'version' && params[key] !== undefined && !inUse.has(key));
  if (unused === undefined) return;
  const { when = {}, needs } = readings.find(({ name }) => name === unused)?.param ?? {};
  const deciding = [...Object.keys(when), ...(needs ? [needs] : [])];
  throw new InputError(`${unused}: it has no effect with this ${deciding.join(' and ') || element.variants?.selector}`);
}

/** Builds a scenario in code. The compiler checks node types, parameter names and choices against the catalogue. */
export class ScenarioBuilder<E extends ElementType = BuiltInElement> {
  private readonly catalogue: Catalogue;
  private readonly settings: ElementSpec;
  private readonly version: number;
  private readonly nodes = new Map<string, ScenarioNode>();

  /** The settings are the parameters of `wsn-sim`. `version` decides the nodes' defaults, and stays 2 in later releases. */
  constructor(
    { version = 2, ...settings }: GivenParams<typeof simElement.params> & { readonly version?: 1 | 2 } = {},
    catalogue?: Catalogue<E>,
  ) {
    this.version = version;
    this.catalogue = catalogue ?? builtIn;
    this.settings = { ...defaultSettings('sim'), params: paramsOf(simElement, 'sim', settings, version) };
  }

  add<Type extends Exclude<E['type'], typeof simElement.type>>(
    type: Type,
    name: string,
    values?: NoInfer<GivenValues<Extract<E, { type: Type }>>>,
  ): ScenarioNode;
  add(type: string, name: string, values: RawValues = {}): ScenarioNode {
    const elements = this.catalogue.elements.filter((each) => each.type !== simElement.type);
    const element = elements.find((each) => each.type === type);
    if (!element)
      throw new InputError(
        `there is no node type ${type} to add; there are ${elements.map((each) => each.type).join(', ')}`,
      );
    if (typeof name !== 'string' || name === '') throw new InputError(`a ${type} needs a name, as the second argument`);
    if (this.nodes.has(name) || name === this.settings.id)
      throw new InputError(`the node name ${quoted(name)} is taken`);
    const node = new ScenarioNode(name, element, paramsOf(element, name, values, this.version), this.nodes);
    this.nodes.set(name, node);
    return node;
  }

  /** Checks the values and the wires. The same nodes in a flow give the same run. */
  build(): { readonly scenario: Scenario; readonly catalogue: Catalogue } {
    const { settings, catalogue } = this;
    const nodes = [...this.nodes.values()].toSorted((a, b) => compare(a.type, b.type) || compare(a.id, b.id));
    const order = nodes.map(({ id }) => id);
    const byName = nodes.map((node) => node.toSpec(order));
    const scenario = { settings, elements: inRunOrder(byName, catalogue) };
    validate(scenario, catalogue);
    return { scenario, catalogue };
  }
}
