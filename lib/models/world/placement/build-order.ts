import KDBush from 'kdbush';
import type { Position } from '../../core/position';

/** Fewer motes stay in the processor's cache wherever they are. */
const FEWEST_TO_SORT = 5000;
const PLACES_PER_PATCH = 8;

/**
 * The indices of a population's places, in the order in which to build its motes. What is built together lies together
 * in memory, so a large one is built patch by patch, and a frame finds its listeners side by side.
 */
export function buildOrder(places: readonly Position[]): Iterable<number> {
  if (places.length < FEWEST_TO_SORT) return places.keys();
  const index = new KDBush(places.length, PLACES_PER_PATCH);
  for (const { x, y } of places) index.add(x, y);
  return index.finish().ids;
}
