import { MARKS, type Mark, type MarkKind, type RadioRow } from '../../../lib/view/radio/protocol';
import type { Viewport } from './viewport';

/** However short, a frame gets this many pixels. */
const LEAST_WIDTH = 2;
const REACH = 3;

/** In pixels. */
export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Box extends Rectangle {
  readonly mark: Mark;
}

export const isSent = (kind: MarkKind): boolean =>
  kind === MARKS.sent || kind === MARKS.sentAndCollided || kind === MARKS.sentAndMissed;

/** The part of a row that its states fill. Above it is room for the signs of losses. */
export const bandOf = (rowHeight: number): Pick<Rectangle, 'y' | 'height'> => ({ y: 9, height: rowHeight - 13 });

/** What is sent hangs from the top of the band and what arrives stands on its bottom, so neither hides the other. */
export function heightOf(kind: MarkKind, band: Pick<Rectangle, 'y' | 'height'>): Pick<Rectangle, 'y' | 'height'> {
  const height = kind === MARKS.collided ? band.height : Math.round(0.7 * band.height);
  return { y: isSent(kind) ? band.y : band.y + band.height - height, height };
}

/** Groups the arrivals that overlap in time, and deals each group out over as few lanes as it needs. */
function lanesOf(arrivals: readonly Mark[]): Map<Mark, readonly [lane: number, ends: readonly number[]]> {
  const lanes = new Map<Mark, readonly [number, number[]]>();
  let ends: number[] = [];
  for (const mark of arrivals) {
    const [start, end] = mark;
    if (ends.every((laneEnd) => laneEnd <= start)) ends = [];
    const free = ends.findIndex((laneEnd) => laneEnd <= start);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = end;
    lanes.set(mark, [lane, ends]);
  }
  return lanes;
}

/** The marks of a row that are on view, in the order of drawing. `y` counts from the top of the row. */
export function boxesOf({ marks }: RadioRow, viewport: Viewport, rowHeight: number): Box[] {
  const band = bandOf(rowHeight);
  const pixels = ([start, end]: Mark): number => viewport.x(end) - viewport.x(start);
  const onView = marks.filter(([start, end]) => end >= viewport.from && start <= viewport.to);
  const lanes = lanesOf(onView.filter((mark) => !isSent(mark[2]) && mark[3] === 1 && pixels(mark) > 2 * LEAST_WIDTH));
  return onView
    .map((mark) => {
      // Far off the canvas, coordinates would lose their precision.
      const x = Math.max(-LEAST_WIDTH, viewport.x(mark[0]));
      const width = Math.max(LEAST_WIDTH, Math.min(viewport.width + LEAST_WIDTH, viewport.x(mark[1])) - x);
      const [lane, { length }] = lanes.get(mark) ?? [0, []];
      const height = band.height / length;
      const place =
        length > 1 ? { y: band.y + lane * height, height: Math.max(1, height - 1) } : heightOf(mark[2], band);
      return { mark, x, width, y: place.y, height: place.height };
    })
    .toSorted((a, b) => a.mark[2] - b.mark[2]);
}

/** The box under a point of a row, or else one that is in reach of it. */
export function boxAt(boxes: readonly Box[], x: number, y: number): Box | undefined {
  const within = (reach: number): Box[] => boxes.filter((box) => x >= box.x - reach && x <= box.x + box.width + reach);
  return within(0).findLast((box) => y >= box.y && y <= box.y + box.height) ?? within(0).at(-1) ?? within(REACH).at(-1);
}
