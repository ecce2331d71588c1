import type { Catalogue, ElementType } from '../../../scenario/element';
import { canvasLabel } from '../../../scenario/labels';
import type { RawValues } from '../../../scenario/params';
import { readParams } from '../../../scenario/read-params';
import { columnFor, isInStack, isLink, isMote, neighboursOf, type Box, type Drawing } from './box';
import { Canvas, LEFT } from './canvas';
import { BUTTON_WIDTH, nodeSize, statusWidth, WINDOW } from './node-size';
import { layOutWired } from './wired';
import { layOutWireless } from './wireless';

/** The status that each type is given room for. */
const STATUSES: Readonly<Record<string, string>> = {
  'wsn-app': '10000 sent, 10000 received',
  'wsn-channel': '100000 frames, 1000 collided',
  'wsn-control': 'finished at 1000 s (100 %)',
  'wsn-generator': '10000 readings, last 10.00',
  'wsn-link': '10000 sent, 0 dropped',
  'wsn-mac': '10000 sent, 1000 retries, 100 failed, 10 queued',
  'wsn-node': '1000 sent, 1000 received',
  'wsn-routing': '100 of 100 reach a sink',
  'wsn-traffic': '1000 sent, 1000 received, 100 lost',
};
const POPULATION_STATUS = '100 motes, 10000 sent, 10000 received';
const TCP_STATUS = '1000 sent, 1000 received, 10 resent, cwnd 10.0';
const WITH_BUTTON = new Set(['wsn-control', 'wsn-link', 'wsn-traffic']);

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');
const wiresOf = ({ wires }: RawValues): unknown[][] => (Array.isArray(wires) ? wires : []);

function statusOf(node: RawValues, type: string, onlyForwards: boolean): string {
  if (type === 'wsn-node' && (node['placement'] !== 'point' || Number(node['count']) > 1)) return POPULATION_STATUS;
  if (type === 'wsn-node' && onlyForwards) return '';
  if (type === 'wsn-traffic' && (node['transport'] ?? 'udp') !== 'udp') return TCP_STATUS;
  return STATUSES[type] ?? '';
}

function positionOf(node: RawValues, declared: ElementType): Box['position'] {
  if (node['placement'] !== 'point') return undefined;
  const readings = readParams(declared, node);
  const [east, north] = ['east', 'north'].map((axis) => readings.find(({ name }) => name === axis)?.value);
  return typeof east === 'number' && typeof north === 'number' ? { east, north } : undefined;
}

function boxOf(node: RawValues, catalogue: Catalogue, onlyForwards: boolean): Box {
  const type = textOf(node['type']);
  const declared = catalogue.elements.find((each) => each.type === type);
  const size = declared
    ? nodeSize(canvasLabel(declared, node), declared.input !== undefined, wiresOf(node).length)
    : nodeSize(textOf(node['name']), type !== 'comment', 0);
  return {
    ...size,
    id: textOf(node['id']),
    type,
    reach: Math.max(
      size.width + (type === 'debug' ? BUTTON_WIDTH : 0),
      statusWidth(statusOf(node, type, onlyForwards)),
    ),
    hasButton: WITH_BUTTON.has(type),
    targets: [],
    sources: [],
    parallel: [],
    position: declared && positionOf(node, declared),
  };
}

/** Left in the graph, two links between the same motes would count as a ring. */
function withoutParallelLinks(boxes: readonly Box[]): Box[] {
  const byEnds = new Map<string, Box>();
  return boxes.filter((box) => {
    if (!isLink(box)) return true;
    const ends = JSON.stringify(
      neighboursOf(box)
        .map(({ id }) => id)
        .toSorted(),
    );
    const first = byEnds.get(ends);
    if (!first) return byEnds.set(ends, box);
    first.parallel.push(box);
    for (const { targets } of box.sources) targets.splice(targets.indexOf(box), 1);
    for (const { sources } of box.targets) sources.splice(sources.indexOf(box), 1);
    return false;
  });
}

function boxesOf(nodes: readonly RawValues[], catalogue: Catalogue): Box[] {
  const parts = nodes.filter(({ type }) => type !== 'wsn-link' && type !== 'wsn-node');
  const ends = new Set(parts.flatMap((part) => [part['destination'], ...wiresOf(part).flat()]));
  const areEndsKnown = parts.every((part) => part['pairs'] === undefined && part['type'] !== 'wsn-mac');
  const boxes = nodes.map((node) =>
    boxOf(node, catalogue, areEndsKnown && !ends.has(node['id']) && !ends.has(node['name'])),
  );
  const byId = new Map<unknown, Box>(boxes.map((box) => [box.id, box]));
  for (const [index, from] of boxes.entries()) {
    for (const to of wiresOf(nodes[index]!).flatMap((ids) => ids.flatMap((id) => byId.get(id) ?? []))) {
      from.targets.push(to);
      to.sources.push(from);
    }
  }
  return withoutParallelLinks(boxes);
}

/** Side by side, in rows that wrap. */
function layOutLoose(boxes: readonly Box[], top: number): Canvas {
  const width = Math.max(WINDOW.right, 120 * Math.sqrt(boxes.length));
  const canvas = new Canvas(top, width);
  let [left, y] = [LEFT, top];
  for (const box of boxes) {
    if (left > LEFT && left + box.reach > width) [left, y] = [LEFT, canvas.bottom + 20];
    canvas.place(box, { left, y });
    left += columnFor([box]);
  }
  return canvas;
}

/**
 * The x and y of each node, by its id. From the top: the comments, what steers the run, the wired network, and the
 * wireless one. They stay within the window as long as their number allows, and never overlap.
 */
export function layOut(nodes: readonly RawValues[], catalogue: Catalogue): Map<string, { x: number; y: number }> {
  const boxes = boxesOf(nodes, catalogue);
  const spots: Drawing = new Map();
  let top: number = WINDOW.top;
  const add = (canvas: Canvas): void => {
    for (const [box, spot] of canvas.spots) if (!spots.has(box)) spots.set(box, spot);
    top = canvas.bottom;
  };
  const unplaced = (isWanted: (box: Box) => boolean): Box[] => boxes.filter((box) => !spots.has(box) && isWanted(box));
  const isLoose = (box: Box): boolean => /^(wsn-control|debug)$/.test(box.type) || neighboursOf(box).length === 0;

  add(
    layOutLoose(
      unplaced(({ type }) => type === 'comment'),
      top,
    ),
  );
  add(layOutLoose(unplaced(isLoose), top));
  const links = unplaced(isLink);
  const linked = unplaced((box) => isMote(box) && neighboursOf(box).some(isLink));
  if (links.length > 0) add(layOutWired(linked, links, top));
  add(layOutWireless(unplaced(isMote), unplaced(isInStack), top));
  add(
    layOutLoose(
      unplaced(() => true),
      top,
    ),
  );
  return new Map([...spots].map(([{ id, width }, { left, y }]) => [id, { x: left + width / 2, y }]));
}
