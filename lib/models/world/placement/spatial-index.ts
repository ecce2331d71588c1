import KDBush from 'kdbush';
import { distance, type Position } from '../../core/position';

/** Among no more than this many, looking at each is faster than a search. */
const FEW = 24;

/** Finds things by their place, without visiting all. It holds the places as they were when it was made. */
export class SpatialIndex<T> {
  private readonly places: readonly Position[];
  private tree: KDBush | undefined = undefined;
  /** Metres between neighbours if they were spread evenly: where a search for the nearest begins. */
  private spacing = 0;

  constructor(
    readonly items: readonly T[],
    placeOf: (item: T) => Position,
  ) {
    this.places = items.map(placeOf);
  }

  /** Those at this distance or nearer, in the order given. */
  within(from: Position, metres: number): T[] {
    const found: T[] = [];
    for (const index of Uint32Array.from(this.near(from, metres)).toSorted())
      if (distance(from, this.places[index]!) <= metres) found.push(this.items[index]!);
    return found;
  }

  /** The nearest of those that are accepted; the first, if several are equally near. */
  nearest(from: Position, accepts?: (item: T) => boolean): T | undefined {
    const { items, places } = this;
    let best = -1;
    let least = Infinity;
    const consider = (index: number): void => {
      if (accepts && !accepts(items[index]!)) return;
      const metres = distance(from, places[index]!);
      if (metres > least || (metres === least && index > best)) return;
      best = index;
      least = metres;
    };
    if (items.length <= FEW) for (let index = 0; index < items.length; index++) consider(index);
    else {
      this.tree ??= this.build();
      for (let radius = this.spacing; ; radius *= 2) {
        const found = this.near(from, radius);
        found.forEach(consider);
        if (least <= radius || found.length === items.length) break;
      }
    }
    return best < 0 ? undefined : items[best];
  }

  /** The tree knows no heights, so these are candidates. The margin keeps rounding from losing one on the edge. */
  private near({ x, y }: Position, metres: number): number[] {
    return (this.tree ??= this.build()).within(x, y, metres * (1 + 1e-9));
  }

  private build(): KDBush {
    const { places } = this;
    const tree = new KDBush(places.length, 16);
    let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
    for (const { x, y } of places) {
      tree.add(x, y);
      [left, right, bottom, top] = [Math.min(left, x), Math.max(right, x), Math.min(bottom, y), Math.max(top, y)];
    }
    this.spacing = Math.max(right - left, top - bottom) / Math.sqrt(places.length) || 1;
    return tree.finish();
  }
}
