import { ElementError } from '../../kernel/errors';
import type { Catalogue, ElementType } from '../../scenario/element';
import { inRunOrder } from '../../scenario/order';
import type { RawValues } from '../../scenario/params';
import { isBlank, paramNames, quoted, readParams } from '../../scenario/read-params';
import { ownerOf, type ElementSpec, type Scenario } from '../../scenario/scenario';
import { defaultSettings, simElement } from '../../scenario/settings';
import { compare } from '../text/order';
import { isPackType, resolveWires, type FlowGraph, type FlowNode } from './graph';

/** One of the simulations in a flow. */
export interface FlowSimulation {
  /** That of its settings, with its first tab if other tabs run by themselves on the same settings. */
  readonly id: string;
  readonly scenario: Scenario;
  /** For each element and output, the ordinary nodes wired there. */
  readonly outlets: ReadonlyMap<string, readonly (readonly FlowNode[])[]>;
  /** Why it cannot be told which `wsn-sim` the nodes belong to. */
  readonly faults: readonly ElementError[];
}

/** The editor saves `_ADD_` for "none" in some versions. */
function configId({ properties }: FlowNode, name: string): string {
  const id = properties[name];
  return typeof id === 'string' && id !== '_ADD_' ? id : '';
}

const simsNamedBy = (nodes: readonly FlowNode[]): string[] => [
  ...new Set(nodes.map((node) => configId(node, 'sim')).filter(Boolean)),
];
const comparePlaces = ({ place: a }: FlowNode, { place: b }: FlowNode): number =>
  a.map((value, index) => value - (b[index] ?? value)).find(Boolean) ?? a.length - b.length;

/** A number in a flow may have been typed, as much as a text was. Only a text is doubted when the run is built. */
function doubtedAsText(type: ElementType, params: RawValues): RawValues {
  if (!Object.entries(params).some(([name, raw]) => typeof raw === 'number' && name !== 'version')) return {};
  const doubted = readParams(type, params).filter(({ doubt }) => doubt !== undefined);
  return Object.fromEntries(doubted.map(({ name }) => [name, String(params[name])]));
}

/** For each tab, all the tabs that these groups join it to by link nodes, itself included. */
function joinedTabs(groups: readonly FlowNode[][]): Map<string, Set<string>> {
  const joined = new Map<string, Set<string>>();
  for (const group of groups) {
    const known = new Set(group.map(({ tab }) => joined.get(tab) ?? new Set([tab])));
    const tabs = known.size === 1 ? [...known][0]! : new Set([...known].flatMap((each) => [...each]));
    for (const tab of tabs) joined.set(tab, tabs);
  }
  return joined;
}

/** Loose nodes, such as a control or a probe, can only mean the network of the simulation that they name. */
const isNetwork = (group: readonly FlowNode[]): boolean =>
  group.length > 1 || group[0]!.type === 'wsn-node' || group[0]!.type === 'wsn-array';

class FlowReader {
  private readonly types: ReadonlyMap<string, ElementType>;
  private readonly wired: readonly FlowNode[];
  private readonly targets: ReadonlyMap<string, FlowNode[][]>;

  constructor(
    private readonly graph: FlowGraph,
    private readonly catalogue: Catalogue,
  ) {
    this.types = new Map(catalogue.elements.map((type) => [type.type, type]));
    this.wired = graph.packNodes.filter(({ type }) => !this.types.get(type)?.isConfig);
    this.targets = new Map(this.wired.map(({ id, wires }) => [id, wires.map((ids) => resolveWires(graph, ids))]));
  }

  /** A wired group that names no `wsn-sim` joins the one its tab uses, or else the tab's implicit simulation. */
  simulations(): FlowSimulation[] {
    const members = new Map<string, FlowNode[][]>();
    const groups = this.wiredGroups();
    const joined = joinedTabs(groups.filter((group) => simsNamedBy(group).length === 0));
    const named = groups.filter((group) => simsNamedBy(group).length > 0);
    const keys = new Map<Set<string>, string>();
    for (const tabs of new Set(joined.values())) {
      const sims = simsNamedBy(named.filter((group) => group.some(({ tab }) => tabs.has(tab))).flat());
      keys.set(tabs, sims.length === 1 ? sims[0]! : `tab ${[...tabs].toSorted()[0]}`);
    }
    for (const group of groups) {
      const key = simsNamedBy(group).toSorted().join(' ') || keys.get(joined.get(group[0]!.tab)!)!;
      if (!members.has(key)) members.set(key, []);
      members.get(key)!.push(group);
    }
    return [...members].flatMap(([key, ofKey]) => this.byTabs(key, ofKey));
  }

  /** The networks of tabs that share a `wsn-sim` run as one only if it says so, or is of version 1. */
  private byTabs(key: string, groups: readonly FlowNode[][]): FlowSimulation[] {
    const whole = this.simulationOf(key, groups.flat());
    const { settings } = whole.scenario;
    const parts = [...new Set(joinedTabs(groups).values())];
    const networks = parts.filter((tabs) => groups.some((group) => isNetwork(group) && tabs.has(group[0]!.tab)));
    if (networks.length <= 1 || whole.faults.length > 0) return [whole];
    if (readParams(simElement, settings.params).find(({ name }) => name === 'tabs')!.value === 'separate')
      return parts.map((tabs) => {
        const nodes = groups.flat().filter(({ tab }) => tabs.has(tab));
        return { ...this.simulationOf(key, nodes), id: `${key} ${[...tabs].toSorted()[0]}` };
      });
    if (!isBlank(settings.params['tabs'])) return [whole];
    const titles = parts.flatMap((tabs) => [...tabs]).map((tab) => quoted(this.graph.titleOf(tab) || tab));
    const text =
      `${titles.length} tabs run as one simulation, with one set of results: ${titles.join(', ')}. ` +
      'In their wsn-sim, choose under Other tabs whether they run by themselves or join it';
    const findings = [{ owner: ownerOf(settings), code: 'shared-simulation', text } as const];
    return [{ ...whole, scenario: { ...whole.scenario, findings } }];
  }

  private wiredGroups(): FlowNode[][] {
    const neighbours = new Map(this.wired.map(({ id }): [string, string[]] => [id, []]));
    for (const [id, outputs] of this.targets) {
      for (const target of outputs.flat().filter((node) => neighbours.has(node.id))) {
        neighbours.get(id)!.push(target.id);
        neighbours.get(target.id)!.push(id);
      }
    }
    const ungrouped = new Map(this.wired.map((node) => [node.id, node]));
    const groups: FlowNode[][] = [];
    for (const first of ungrouped.keys()) {
      const ids = new Set([first]);
      for (const id of ids) for (const neighbour of neighbours.get(id)!) ids.add(neighbour);
      groups.push([...ids].map((id) => ungrouped.get(id)!));
      for (const id of ids) ungrouped.delete(id);
    }
    return groups;
  }

  private simulationOf(key: string, nodes: readonly FlowNode[]): FlowSimulation {
    const sims = simsNamedBy(nodes);
    const sim = this.graph.packNodes.find(({ id, type }) => id === key && type === simElement.type);
    const reason =
      sims.length > 1
        ? 'sim: nodes that are wired together name different simulations; choose the same one, or none, on each'
        : 'sim: the wsn-sim that it names is missing or disabled';
    const faults = sim
      ? []
      : nodes.filter((node) => configId(node, 'sim') !== '').map((node) => new ElementError(ownerOf(node), reason));
    const ordinary = (id: string): FlowNode[][] =>
      this.targets.get(id)!.map((targets) => targets.filter(({ type }) => !isPackType(type)));
    return {
      id: key,
      scenario: {
        settings: sim ? this.specOf(sim, new Map()) : defaultSettings(key),
        elements: this.specsOf([...nodes, ...this.configsOf(nodes)]),
      },
      outlets: new Map(nodes.map(({ id }) => [id, ordinary(id)])),
      faults,
    };
  }

  private configsOf(nodes: readonly FlowNode[]): FlowNode[] {
    const named = new Set(nodes.flatMap((node) => this.configNames(node).map((name) => configId(node, name))));
    return this.graph.packNodes.filter(({ id, type }) => named.has(id) && this.types.get(type)?.isConfig);
  }

  private configNames({ type }: FlowNode): string[] {
    return Object.entries(this.types.get(type)?.params ?? {}).flatMap(([name, { kind }]) =>
      kind === 'config' ? [name] : [],
    );
  }

  /** The order decides ties in the run, so it must survive an import, which changes ids and the order in the file. */
  private specsOf(nodes: readonly FlowNode[]): readonly ElementSpec[] {
    // Names and places count for nodes of version 1 only.
    const sorted = nodes.toSorted(
      (a, b) => compare(a.type, b.type) || compare(a.name, b.name) || comparePlaces(a, b) || compare(a.id, b.id),
    );
    const ranks = new Map(sorted.map(({ id }, rank) => [id, rank]));
    const specs = sorted.map((node) => this.specOf(node, ranks));
    return inRunOrder(specs, this.catalogue);
  }

  private specOf(node: FlowNode, ranks: ReadonlyMap<string, number>): ElementSpec {
    const { id, type, name, properties } = node;
    const declared = this.types.get(type);
    const configs = this.configNames(node);
    // The run's catalogue may add the variant that this one lacks, and then needs that variant's parameters.
    const { selector = '', list = [] } = declared?.variants ?? {};
    const isForeign = Boolean(properties[selector]) && !list.some((variant) => variant.name === properties[selector]);
    const names = (isForeign ? Object.keys(properties) : ['version', ...(declared ? paramNames(declared) : [])]).filter(
      (each) => properties[each] !== undefined,
    );
    const outputs = (this.targets.get(id) ?? []).map((targets) => ({
      elements: targets
        .map((target) => target.id)
        .filter((target) => ranks.has(target))
        .toSorted((a, b) => ranks.get(a)! - ranks.get(b)!),
      outside: targets.some((target) => !isPackType(target.type)),
    }));
    const params = Object.fromEntries(
      names.map((each) => [each, configs.includes(each) ? configId(node, each) : properties[each]]),
    );
    return { id, type, name, params: { ...params, ...(declared && doubtedAsText(declared, params)) }, outputs };
  }
}

export function simulationsIn(graph: FlowGraph, catalogue: Catalogue): FlowSimulation[] {
  return new FlowReader(graph, catalogue).simulations();
}
