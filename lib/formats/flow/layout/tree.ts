import {
  columnFor,
  isLink,
  isMote,
  neighboursOf,
  PART_ROW,
  partsOf,
  ROW,
  stepAfter,
  type Box,
  type Drawing,
} from './box';

/** A star with more rays than this has them on both sides. */
const RAYS_ON_ONE_SIDE = 7;

const MAX_COLUMNS = 7;
/** Columns that are pushed together more than this leave the links no room. */
const MIN_SCALE = 0.8;

interface Cell {
  /** Counted from the centre; negative on its left. */
  column: number;
  y: number;
}

const nextTo = (box: Box): Box[] => neighboursOf(box).filter((each) => isMote(each) || isLink(each));

/** The motes and links in the order of their distance from this one, each with the one before it. */
function walkFrom(start: Box): Map<Box, Box | undefined> {
  const parents = new Map<Box, Box | undefined>([[start, undefined]]);
  for (const box of parents.keys()) for (const next of nextTo(box)) if (!parents.has(next)) parents.set(next, box);
  return parents;
}

/** The middle of the longest path: the hub of a star, or the bottleneck of a dumbbell. */
function centreOf(start: Box): Box {
  const parents = walkFrom([...walkFrom(start).keys()].at(-1)!);
  const path = [[...parents.keys()].at(-1)!];
  for (let box = parents.get(path[0]!); box; box = parents.get(box)) path.push(box);
  return path[path.length >> 1]!;
}

/** Branches that are wired into the centre go on its left, so that their wires run forwards. */
function sidesOf(centre: Box): [left: Box[], right: Box[]] {
  const branches = nextTo(centre);
  const left = centre.sources.filter((box) => branches.includes(box));
  const right = centre.targets.filter((box) => branches.includes(box));
  if (Math.max(left.length, right.length) <= RAYS_ON_ONE_SIDE) return [left, right];
  const all = [...left, ...right];
  return [all.slice(0, all.length >> 1), all.slice(all.length >> 1)];
}

export const isConnected = (boxes: readonly Box[]): boolean => walkFrom(boxes[0]!).size === boxes.length;

/** Columns by the distance from the centre, and each box level with the middle of its branches. */
function arrange(start: Box, heightOf: (leaf: Box) => number): Map<Box, Cell> {
  const centre = centreOf(start);
  const cells = new Map([[centre, { column: 0, y: 0 }]]);
  for (const [side, branches] of sidesOf(centre).entries()) {
    const direction = side === 0 ? -1 : 1;
    const own: Cell[] = [];
    let used = 0;
    const visit = (box: Box, parent: Box, column: number): number => {
      const children = nextTo(box).filter((each) => each !== parent);
      const heights = children.map((child) => visit(child, box, column + direction));
      if (children.length === 0) heights.push((used += heightOf(box)));
      const cell = { column, y: (heights[0]! + heights.at(-1)!) / 2 };
      cells.set(box, cell);
      own.push(cell);
      return cell.y;
    };
    const heights = branches.map((branch) => visit(branch, centre, direction));
    for (const cell of own) cell.y -= (heights[0]! + heights.at(-1)!) / 2;
  }
  return cells;
}

function columnsOf(cells: ReadonlyMap<Box, Cell>): Box[][] {
  const first = Math.min(...[...cells.values()].map(({ column }) => column));
  const columns: Box[][] = [];
  for (const [box, { column }] of cells) (columns[column - first] ??= []).push(box);
  return columns;
}

/** `lefts` are those of the columns. `above` is the room that a box needs above itself. */
function drawingOf(cells: ReadonlyMap<Box, Cell>, lefts: readonly number[], above: (box: Box) => number): Drawing {
  const top = Math.min(...[...cells].map(([box, { y }]) => y - above(box)));
  const spots = columnsOf(cells).flatMap((column, index) =>
    column.map((box) => [box, { left: lefts[index]!, y: cells.get(box)!.y - top }] as const),
  );
  return new Map(spots.toSorted(([a], [b]) => Number(isLink(a)) - Number(isLink(b))));
}

/** A star, a dumbbell or any other tree from left to right, with room for the parts on the left of their motes. */
export function roomyTree(boxes: readonly Box[]): Drawing {
  const cells = arrange(boxes[0]!, (leaf) => Math.max(ROW, (ROW + 10) * partsOf(leaf).length));
  let left = 0;
  const lefts = columnsOf(cells).map((column) => {
    const start = left + columnFor(column.flatMap(partsOf));
    left = start + columnFor(column);
    return start;
  });
  return drawingOf(cells, lefts, (box) => (box.sources.some(isLink) && partsOf(box).length > 0 ? 40 : 0));
}

/** Two routers and their bottleneck, one above the other, take a single column. */
function foldBottleneck(cells: Map<Box, Cell>): void {
  const middle = [...cells.values()].filter(({ column }) => Math.abs(column) <= 1);
  if (middle.length !== 3) return;
  for (const cell of cells.values()) {
    const side = Math.sign(cell.column);
    // The branches on the right keep clear of the bottleneck's status, which is the longest.
    if (cell.column >= -1) cell.y += side * ROW + (cell.column > 1 ? 20 : -30);
    cell.column -= side;
  }
}

/** The same within a width, with the parts above their motes. Undefined if it has too many columns for that. */
export function narrowTree(boxes: readonly Box[], width: number): Drawing | undefined {
  const above = (box: Box): number => PART_ROW * partsOf(box).length;
  const cells = arrange(boxes[0]!, (leaf) => ROW - 10 * Math.sign(above(leaf)) + above(leaf));
  const isChain = columnsOf(cells).length === boxes.length;
  if (!isChain && columnsOf(cells).length > 5) foldBottleneck(cells);
  const columns = columnsOf(cells);
  if (columns.length > MAX_COLUMNS) return undefined;

  const lefts = [0];
  for (const column of columns.slice(0, -1)) lefts.push(lefts.at(-1)! + Math.max(...column.map(stepAfter)));
  const scale = (width - Math.max(...columns.at(-1)!.map(({ reach }) => reach))) / lefts.at(-1)!;
  if (!isChain && scale < MIN_SCALE) return undefined;
  // Where a link has no room between its motes, it hangs below them.
  if (isChain && scale < 1) for (const [box, cell] of cells) if (isLink(box)) cell.y += ROW;
  return drawingOf(
    cells,
    lefts.map((left) => left * Math.min(scale, 1.2)),
    above,
  );
}
