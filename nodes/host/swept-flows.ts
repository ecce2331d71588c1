import type { NodeAPI } from 'node-red';
import { feedersOf, type Feeders } from '../../lib/formats/flow/feeders';
import { flowExtract } from '../../lib/formats/flow/flow-extract';
import type { SavedNode } from '../../lib/formats/flow/flow-file';
import { onlyPassesOn, type FlowGraph, type FlowNode } from '../../lib/formats/flow/graph';
import { actsForReal } from '../../lib/formats/flow/node-types';
import type { FlowSimulation } from '../../lib/formats/flow/simulations';
import type { NamedSimulation } from '../../lib/picks/simulations';
import { isRecord } from '../../lib/scenario/read-params';
import type { Installation } from '../../lib/sweep/installation';
import { digestOf, type SweepTarget } from '../../lib/sweep/job';
import { inputFolders } from './folders';
import { globalContextFor, installationOf } from './installation';

const MAX_NAMED = 8;

/** All that Node-RED runs, as of one deploy. */
export interface Deployment {
  readonly saved: readonly SavedNode[];
  readonly graph: FlowGraph;
  readonly simulations: readonly FlowSimulation[];
}

/** The simulations of a sweep node, cut out of the deployed flows so that another process can run them. */
export interface SweptFlows {
  readonly subjects: readonly SweepTarget[];
  readonly installation: Installation;
  /** Which ordinary nodes run, which do not, and what they must do without. */
  readonly notices: readonly string[];
}

function named(nodes: readonly FlowNode[]): string {
  const names = [...new Set(nodes.map(({ name, type }) => (name === '' ? type : `${name} (${type})`)))];
  return [
    ...names.slice(0, MAX_NAMED),
    ...(names.length > MAX_NAMED ? [`and ${names.length - MAX_NAMED} more`] : []),
  ].join(', ');
}

function noticesOf(all: readonly Feeders[]): string[] {
  const needed = all.flatMap((each) => each.needed).filter((node) => !onlyPassesOn(node));
  const lists: [string, FlowNode[]][] = [
    ['these ordinary nodes feed the simulation, so each run has its own copy of them, with an empty context', needed],
    ['of those, these may act for real in every run', needed.filter(({ type }) => actsForReal(type))],
    [
      'input from outside cannot be repeated, so the runs are made without these nodes',
      all.flatMap((each) => each.listening),
    ],
    [
      'these nodes feed nothing back, and get no msgs from the runs',
      needed.length > 0 ? all.flatMap((each) => each.acting) : [],
    ],
  ];
  return lists.flatMap(([text, nodes]) => (nodes.length > 0 ? `${text}: ${named(nodes)}` : []));
}

export function sweptFlows(
  red: NodeAPI,
  title: string,
  flows: readonly NamedSimulation[],
  { saved, graph }: Deployment,
): SweptFlows {
  const folders = inputFolders(red);
  const feeders = flows.map(({ simulation }) => feedersOf(simulation, graph, saved));
  const extracts = flows.map(({ simulation: { scenario } }, index) =>
    flowExtract(
      saved,
      graph,
      [scenario.settings, ...scenario.elements, ...feeders[index]!.needed].map(({ id }) => id),
    ),
  );
  const running = extracts.map((nodes, index) => (feeders[index]!.needed.length > 0 ? nodes : []));
  const { lacking, ...globalContext } = globalContextFor(red, running.flat());
  const withCredentials = running.flat().filter(({ id }) => {
    const credentials: unknown = red.nodes.getCredentials(String(id));
    return isRecord(credentials) && Object.values(credentials).some(Boolean);
  });
  const subjects = flows.map(({ title: name, simulation: { scenario } }, index): SweepTarget => {
    const { values, modules } = globalContextFor(red, running[index]!);
    const keys = Object.keys({ ...values, ...modules });
    const canvas = {
      saved: extracts[index]!,
      hasFeeders: running[index]!.length > 0,
      globalContext: keys.length > 0 ? { keys, digest: digestOf(values) } : undefined,
    };
    return { file: title, name, scenario, canvas, cwd: folders[0]!, folders, args: [], set: [] };
  });
  const lacks: [string, readonly string[]][] = [
    [
      'credentials stay in Node-RED, so the runs lack those of',
      withCredentials.map(({ name, label, type }) => String(name || label || type)),
    ],
    ['only plain data and modules can be copied from functionGlobalContext, so the runs lack', lacking],
  ];
  return {
    subjects,
    installation: { ...installationOf(red), globalContext },
    notices: [
      ...noticesOf(feeders),
      ...lacks.flatMap(([text, names]) => (names.length > 0 ? `${text} ${names.join(', ')}` : [])),
    ],
  };
}
