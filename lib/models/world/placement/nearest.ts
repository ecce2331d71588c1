import { distance, type Position } from '../../core/position';

/** Returns the first, if several are equally near. */
export function nearestTo<T extends { readonly position: Position }>(from: Position, all: readonly T[]): T | undefined {
  let nearest: T | undefined;
  for (const each of all)
    if (!nearest || distance(from, each.position) < distance(from, nearest.position)) nearest = each;
  return nearest;
}
