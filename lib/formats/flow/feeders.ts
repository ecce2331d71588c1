import { groupBy } from '../../kernel/group-by';
import type { SavedNode } from './flow-file';
import { isPackType, onlyPassesOn, type FlowGraph, type FlowNode } from './graph';
import { actsForReal } from './node-types';
import { startedNodes } from './saved-nodes';
import type { FlowSimulation } from './simulations';

/** The ordinary nodes around a simulation, by whether its results depend on them. */
export interface Feeders {
  /** Those that turn its own msgs, or those of the flow's timers, into input for its models. */
  readonly needed: readonly FlowNode[];
  /** Those that bring it input from the world outside, at no simulated time that could be repeated. */
  readonly listening: readonly FlowNode[];
  /** Those that only take its msgs to the world outside. */
  readonly acting: readonly FlowNode[];
}

type Step = (id: string) => readonly string[];

const WATCHES_OTHERS = /^(catch|status|complete)$/;
const SCOPES = ['flow', 'global'] as const;

function reachedFrom(ids: Iterable<string>, step: Step): Set<string> {
  const reached = new Set(ids);
  for (const id of reached) for (const next of step(id)) reached.add(next);
  return reached;
}

function startsByItself({ type, once, repeat, crontab, initialize }: SavedNode): boolean {
  if (type === 'inject') return Boolean(once || repeat || crontab);
  return type === 'function' && typeof initialize === 'string' && initialize.replace(/\/\/.*/g, '').trim() !== '';
}

const readsContext = (node: SavedNode, scope: string): boolean =>
  new RegExp(String.raw`(\b|\\[nt])${scope}(\b|Context)`).test(JSON.stringify(node));

function writesContext({ type, func, initialize, rules, fieldType }: SavedNode, scope: string): boolean {
  if (type === 'function')
    return new RegExp(String.raw`\b${scope}\s*\.\s*set\b`).test(`${String(func)} ${String(initialize)}`);
  return type === 'change' ? new RegExp(`"(pt|tot)":"${scope}"`).test(JSON.stringify(rules)) : fieldType === scope;
}

/** The ways that msgs take among ordinary nodes: along wires, and to the link in of a link call and back. */
class Paths {
  readonly next: Step;
  readonly before: Step;

  constructor(graph: FlowGraph, nodes: ReadonlyMap<string, SavedNode>) {
    const next = new Map([...nodes.keys()].map((id) => [id, graph.find(id)!.wires.flat()]));
    const linkIns = [...nodes].flatMap(([id, { type }]) => (type === 'link in' ? id : []));
    const isReturn = (id: string): boolean =>
      nodes.get(id)?.['type'] === 'link out' && nodes.get(id)!['mode'] === 'return';
    const calls = [...nodes].filter(([, { type }]) => type === 'link call');
    const edges = calls.flatMap(([id, { links, linkType }]) => {
      const named = linkIns.filter((each) => linkType === 'dynamic' || [links].flat().includes(nodes.get(each)!['id']));
      const returns = [...reachedFrom(named, (each) => next.get(each) ?? [])].filter(isReturn);
      return [...named.map((each) => [id, each] as const), ...returns.map((each) => [each, id] as const)];
    });
    for (const [from, to] of edges) next.get(from)!.push(to);
    const wires = groupBy(
      [...next].flatMap(([from, targets]) => targets.map((to) => ({ from, to }))),
      ({ to }) => to,
    );
    this.next = (id) => (next.get(id) ?? []).filter((each) => nodes.has(each));
    this.before = (id) => (wires.get(id) ?? []).map(({ from }) => from);
  }
}

export function feedersOf({ outlets }: FlowSimulation, graph: FlowGraph, saved: readonly SavedNode[]): Feeders {
  const nodes = new Map(
    [...startedNodes(saved)].filter(([id, { type }]) => graph.find(id) && !isPackType(String(type))),
  );
  const paths = new Paths(graph, nodes);
  const typeOf = (id: string): string => graph.find(id)?.type ?? '';
  const own = [...outlets.keys()].filter((id) => typeOf(id) !== 'wsn-sweep');
  const wired = own.flatMap((id) => graph.find(id)?.wires.flat() ?? []).filter((id) => nodes.has(id));
  // What steers a control or a sweep is meant for the run on the canvas.
  const feeding = reachedFrom(own.filter((id) => typeOf(id) !== 'wsn-control').flatMap(paths.before), paths.before);
  const live = reachedFrom(
    [...wired, ...[...nodes].flatMap(([id, node]) => (startsByItself(node) ? id : []))],
    paths.next,
  );
  const working = (ids: Iterable<string>): FlowNode[] =>
    [...ids].map((id) => graph.find(id)!).filter((node) => !onlyPassesOn(node));
  const needed = new Set([...feeding].filter((id) => live.has(id)));
  if (working(needed).length > 0) {
    const watchers = [...feeding].filter((id) => WATCHES_OTHERS.test(typeOf(id)));
    for (const id of reachedFrom(watchers, paths.next)) if (feeding.has(id)) needed.add(id);
    // A node also feeds those that read what it puts into the context. The set grows as it is read.
    for (const reader of needed)
      for (const scope of SCOPES.filter((each) => readsContext(nodes.get(reader)!, each))) {
        const shares = (id: string): boolean => scope === 'global' || graph.find(id)!.tab === graph.find(reader)!.tab;
        const writers = [...live].filter((id) => !needed.has(id) && shares(id) && writesContext(nodes.get(id)!, scope));
        const tabs = new Set([...own, reader].map((id) => graph.find(id)?.tab));
        for (const id of reachedFrom(
          writers.filter((each) => tabs.has(graph.find(each)!.tab)),
          paths.before,
        ))
          if (live.has(id)) needed.add(id);
      }
  }
  const outside = (ids: Iterable<string>): FlowNode[] =>
    working(ids).filter(({ id, type }) => !needed.has(id) && actsForReal(type));
  return {
    needed: working(needed).length > 0 ? [...needed].map((id) => graph.find(id)!) : [],
    listening: outside(feeding),
    acting: outside(reachedFrom(wired, paths.next)),
  };
}
