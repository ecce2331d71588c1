import { boxAround, edgesOf, type Box, type Polygon } from '../world/obstacles/geometry';

/** Sample points spread evenly over the field, each with the number of cameras that see it. */
export class CoverageGrid {
  private readonly columns: number;
  private readonly rows: number;
  private readonly cameraCounts: Int32Array;
  private covered = 0;

  constructor(
    private readonly field: Box,
    points: number,
  ) {
    const aspect = (field.right - field.left) / (field.top - field.bottom);
    this.columns = Math.min(points, Math.ceil(Math.sqrt(points * aspect)));
    this.rows = Math.ceil(points / this.columns);
    this.cameraCounts = new Int32Array(this.columns * this.rows);
  }

  get percent(): number {
    return (100 * this.covered) / this.cameraCounts.length;
  }

  /** Adds or takes away what one camera sees. It costs the points of that area alone, however large the field. */
  count(area: readonly Polygon[], change: 1 | -1): void {
    const { field, columns, rows } = this;
    const [stepX, stepY] = [(field.right - field.left) / columns, (field.top - field.bottom) / rows];
    const columnAt = (x: number): number => Math.max(0, Math.min(columns, Math.round((x - field.left) / stepX)));
    const rowAt = (y: number): number => Math.max(0, Math.min(rows, Math.round((y - field.bottom) / stepY)));
    const edges = area.flatMap(edgesOf);
    const { bottom, top } = boxAround(area.flat());
    for (let row = rowAt(bottom), end = rowAt(top); row < end; row++) {
      const y = field.bottom + (row + 0.5) * stepY;
      const cuts: number[] = [];
      for (const [a, b] of edges)
        if (a.y > y !== b.y > y) cuts.push(columnAt(a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y)));
      cuts.sort((a, b) => a - b);
      for (let at = 0; at < cuts.length; at += 2)
        this.countRun(row * columns + cuts[at]!, row * columns + cuts[at + 1]!, change);
    }
  }

  private countRun(from: number, to: number, change: 1 | -1): void {
    const turningPoint = change > 0 ? 1 : 0;
    for (let at = from; at < to; at++) if ((this.cameraCounts[at]! += change) === turningPoint) this.covered += change;
  }
}
