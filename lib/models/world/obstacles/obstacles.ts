import KDBush from 'kdbush';
import { boxAround, crosses, edgesOf, overlap, type Box, type Edge, type Point, type Polygon } from './geometry';

interface Index {
  readonly edges: readonly Edge[];
  readonly midpoints: KDBush;
  /** Half the extent of the longest edge. */
  readonly margin: number;
}

/** Everything that stands in the way of light. Reach it by `simulation.shared(Obstacles)`; ask it from `start` on. */
export class Obstacles {
  private readonly sources: (() => readonly Polygon[])[] = [];
  private index: Index | undefined;

  /** The polygons are asked for once the field is known. */
  add(source: () => readonly Polygon[]): void {
    this.sources.push(source);
  }

  /** The edges that may reach into the box around these points. */
  near(points: readonly Point[]): Edge[] {
    if (this.sources.length === 0) return [];
    const box: Box = boxAround(points);
    const { edges, midpoints, margin } = (this.index ??= this.buildIndex());
    return midpoints
      .range(box.left - margin, box.bottom - margin, box.right + margin, box.top + margin)
      .map((at) => edges[at]!)
      .filter((edge) => overlap(box, boxAround(edge)));
  }

  blockLineOfSight(from: Point, to: Point): boolean {
    return this.near([from, to]).some((edge) => crosses(edge, [from, to]));
  }

  private buildIndex(): Index {
    const edges = this.sources.flatMap((source) => source().flatMap(edgesOf));
    const midpoints = new KDBush(edges.length);
    let margin = 0;
    for (const [a, b] of edges) {
      midpoints.add((a.x + b.x) / 2, (a.y + b.y) / 2);
      margin = Math.max(margin, Math.abs(a.x - b.x) / 2, Math.abs(a.y - b.y) / 2);
    }
    return { edges, midpoints: midpoints.finish(), margin };
  }
}
