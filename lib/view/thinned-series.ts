export const MAX_POINTS = 400;

/**
 * Points that come at any times, in bounded memory. The first and the latest are always there. Once there are too many,
 * each stretch of time keeps only its last.
 */
export class ThinnedSeries<Point extends { readonly time: number }> {
  points: Point[] = [];
  /** The length of those stretches; 0 while every point is kept. */
  private step = 0;

  constructor(private readonly most = MAX_POINTS) {}

  get isThinned(): boolean {
    return this.step > 0;
  }

  add(point: Point): void {
    const { points } = this;
    const last = points.at(-1);
    if (last && (last.time === point.time || (points.length > 1 && this.areTogether(last, point)))) points.pop();
    if (points.push(point) <= this.most) return;
    const span = point.time - points[0]!.time;
    this.step = 2 ** Math.ceil(Math.log2(span / (this.most - 2)));
    this.points = points.filter((each, at) => at === 0 || each === point || !this.areTogether(each, points[at + 1]!));
  }

  private areTogether(earlier: Point, later: Point): boolean {
    return this.step > 0 && Math.ceil(earlier.time / this.step) === Math.ceil(later.time / this.step);
  }
}
