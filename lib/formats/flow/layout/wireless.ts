import { columnFor, PART_ROW, partsOf, ROW, stepAfter, type Box, type Drawing } from './box';
import { drawn, LEFT, type Canvas } from './canvas';
import { WINDOW } from './node-size';

const WIDTH = WINDOW.right - LEFT;
/** The stack climbs to the right, so that each long status runs under the next node and crosses no wire. */
const STEPS = [
  { type: 'wsn-channel', left: 640 },
  { type: 'wsn-mac', left: 500 },
  { type: 'wsn-routing', left: 370 },
];
const MOTES_LEFT = 190;

/** Populations with their parts on the left, under the routing, the MACs and the channel that they are wired to. */
export function layOutWireless(motes: readonly Box[], stack: readonly Box[], top: number): Canvas {
  const drawing: Drawing = new Map();
  let start = 0;
  for (const { type, left } of STEPS) {
    for (const box of stack.filter((each) => each.type === type)) {
      drawing.set(box, { left, y: start });
      start += PART_ROW;
    }
  }

  const ownPartsOf = (mote: Box): Box[] => partsOf(mote).filter(({ targets }) => targets.length === 1);
  const isBeside = ({ reach }: Box): boolean => reach < MOTES_LEFT;
  const column: Drawing = new Map(drawing);
  // Motes with short statuses need not wait until the stack has ended.
  let y = motes.every(isBeside) ? Math.max(0, start - 2 * PART_ROW) : start - 10;
  for (const [index, mote] of motes.entries()) {
    // A part with a long status goes above its mote, and those of the first mote have the corner.
    if (index > 0) y += PART_ROW * ownPartsOf(mote).filter((part) => !isBeside(part)).length;
    column.set(mote, { left: MOTES_LEFT, y });
    y += Math.max(ROW, PART_ROW * ownPartsOf(mote).filter(isBeside).length);
  }
  const inOneColumn = top + y <= WINDOW.bottom || motes.length <= 3;
  if (inOneColumn) return drawn(column, top, true);

  const heightOf = (mote: Box): number => Math.max(ROW, PART_ROW * ownPartsOf(mote).length);
  const height = motes.reduce((sum, mote) => sum + heightOf(mote), 0);
  const partsWidth = columnFor(motes.flatMap(ownPartsOf));
  const width = partsWidth + Math.max(...motes.map(stepAfter));
  const inProportion = Math.round(Math.sqrt((height * WINDOW.right) / (width * WINDOW.bottom)));
  const used = Array.from({ length: Math.max(1, Math.floor(WIDTH / width), inProportion) }, () => start);
  for (const mote of motes) {
    const shortest = used.indexOf(Math.min(...used));
    const middle = (PART_ROW * Math.max(0, ownPartsOf(mote).length - 1)) / 2;
    drawing.set(mote, { left: partsWidth + shortest * width, y: used[shortest]! + middle });
    used[shortest]! += heightOf(mote);
  }
  // The corner beside the stack is free for what the columns share.
  const shared = [...new Set(motes.flatMap(partsOf))].filter(({ targets }) => targets.length > 1);
  for (const [index, part] of shared.entries()) drawing.set(part, { left: 0, y: index * PART_ROW });
  return drawn(drawing, top, used.length * width <= WIDTH);
}
