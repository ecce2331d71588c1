import { quoted } from '../../../scenario/read-params';
import { rangeIn } from '../ini/pattern';
import type { Module, Settings } from './module';

const FIELD = ['field_x', 'field_y', 'field_z'] as const;

/** One entry of `SN.deployment`. */
export interface Zone {
  readonly first: number;
  readonly last: number;
  readonly settings: Settings;
}

function placementOf(network: Module, type: string): Settings | undefined {
  const field = FIELD.map((name) => network.number(name, name === 'field_z' ? 0 : 30));
  const [width, height, depth] = FIELD.map((name, axis) => network.located(name, `${field[axis]} m`));
  function checkSteps(parts: readonly number[]): void {
    if (parts.some((count, axis) => count > 0 && field[axis]! % count !== 0))
      network.warn(
        'deployment',
        `Castalia rounds the steps of ${type} down to whole metres; here they are exact`,
        'model-limit',
      );
  }

  if (type === 'uniform') return { placement: 'uniform', width, height, depth };
  if (type === 'center') {
    checkSteps([2, 2, 2]);
    const [east, north, up] = field.map((side) => `${side / 2} m`);
    return { placement: 'point', east, north, up };
  }
  const [, randomized, ...sides] = /^(randomized_)?(\d+)x(\d+)(?:x(\d+))?$/.exec(type) ?? [];
  if (sides.length === 0) return undefined;
  const counts = sides.map((side: string | undefined) => Number(side ?? 1));
  checkSteps(counts.map((count) => count - 1));
  const [across, along, layers] = counts.map((count) => network.located('deployment', String(count)));
  return {
    placement: 'lattice',
    width,
    height,
    depth,
    across,
    along,
    layers,
    scatter: randomized ? '30 %' : undefined,
  };
}

export function deploymentOf(network: Module): Zone[] {
  network.ignore(...FIELD);
  const entries = network.text('deployment', '').replace(/\s/g, '').split(';').filter(Boolean);
  return entries.map((entry) => {
    const [, indexes = '..', type = ''] = /^(?:\[([^\]]*)\]->)?(.*)$/.exec(entry)!;
    const [range, settings] = [rangeIn(indexes), placementOf(network, type)];
    if (range && settings) return { first: range[0], last: range[1], settings };
    const forms = 'uniform, center, 4x4, 4x4x2 or randomized_4x4, perhaps after [0]-> or [1..9]->';
    throw network.fault('deployment', `${quoted(entry)} is not ${forms}`);
  });
}

function nameOf(nodes: readonly Module[]): string {
  const [first, last] = [nodes[0]!.index, nodes.at(-1)!.index];
  if (nodes.length === 1) return `node ${first}`;
  return last - first + 1 === nodes.length ? `nodes ${first}-${last}` : `${nodes.length} nodes from ${first}`;
}

/** The `wsn-node`s for some like nodes: one for each unbroken run in a zone, and one for those placed by hand. */
export function populationsOf(
  nodes: readonly Module[],
  zones: readonly Zone[],
): { name: string; settings: Settings }[] {
  const runs: { readonly zone: Zone; readonly members: Module[] }[] = [];
  const listed: Module[] = [];
  for (const node of nodes) {
    node.ignore('xCoor', 'yCoor', 'zCoor');
    const zone = zones.find(({ first, last }) => node.index >= first && node.index <= last);
    const run = runs.at(-1);
    if (!zone) listed.push(node);
    else if (run?.zone === zone && run.members.at(-1)!.index === node.index - 1) run.members.push(node);
    else runs.push({ zone, members: [node] });
  }
  const populations = runs.map(({ zone, members }): { name: string; settings: Settings } => {
    const address = members[0]!.index;
    const skip = zone.settings['placement'] === 'lattice' ? address - zone.first : undefined;
    return { name: nameOf(members), settings: { count: members.length, address, ...zone.settings, skip } };
  });
  if (listed.length === 0) return populations;
  const lines = listed.map((node) => [node.index, ...['x', 'y', 'z'].map((axis) => node.number(`${axis}Coor`, 0))]);
  const places = lines.map((line) => line.join(' ')).join('\n');
  return [...populations, { name: nameOf(listed), settings: { placement: 'listed', places } }];
}
