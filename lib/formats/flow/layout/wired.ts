import {
  columnFor,
  COLUMN,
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
import { Canvas, drawn, LEFT } from './canvas';
import { WINDOW } from './node-size';
import { isConnected, narrowTree, roomyTree } from './tree';

const WIDTH = WINDOW.right - LEFT;
/** The most motes and links that the window holds with wires that can be followed. */
const WINDOW_HOLDS = 32;
/** A drawing may take this many times the room of its boxes; a sparser one gives way to rows. */
const MAX_SPREAD = 5;
/** Over this, only rows stay within the editor's canvas. */
const MAX_DRAWN = 600;
/** A tree that is too deep for the window is drawn as on the map only while its wires can be followed that way. */
const MAX_AS_ON_MAP = 20;
const MAX_IN_RING = 60;
/** The editor's canvas ends at 8,000. */
const MAX_WIDTH = 7800;

const linksOf = (mote: Box): Box[] => neighboursOf(mote).filter(isLink);
const sizeOf = (drawing: Drawing): [width: number, height: number] => [
  Math.max(...[...drawing].map(([{ reach }, { left }]) => left + reach)),
  Math.max(...[...drawing.values()].map(({ y }) => y + ROW)),
];

/** Depth first from the loose ends, so that a chain comes in its own order. */
function inWalkOrder(boxes: readonly Box[]): Box[] {
  const all = new Set(boxes);
  const isEnd = (box: Box): boolean => isMote(box) && linksOf(box).length === 1;
  const starts = [...boxes.filter((box) => isEnd(box) && box.targets.some(isLink)), ...boxes.filter(isEnd), ...boxes];
  const seen = new Set<Box>();
  const open = starts.toReversed();
  for (let box = open.pop(); box; box = open.pop()) {
    if (seen.has(box) || !all.has(box)) continue;
    seen.add(box);
    for (const next of neighboursOf(box).toReversed()) open.push(next);
  }
  return [...seen];
}

/** Rows that wrap like lines of text, as wide as the window, or wider where that keeps the window's proportions. */
function rowsDrawing(boxes: readonly Box[]): { drawing: Drawing; isInWindow: boolean } {
  const area = boxes.reduce((sum, box) => sum + columnFor([box]) * (ROW + PART_ROW * partsOf(box).length), 0);
  const wide = Math.sqrt((area * WINDOW.right) / WINDOW.bottom);
  const width = wide < 1.5 * WIDTH ? WIDTH : Math.min(wide, MAX_WIDTH);
  const rows: [Box, number][][] = [[]];
  let left = 0;
  for (const box of inWalkOrder(boxes)) {
    if (left > 0 && left + box.reach > width) {
      rows.push([]);
      left = 0;
    }
    rows.at(-1)!.push([box, left]);
    left += stepAfter(box);
  }
  const drawing: Drawing = new Map();
  // The wire back to the start of the next row is easier to follow with more room.
  const pitch = rows.length <= 4 ? ROW + 40 : ROW + 10;
  let y = -pitch;
  for (const row of rows) {
    y += pitch + PART_ROW * Math.max(...row.map(([box]) => partsOf(box).length));
    for (const [box, start] of row) drawing.set(box, { left: start, y });
  }
  return { drawing, isInWindow: width === WIDTH };
}

/** Clockwise from the top. Most of it is on the sides, since a wire that runs back along a row is hard to follow. */
function ringDrawing(boxes: readonly Box[], height: number): Drawing {
  const half = boxes.length / 2;
  const rowsInWindow = Math.floor((height - ROW) / PART_ROW) + 1;
  const across = Math.min(Math.max(half + 2 - rowsInWindow, 1), 4);
  const down = half - across + 1;
  const pitch = [ROW + 10, ROW].find((each) => each * down <= height - ROW) ?? PART_ROW;
  const radius = (WIDTH - 200) / 2;
  return new Map(
    inWalkOrder(boxes).map((box, index) => {
      const step = index % half;
      const row = Math.max(0, step - across + 1);
      const start = across === 1 ? 0 : 0.7;
      const east =
        row === 0
          ? (step - (across - 1) / 2) * (across < 4 ? 210 : COLUMN + 10)
          : radius * (start + (1 - start) * Math.sin((Math.PI * row) / down) ** 0.8);
      const [x, y] = index < half ? [east, row] : [-east, down - row];
      return [box, { left: (WIDTH - 30) / 2 + x - box.width / 2, y: y * pitch }];
    }),
  );
}

/** The motes as they stand on the map, and each link halfway between its ends. */
function mapDrawing(motes: readonly Box[], links: readonly Box[], height: number): Drawing | undefined {
  const endsOf = (link: Box): Box[] => neighboursOf(link).filter(isMote);
  if (motes.some(({ position }) => !position) || links.some((link) => endsOf(link).length !== 2)) return undefined;
  const lengths = links.map((link) => {
    const [from, to] = endsOf(link).map(({ position }) => position!);
    return Math.hypot(from!.east - to!.east, from!.north - to!.north);
  });
  const usual = lengths.toSorted((a, b) => a - b)[lengths.length >> 1]!;
  if (usual === 0) return undefined;

  const count = motes.length + links.length;
  const scaled = (values: number[], cell: number, room: number): number[] => {
    const least = Math.min(...values);
    const span = Math.max(...values) - least || 1;
    // A link spans two cells, and a crowd of short links needs a square of twice as many cells as it has boxes.
    const wanted = cell * Math.max((2 * span) / usual, Math.sqrt(2 * count));
    const size = count <= WINDOW_HOLDS ? Math.min(room, 1.5 * wanted) : wanted;
    return values.map((value) => ((value - least) * size) / span);
  };
  const lefts = scaled(
    motes.map(({ position }) => position!.east),
    COLUMN,
    WIDTH - COLUMN,
  );
  const highest = Math.max(...motes.map(({ position }) => position!.north));
  const isAtTop = ({ position }: Box): boolean => position!.north > highest - usual / 2;
  const above = motes.some((mote) => isAtTop(mote) && partsOf(mote).length > 0) ? PART_ROW : 0;
  const ys = scaled(
    motes.map(({ position }) => -position!.north),
    ROW,
    height - above - ROW - 10,
  );
  const drawing: Drawing = new Map(motes.map((mote, index) => [mote, { left: lefts[index]!, y: above + ys[index]! }]));
  for (const link of links) {
    const [from, to] = endsOf(link).map((mote) => drawing.get(mote)!);
    drawing.set(link, { left: (from!.left + to!.left) / 2, y: (from!.y + to!.y) / 2 });
  }
  return drawing;
}

/** Motes and the links between them, as their topology, with traffic beside its source. */
export function layOutWired(motes: readonly Box[], links: readonly Box[], top: number): Canvas {
  const boxes = [...motes, ...links];
  const inRows = (): Canvas => {
    const { drawing, isInWindow } = rowsDrawing(boxes);
    return drawn(drawing, top, isInWindow);
  };
  if (boxes.length > MAX_DRAWN || motes.length === 0 || !isConnected(boxes)) return inRows();
  const isCompact = (drawing: Drawing | undefined): drawing is Drawing => {
    if (!drawing) return false;
    const [width, height] = sizeOf(drawing);
    const overflow = Math.max(width / WINDOW.right, height / WINDOW.bottom);
    return overflow <= 1 || overflow ** 2 * WINDOW_HOLDS <= MAX_SPREAD * boxes.length;
  };
  const isSmall = boxes.length <= WINDOW_HOLDS;
  const hasBranches = motes.some((mote) => linksOf(mote).length > 2);

  if (links.length === motes.length && !hasBranches)
    return boxes.length <= MAX_IN_RING ? drawn(ringDrawing(boxes, WINDOW.bottom - top), top, true) : inRows();
  if (links.length < motes.length) {
    const [roomy, narrow] = [roomyTree(boxes), narrowTree(boxes, WIDTH)];
    const fitsAcross = sizeOf(roomy)[0] <= WIDTH;
    const choices = [
      ...(isCompact(roomy) && (fitsAcross || (hasBranches && boxes.length > MAX_AS_ON_MAP))
        ? [drawn(roomy, top, fitsAcross)]
        : []),
      ...(isCompact(narrow) ? [drawn(narrow, top, true)] : []),
    ];
    const [best] = choices.toSorted((a, b) => Math.max(1, a.overflow) - Math.max(1, b.overflow));
    if (best) return best;
    if (!hasBranches) return inRows();
  }
  const asOnMap = mapDrawing(motes, links, WINDOW.bottom - top);
  return isCompact(asOnMap) ? drawn(asOnMap, top, isSmall) : inRows();
}
