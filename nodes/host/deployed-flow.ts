import { findFile } from '../../lib/formats/disk/files';
import { factsOf } from '../../lib/formats/disk/paths';
import type { FlowGraph } from '../../lib/formats/flow/graph';
import type { FlowSimulation } from '../../lib/formats/flow/simulations';
import { outletKey, type Wiring } from '../../lib/isolation/simulation-protocol';
import type { Outlets } from '../../lib/run/outside/outlets';
import { isBlank } from '../../lib/scenario/read-params';
import type { Scenario } from '../../lib/scenario/scenario';
import type { RunListing } from '../../lib/view/protocol';

/* What the host reads off one simulation of a deployed flow. Stopped flows have no graph. */

/** Which outputs feed ordinary nodes is left out, because it has no bearing on the run. */
export function fingerprint({ settings, elements, findings }: Scenario): string {
  return JSON.stringify([
    settings,
    findings?.map(({ code }) => code),
    elements.map((spec) => ({ ...spec, outputs: spec.outputs.map((output) => output.elements) })),
  ]);
}

/** Changes when the file of one of its scripts does, which a deploy then reads anew. */
export function scriptStamps({ elements }: Scenario, folders: readonly string[]): string {
  const files = elements.flatMap(({ type, params: { file } }) =>
    type === 'wsn-script' && typeof file === 'string' && !isBlank(file) ? [findFile(folders, file.trim())] : [],
  );
  return JSON.stringify(files.map(factsOf).map((facts) => `${facts?.size} ${facts?.mtimeMs}`));
}

export function listingOf({ id, scenario, outlets }: FlowSimulation, graph: FlowGraph | undefined): RunListing {
  const nodes = [...outlets.keys()];
  const tabs = [...new Set(nodes.flatMap((each) => graph?.find(each)?.tab ?? []))];
  const sim = graph?.find(scenario.settings.id);
  return { id, name: sim?.name ?? '', sim: sim?.id ?? null, nodes, tabs };
}

/** The labels of its tabs. */
export function titleOf({ tabs }: RunListing, graph: FlowGraph | undefined): string {
  const labels = tabs.map((tab) => graph?.titleOf(tab));
  return labels.filter(Boolean).join(', ') || 'Simulation';
}

export function wiringOf(flow: FlowSimulation, graph: FlowGraph | undefined, outlets: Outlets, title: string): Wiring {
  const outside = flow.scenario.elements.flatMap(({ id, outputs }) =>
    outputs.flatMap((wires, output) => (wires.outside ? [{ id, output }] : [])),
  );
  const placeOf = (id: string): [number, number] => {
    const [y = 0, x = 0] = graph?.find(id)?.place ?? [];
    return [x, y];
  };
  return {
    outside: outside.map(outletKey),
    awaited: outside.filter((outlet) => outlets.leadsBack(outlet)).map(outletKey),
    urgent: outside.filter((outlet) => outlets.isUrgent(outlet)).map(outletKey),
    title,
    places: new Map([...flow.outlets.keys()].map((id) => [id, placeOf(id)])),
  };
}
