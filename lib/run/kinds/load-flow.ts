import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { from, type Observable } from 'rxjs';
import { folderOf, readUserFile, type Disk } from '../../formats/disk/files';
import { graphOfSaved, needsExpansion, parseFlow, type SavedNode } from '../../formats/flow/flow-file';
import { isPackType, type FlowGraph, type FlowNode } from '../../formats/flow/graph';
import { simulationsIn, type FlowSimulation } from '../../formats/flow/simulations';
import { decodeText } from '../../formats/text/decode';
import { InputError } from '../../kernel/errors';
import { catalogue as builtIn } from '../../models/catalogue';
import type { Catalogue } from '../../scenario/element';
import { quoted } from '../../scenario/read-params';
import type { Scenario } from '../../scenario/scenario';
import { ScenarioError } from '../../scenario/validate';
import type { Warning } from '../../observe/findings';
import { withOverrides, type Overrides } from '../../scenario/adjust';

export interface LoadedFlow extends FlowSimulation {
  readonly catalogue: Catalogue;
  readonly saved: readonly SavedNode[];
  readonly graph: FlowGraph;
  readonly ordinaryNodes: readonly FlowNode[];
  /** About overrides that change nothing. The run passes them on. */
  readonly warnings: Observable<Warning>;
}

export interface LoadOptions {
  /** Picks one of several simulations, by the name or id of its `wsn-sim` or its tab. */
  readonly sim?: string | undefined;
  readonly catalogue?: Catalogue | undefined;
  readonly overrides?: Overrides | undefined;
  readonly disk?: Disk | undefined;
  /** Gives the graph of a flow with subflows or environment variables. */
  readonly expand?: (nodes: readonly SavedNode[]) => Promise<FlowGraph>;
}

/** Where each node lies on the canvas, as x and y. */
export const canvasOf =
  (flow: LoadedFlow | undefined) =>
  (id: string): readonly [number, number] => {
    const [y = 0, x = 0] = flow?.graph.find(id)?.place ?? [];
    return [x, y];
  };

function namesOf(
  { scenario: { settings, elements } }: FlowSimulation,
  saved: readonly SavedNode[],
  graph: FlowGraph,
): string[] {
  const tab = saved.find((node) => node['id'] === elements.map(({ id }) => graph.find(id)?.tab).find(Boolean));
  return [tab?.['label'], settings.name, settings.id, tab?.['id']].filter(
    (name): name is string => typeof name === 'string' && name !== '',
  );
}

const ordinaryNodesIn = (saved: readonly SavedNode[], graph: FlowGraph): FlowNode[] =>
  saved.flatMap((node) => graph.find(String(node['id'])) ?? []).filter(({ type }) => !isPackType(type));

/** The flow around a scenario that a running Node-RED has read from these same nodes. */
export async function flowAround(
  scenario: Scenario,
  saved: readonly SavedNode[],
  expand: NonNullable<LoadOptions['expand']>,
): Promise<LoadedFlow> {
  const graph = needsExpansion(saved) ? await expand(saved) : graphOfSaved(saved);
  const outlets = new Map(simulationsIn(graph, builtIn).flatMap((each) => [...each.outlets]));
  const ordinaryNodes = ordinaryNodesIn(saved, graph);
  return {
    id: scenario.settings.id,
    scenario,
    outlets,
    faults: [],
    catalogue: builtIn,
    saved,
    graph,
    ordinaryNodes,
    warnings: from([]),
  };
}

async function readFlow(
  file: string,
  { expand, disk, catalogue = builtIn }: LoadOptions,
): Promise<{ saved: SavedNode[]; graph: FlowGraph; all: FlowSimulation[] }> {
  const saved = parseFlow(decodeText(await readUserFile(file, disk)), file);
  if (needsExpansion(saved) && !expand)
    throw new InputError(`${file}: subflows and environment variables need the Node-RED runtime`);
  const graph = needsExpansion(saved) ? await expand!(saved) : graphOfSaved(saved);
  return { saved, graph, all: simulationsIn(graph, catalogue) };
}

/** For each simulation in a flow file, the names that `sim` may give it. */
export async function simulationNamesIn(file: string, options: LoadOptions): Promise<string[][]> {
  const { saved, graph, all } = await readFlow(file, options);
  return all.map((each) => namesOf(each, saved, graph));
}

/** Reads the simulation in a flow file. */
export async function loadFlow(path: string | URL, options: LoadOptions = {}): Promise<LoadedFlow> {
  const { sim, disk, catalogue = builtIn, overrides = {} } = options;
  const file = path instanceof URL ? fileURLToPath(path) : path;
  if (typeof file !== 'string') throw new InputError('loadFlow takes the path of a flow file, as a text');
  const { saved, graph, all } = await readFlow(file, options);
  if (all.length === 0) throw new InputError(`${file}: it has no enabled wsn nodes to run`);
  const [found, ...others] = all.filter((each) => sim === undefined || namesOf(each, saved, graph).includes(sim));
  if (!found || others.length > 0) {
    const choices = all.map((each) => namesOf(each, saved, graph).slice(0, 3).map(quoted).join(' or '));
    throw new InputError(`${file}: choose one of its simulations with --sim: ${choices.join('; ')}`);
  }
  if (found.faults.length > 0) throw new ScenarioError(found.faults);
  const ordinaryNodes = ordinaryNodesIn(saved, graph);
  const warnings: Warning[] = [];
  const scenario = withOverrides(
    {
      scenario: { ...found.scenario, folder: folderOf(file, disk), sources: [resolve(disk?.cwd ?? '', file)] },
      catalogue,
    },
    overrides,
    (text, code) => warnings.push({ owner: { id: file, label: file }, text, code }),
  );
  return { ...found, scenario, catalogue, saved, graph, ordinaryNodes, warnings: from(warnings) };
}
