import { BUTTON_WIDTH, nodeSize, STATUS_HEIGHT, statusWidth, WINDOW } from '../../lib/formats/flow/layout/node-size';
import { catalogue } from '../../lib/models/catalogue';
import { canvasLabel } from '../../lib/scenario/labels';
import { appearances } from '../../nodes/palette/appearance';

const WITHOUT_INPUT = new Set(['comment', 'inject', 'mqtt in', 'serial in']);

/** The box that the editor draws for a node. The editor's tests hold this to the real one. */
export function boxOf(node) {
  const declared = catalogue.elements.find(({ type }) => type === node.type);
  const { width, height } = declared
    ? nodeSize(canvasLabel(declared, node), declared.input !== undefined, node.wires.length)
    : nodeSize(node.name || node.topic, !WITHOUT_INPUT.has(node.type), node.wires.length);
  return { left: node.x - width / 2, right: node.x + width / 2, top: node.y - height / 2, bottom: node.y + height / 2 };
}

/** The box with its button, and the status under it. */
function areasOf(node, statuses: readonly string[]) {
  const box = boxOf(node);
  const left = box.left - (node.type === 'inject' || appearances[node.type]?.button ? BUTTON_WIDTH : 0);
  const right = box.right + (node.type === 'debug' ? BUTTON_WIDTH : 0);
  const end = box.left + Math.max(...statuses.map(statusWidth));
  const status = {
    name: `the status of ${node.name}`,
    ...box,
    right: end,
    top: box.bottom,
    bottom: box.bottom + STATUS_HEIGHT,
  };
  return [{ name: node.name, ...box, left, right }, ...(statuses.length > 0 ? [status] : [])];
}

/** What overlaps and what lies outside the window, and the size of the whole. */
export function inspectCanvas(flow: readonly any[], statusesOf: (node) => readonly string[]) {
  const areas = flow.filter(({ x }) => x !== undefined).flatMap((node) => areasOf(node, statusesOf(node)));
  const overlaps = areas.flatMap((a, index) =>
    areas
      .slice(0, index)
      .filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
      .map((b) => `${a.name} overlaps ${b.name}`),
  );
  const outside = areas
    .filter(
      ({ left, right, top, bottom }) =>
        left < WINDOW.left || right > WINDOW.right || top < WINDOW.top || bottom > WINDOW.bottom,
    )
    .map(({ name, left, right, bottom }) => `${name} spans ${left} to ${Math.ceil(right)}, down to ${bottom}`);
  const [width, height] = ['right', 'bottom'].map((side) => Math.max(...areas.map((area) => area[side])));
  return { overlaps, outside, width: width!, height: height! };
}
