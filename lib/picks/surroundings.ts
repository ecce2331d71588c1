import { AddressPlan, type AddressRequest } from '../models/world/placement/address-plan';
import { readPlaces } from '../models/world/placement/listed-places';
import type { ElementDeclaration, MetricFacts } from '../scenario/element';
import { nodeTitles, titleText, type NodeTitle } from '../scenario/node-titles';
import { findElement } from '../scenario/overrides';
import { quoted, readValues } from '../scenario/read-params';
import { isGeneratedId, ownerOf, type ElementSpec, type Scenario } from '../scenario/scenario';
import type { NamesInCode } from '../scenario/script-metrics';
import { versionOf } from '../scenario/versions';
import type { NamedSimulation } from './simulations';

/** The catalogue as plain data, which is all that the editor has of it. */
export interface Declarations {
  readonly elements: readonly ElementDeclaration[];
  readonly metrics: readonly MetricFacts[];
  /** What the code of each of these scripts names. Undefined while that is not known. */
  scriptNames?(scripts: readonly ElementSpec[]): readonly NamesInCode[] | undefined;
}

export interface PlannedMote {
  readonly address: number;
  readonly node: ElementSpec;
}

/** Such a name would be taken for an address, a list, a variable or the end of `NAME.PARAM=`. */
const MISREAD = /^(\d+|0x[\da-f]+|\$\{.*\})$|^\s|\s$|[,=]/i;

/** The simulation around a node, as far as it is known before it is built. */
export class Surroundings {
  readonly specs: readonly ElementSpec[];

  /** By id and by name, so that listing every node does not search them all for each. */
  private readonly candidates = new Map<string, ElementSpec[]>();
  private titles: ReadonlyMap<string, NodeTitle> | undefined;
  private planned: { readonly motes: readonly PlannedMote[] | undefined } | undefined;

  /** `hasAllWires` is false if some go through subflows, where only Node-RED can follow them. */
  constructor(
    readonly scenario: Scenario,
    readonly declarations: Declarations,
    readonly hasAllWires = true,
    /** All the simulations of the whole flow, this one too. */
    readonly allSimulations: readonly NamedSimulation[] = [],
  ) {
    const isKnown = (spec: ElementSpec): boolean => declarations.elements.some(({ type }) => type === spec.type);
    this.specs = [scenario.settings, ...scenario.elements].filter(isKnown);
    for (const spec of this.specs.slice(1))
      for (const key of new Set([spec.id, spec.name]))
        if (!this.candidates.get(key)?.push(spec)) this.candidates.set(key, [spec]);
  }

  /** Undefined if they depend on a file or a variable, or if a node is at fault. */
  get motes(): readonly PlannedMote[] | undefined {
    return (this.planned ??= { motes: this.planMotes() }).motes;
  }

  typeOf(spec: ElementSpec): ElementDeclaration {
    return this.declarations.elements.find(({ type }) => type === spec.type)!;
  }

  titleOf(spec: ElementSpec): string {
    this.titles ??= nodeTitles(this.specs, (each) => this.typeOf(each));
    return titleText(this.titles.get(spec.id)!);
  }

  /** The node that a run would take this name or id for. */
  find(reference: string): ElementSpec | undefined {
    try {
      const elements = this.candidates.get(reference) ?? [];
      return reference === '' ? undefined : findElement({ ...this.scenario, elements }, reference);
    } catch {
      return undefined;
    }
  }

  whyNotFound(reference: string): string {
    if (this.specs.filter(({ name }) => name === reference).length > 1)
      return `several nodes are named ${quoted(reference)}; pick one of them`;
    return isGeneratedId(reference)
      ? 'the node that was picked is no longer in this simulation; pick another'
      : `no node is named ${quoted(reference)} in this simulation; pick another`;
  }

  /** What a pick stores: the node's name, which a copy of the flow keeps, or its id if the name would not do. */
  referenceTo(spec: ElementSpec, reserved: readonly string[] = []): string {
    const names = spec === this.scenario.settings ? ['sim', spec.name] : [spec.name];
    return names.find((name) => !MISREAD.test(name) && !reserved.includes(name) && this.find(name) === spec) ?? spec.id;
  }

  wiredFrom({ outputs }: ElementSpec, output?: number): ElementSpec[] {
    const ids = outputs.flatMap(({ elements }, index) => (index === (output ?? index) ? elements : []));
    return this.specs.filter(({ id }) => ids.includes(id));
  }

  wiredInto({ id }: ElementSpec): ElementSpec[] {
    return this.specs.filter(({ outputs }) => outputs.some(({ elements }) => elements.includes(id)));
  }

  private planMotes(): PlannedMote[] | undefined {
    const nodes = this.specs.filter(({ type }) => type === 'wsn-node');
    try {
      const requests = nodes.map((spec) => this.requestOf(spec));
      if (!requests.every((request) => request !== undefined)) return undefined;
      const { addresses } = new AddressPlan(requests);
      return nodes
        .flatMap((node, index) => addresses.get(requests[index]!)!.map((address) => ({ address, node })))
        .toSorted((a, b) => a.address - b.address);
    } catch {
      return undefined;
    }
  }

  private requestOf(spec: ElementSpec): AddressRequest | undefined {
    const { positions, placement, places, role, count, address } = readValues(this.typeOf(spec), spec.params);
    if (positions !== '') return undefined;
    return {
      kind: { owner: ownerOf(spec), role: role === 'sink' ? 'sink' : 'sensor' },
      version: versionOf(spec.params),
      layout: { count: Number(count) },
      firstAddress: typeof address === 'number' ? address : undefined,
      rows: placement === 'listed' && typeof places === 'string' ? readPlaces(places) : undefined,
      warn() {},
    };
  }
}
