import type { RawValues } from '../../../../lib/scenario/params';
import { versionOf } from '../../../../lib/scenario/versions';
import type { DrawnPopulation, Layout } from '../../../../lib/view/protocol';

/** The node of the flow that a population comes from, or why it cannot be changed. */
export type Source = { readonly node: RawValues; readonly isInSubflow: boolean } | { readonly refusal: string };

export interface LayoutEdits {
  /** The new values, by node. */
  readonly edits: ReadonlyMap<RawValues, RawValues>;
  /** The number of dragged motes whose places are among them. */
  readonly saved: number;
  /** A sentence for each population whose dragged motes are not. */
  readonly refusals: readonly string[];
}

interface Place {
  /** Among the motes of its population, from 1. */
  readonly number: number;
  readonly x: number;
  readonly y: number;
}

const textIn = (node: RawValues, name: string): string => {
  const value = node[name];
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
};
const placementOf = (node: RawValues): string =>
  textIn(node, 'positions') === '' ? textIn(node, 'placement') || 'auto' : 'file';
const isCentred = (node: RawValues): boolean =>
  placementOf(node) === 'centre' || (placementOf(node) === 'auto' && node['role'] === 'sink');
/** Node-RED fills in such a value from the environment, so it must not be written over. */
const isVariable = (text: string): boolean => text.includes('${') || text.includes('$(');

function movedWith(node: RawValues, places: readonly Place[]): string {
  const lines = textIn(node, 'movedMotes')
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '');
  for (const { number, x, y } of places) {
    const at = lines.findIndex((line) => Number(line.trim().split(/\s+/)[0]) === number);
    const height = lines[at]?.trim().split(/\s+/).slice(3) ?? [];
    lines[at < 0 ? lines.length : at] = [number, x, y, ...height].join(' ');
  }
  return lines.join('\n');
}

/**
 * The changes to the flow after which a run begins with every dragged mote where it was put, and with all else the same.
 *
 * A line in `movedMotes` always does that. A single mote at a point has its x and y changed instead, where a user looks for
 * them. But those values count for the order of the nodes, which gives out the free addresses, and for the middle of the
 * field. So the single motes of its role get their addresses written down, and a mote in the middle its place.
 */
export function layoutEdits(layout: Layout, sourceOf: (population: DrawnPopulation) => Source): LayoutEdits {
  const all = layout.populations.map((population, index) => {
    const first = layout.population.indexOf(index);
    const source = sourceOf(population);
    const places = (layout.dragged ?? [])
      .filter((mote) => layout.population[mote.index] === index)
      .map(({ index: own, x, y }): Place => ({ number: own - first + 1, x, y }));
    return { ...population, first, source, places, node: 'node' in source ? source.node : undefined };
  });
  const crowds = all.filter(({ count }) => count > 1).map(({ role, count }) => `${role} ${count}`);
  const mayRewrite =
    // Twin populations are ordered by the values of the nodes around them.
    new Set(crowds).size === crowds.length &&
    all.every(({ source, isMobile }) =>
      'node' in source ? !source.isInSubflow && !(isMobile && isCentred(source.node)) : false,
    ) &&
    all.every(({ node, count }) => !isCentred(node!) || (count === 1 && !isVariable(textIn(node!, 'movedMotes'))));

  const edits = new Map<RawValues, RawValues>();
  const edit = (node: RawValues, values: RawValues): void => void edits.set(node, { ...edits.get(node), ...values });
  const refusals: string[] = [];
  const rewrittenRoles = new Set<string>();
  let saved = 0;
  for (const { name, role, count, isMobile, source, places } of all.filter((each) => each.places.length > 0)) {
    if ('refusal' in source) refusals.push(`${name}: ${source.refusal}.`);
    else if (isMobile) refusals.push(`${name}: a mobility node decides where its motes go.`);
    else if (isVariable(textIn(source.node, 'movedMotes')))
      refusals.push(`${name}: its Moved motes come from a variable.`);
    else {
      const { node } = source;
      const isPlainPoint =
        count === 1 &&
        ['', '1'].includes(textIn(node, 'count')) &&
        placementOf(node) === 'point' &&
        textIn(node, 'movedMotes') === '' &&
        !isVariable(textIn(node, 'east') + textIn(node, 'north'));
      saved += places.length;
      if (mayRewrite && isPlainPoint) {
        edit(node, { east: `${places[0]!.x} m`, north: `${places[0]!.y} m` });
        rewrittenRoles.add(role);
      } else edit(node, { movedMotes: movedWith(node, places) });
    }
  }
  if (rewrittenRoles.size === 0) return { edits, saved, refusals };

  const numberedByOrder = all.filter(
    ({ node, count }) =>
      count === 1 &&
      versionOf(node!) > 1 &&
      textIn(node!, 'address') === '' &&
      !['file', 'listed'].includes(placementOf(node!)),
  );
  for (const { node, role, first } of numberedByOrder) {
    const hasRival = numberedByOrder.some((other) => other.role === role && other.node !== node);
    if (rewrittenRoles.has(role) && hasRival) edit(node!, { address: String(layout.addresses[first]) });
  }
  for (const { node, first } of all.filter((each) => isCentred(each.node!) && each.places.length === 0))
    edit(node!, { movedMotes: movedWith(node!, [{ number: 1, x: layout.x[first]!, y: layout.y[first]! }]) });
  return { edits, saved, refusals };
}
