import { columnFor, isLink, isMote, PART_ROW, partsOf, type Box, type Drawing, type Spot } from './box';
import { BUTTON_WIDTH, STATUS_HEIGHT, WINDOW } from './node-size';

/** Places are multiples of this. */
const STEP = 10;
/** Leaves room for a button. */
export const LEFT = 50;
/** Beside a box, for its ports and the bends of its wires. */
const MARGIN = 10;
/** A box rather moves up or down than sideways, which would turn its wires backwards. */
const SIDEWAYS_COST = 2;
/** What is taken is kept as cells, one step wide. */
const CELL_HEIGHT = 5;
const CELLS_PER_ROW = 2 ** 14;

const snap = (value: number): number => STEP * Math.round(value / STEP);
const bottomOf = (box: Box, y: number): number => y + box.height / 2 + STATUS_HEIGHT;

/** 0, -1, 1, -2, 2, ... steps, while `isWanted` says so. */
function* offsets(isWanted: (distance: number) => boolean): Generator<number> {
  yield 0;
  for (let distance = STEP; isWanted(distance); distance += STEP) yield* [-distance, distance];
}

function* cellsIn(left: number, right: number, top: number, bottom: number): Generator<number> {
  for (let row = Math.floor(top / CELL_HEIGHT); row < bottom / CELL_HEIGHT; row++)
    for (let column = Math.floor(left / STEP); column < right / STEP; column++) yield row * CELLS_PER_ROW + column;
}

/** The cells that a box covers with its button, and those of its status. */
function* cellsOf(box: Box, { left, y }: Spot): Generator<number> {
  const [top, bottom] = [y - box.height / 2, y + box.height / 2];
  yield* cellsIn(left - (box.hasButton ? BUTTON_WIDTH : MARGIN), left + box.width + MARGIN, top, bottom);
  yield* cellsIn(left, left + box.reach, bottom, bottomOf(box, y));
}

/** A strip of a flow's tab, open at the bottom, on which no two boxes overlap. */
export class Canvas {
  readonly spots: Drawing = new Map();
  /** How far the boxes reach. */
  right = 0;
  bottom: number;
  private readonly taken = new Set<number>();

  constructor(
    private readonly top: number,
    private readonly limit: number = WINDOW.right,
  ) {
    this.bottom = top;
  }

  /** How many times too large it is for the window; at most 1 if it fits. */
  get overflow(): number {
    return Math.max(this.right / WINDOW.right, this.bottom / WINDOW.bottom);
  }

  /** Puts the box at the free spot that is nearest to the one wanted. */
  place(box: Box, wanted: Spot): void {
    const spot = this.nearestFree(box, wanted);
    this.spots.set(box, spot);
    for (const cell of cellsOf(box, spot)) this.taken.add(cell);
    this.right = Math.max(this.right, spot.left + box.reach);
    this.bottom = Math.max(this.bottom, bottomOf(box, spot.y));
    for (const link of box.parallel) this.place(link, { left: spot.left, y: spot.y + PART_ROW });
  }

  /** Puts the parts of this box on its left, or just above it where there is no room on the left. */
  placePartsOf(target: Box): void {
    const { left } = this.spots.get(target)!;
    // A part that has parts of its own comes first, so that they can stay together.
    for (const part of partsOf(target).toSorted((a, b) => b.sources.length - a.sources.length)) {
      if (this.spots.has(part)) continue;
      const heights = part.targets.flatMap((each) => this.spots.get(each)?.y ?? []);
      const y = heights.reduce((sum, each) => sum + each, 0) / heights.length;
      const aligned = (start: number): number => (start < LEFT + 80 ? LEFT : start);
      // The wire from a link passes under the part.
      const beside = { left: aligned(left - columnFor([part])), y: target.sources.some(isLink) ? y - 40 : y };
      const above = { left: aligned(left - part.width - 40), y: y - PART_ROW - (isMote(target) ? 0 : STEP) };
      const spots = [beside, above].map((spot) => this.within(part, spot));
      this.place(part, spots.find((spot) => this.isFree(part, spot)) ?? (left > LEFT + part.reach ? beside : above));
      this.placePartsOf(part);
    }
  }

  private lastLeft({ reach }: Box): number {
    return Math.max(LEFT, STEP * Math.floor((this.limit - reach) / STEP));
  }

  private within(box: Box, { left, y }: Spot): Spot {
    const highest = STEP * Math.ceil((this.top + box.height / 2) / STEP);
    return { left: Math.min(Math.max(snap(left), LEFT), this.lastLeft(box)), y: Math.max(snap(y), highest) };
  }

  private nearestFree(box: Box, wanted: Spot): Spot {
    const [from, last] = [this.within(box, wanted), this.lastLeft(box)];
    let [best, cost] = [from, Infinity];
    for (const down of offsets((distance) => distance < cost)) {
      if (from.y + down - box.height / 2 < this.top) continue;
      const costOf = (across: number): number => Math.hypot(SIDEWAYS_COST * across, down);
      for (const across of offsets((distance) => costOf(distance) < cost && distance <= last - LEFT)) {
        const spot = { left: from.left + across, y: from.y + down };
        if (spot.left >= LEFT && spot.left <= last && costOf(across) < cost && this.isFree(box, spot))
          [best, cost] = [spot, costOf(across)];
      }
    }
    return best;
  }

  private isFree(box: Box, spot: Spot): boolean {
    for (const cell of cellsOf(box, spot)) if (this.taken.has(cell)) return false;
    return true;
  }
}

/** A canvas with these boxes, whose spots count from its top left corner, and with their parts. */
export function drawn(drawing: Drawing, top: number, isInWindow: boolean): Canvas {
  const canvas = new Canvas(top, isInWindow ? WINDOW.right : STEP * CELLS_PER_ROW);
  for (const [box, { left, y }] of drawing) canvas.place(box, { left: LEFT + left, y: top + 30 + y });
  for (const box of drawing.keys()) canvas.placePartsOf(box);
  return canvas;
}
