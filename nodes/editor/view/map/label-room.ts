import type { Point } from './camera';

/** In pixels, with y running down. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
}

/** The sides of a thing on which its label may stand, best first. */
export const BELOW_FIRST: readonly Point[] = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
];
export const ABOVE_FIRST: readonly Point[] = BELOW_FIRST.map(([across, down]) => [across, -down]);

const CELL = 48;
const GAP = 2;

const overlap = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

/** Boxes, sorted into the cells of a grid so that a search looks only at those nearby. */
class Boxes {
  private readonly cells = new Map<number, Box[]>();

  add(box: Box): void {
    for (const cell of this.cellsOf(box)) if (!this.cells.get(cell)?.push(box)) this.cells.set(cell, [box]);
  }

  touch(box: Box): boolean {
    return this.cellsOf(box).some((cell) => this.cells.get(cell)?.some((other) => overlap(box, other)));
  }

  private cellsOf({ x, y, halfWidth, halfHeight }: Box): number[] {
    const cells: number[] = [];
    for (let column = Math.floor((x - halfWidth) / CELL); column * CELL <= x + halfWidth; column++)
      for (let row = Math.floor((y - halfHeight) / CELL); row * CELL <= y + halfHeight; row++)
        cells.push(column * 4096 + row);
    return cells;
  }
}

/** Finds each label a place in the picture where it covers no earlier label. */
export class LabelRoom {
  private readonly labels = new Boxes();
  private readonly marks = new Boxes();

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {}

  /** No label may stand here. */
  reserve(box: Box): void {
    this.labels.add(box);
  }

  /** Only a label that insists may stand here, and only if it has nowhere else. */
  addMark(box: Box): void {
    this.marks.add(box);
  }

  /** The middle of a label of this size beside a thing, or undefined if there is no room. */
  place(thing: Box, [width, height]: Point, sides: readonly Point[], insists: boolean): Point | undefined {
    const [halfWidth, halfHeight] = [width / 2 + GAP / 2, height / 2];
    const free = sides
      .map(([across, down]): Box => {
        const x = thing.x + across * (thing.halfWidth + halfWidth + GAP / 2);
        const y = thing.y + down * (thing.halfHeight + halfHeight + GAP / 2);
        // One above or below slides along to stay in the picture.
        return {
          x: across === 0 ? Math.max(halfWidth, Math.min(this.width - halfWidth, x)) : x,
          y,
          halfWidth,
          halfHeight,
        };
      })
      .filter((box) => this.holds(box) && !this.labels.touch(box));
    const box = free.find((each) => !this.marks.touch(each)) ?? (insists ? free[0] : undefined);
    if (box) this.labels.add(box);
    return box && [box.x, box.y];
  }

  private holds({ x, y, halfWidth, halfHeight }: Box): boolean {
    return x >= halfWidth && x <= this.width - halfWidth && y >= halfHeight && y <= this.height - halfHeight;
  }
}
