import type { Point } from '../world/obstacles/geometry';
import type { FieldOfView } from './field-of-view';

export type Strategy = 'centre' | 'alternate-g' | 'alternate-gbc';

/** One bit for each of the three groups. */
const ALL_GROUPS = 0b111;

/** The three groups of points that a cover set must serve. */
export function pointGroups(view: FieldOfView, strategy: Strategy, withoutApex: boolean): Point[][] {
  const { g, gp, gv, gb, gc } = view.inner;
  const [nearP, nearB, nearC] = (
    { centre: [g, g, g], 'alternate-g': [gp, gv, gv], 'alternate-gbc': [gp, gb, gc] } as const
  )[strategy];
  return [withoutApex ? [nearP] : [view.p, nearP], [view.b, nearB], [view.c, nearC]];
}

/** A bit for each group of which every point is seen. */
export function groupsCovered(groups: readonly Point[][], sees: (point: Point) => boolean): number {
  return groups.reduce((bits, group, index) => (group.every(sees) ? bits | (1 << index) : bits), 0);
}

/**
 * The sets that serve all three groups and contain no smaller such set, by size and then in the order given. They
 * are made one by one, so a caller that stops early does not pay for a dense field.
 */
export function* minimalSets<CoveringNeighbour extends { readonly coveredGroups: number }>(
  covering: readonly CoveringNeighbour[],
): Generator<CoveringNeighbour[]> {
  for (const neighbour of covering) if (neighbour.coveredGroups === ALL_GROUPS) yield [neighbour];
  const partial = covering.filter(({ coveredGroups }) => coveredGroups !== ALL_GROUPS);
  for (const [index, first] of partial.entries()) {
    for (const second of partial.slice(index + 1))
      if ((first.coveredGroups | second.coveredGroups) === ALL_GROUPS) yield [first, second];
  }
  // A member that served two groups would make a pair with one of the others.
  const single = partial.filter(({ coveredGroups }) => (coveredGroups & (coveredGroups - 1)) === 0);
  const places = new Map(
    [1, 2, 4].map((bit) => [bit, single.flatMap(({ coveredGroups }, at) => (coveredGroups === bit ? at : []))]),
  );
  for (const [index, first] of single.entries()) {
    for (let next = index + 1; next < single.length; next++) {
      const second = single[next]!;
      const thirds = places.get(ALL_GROUPS ^ first.coveredGroups ^ second.coveredGroups) ?? [];
      if ((thirds.at(-1) ?? 0) > next) for (const last of thirds) if (last > next) yield [first, second, single[last]!];
    }
  }
}
