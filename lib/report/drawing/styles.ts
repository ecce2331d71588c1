import { circle, INK, PAPER, polygon, rectangle, segment, type Box, type PathMark, type Point } from './marks';

/** Neighbours differ in lightness, so that they differ in grey too, and for colour-blind readers. */
const COLOURS = ['#003f7f', '#d55e00', '#45b898', '#000000', '#b03a82', '#e6a800', '#4a4a00', '#4a90d9'];
const DASHES = [[], [5, 2], [6, 1.3, 1.3, 1.3], [1.2, 1.5], [2.6, 2], [9, 1.8], [1.2, 3], [4, 1.2, 1, 1.2, 1, 1.2]];

/** The corners of a regular polygon or star, with the first one `turn` of a full circle past the top. */
const regular =
  (corners: number, radii: readonly number[], turn = 0) =>
  ([x, y]: Point, size: number): string =>
    polygon(
      Array.from({ length: corners }, (_, index) => {
        const [angle, radius] = [2 * Math.PI * (index / corners + turn), size * radii[index % radii.length]!];
        return [x + radius * Math.sin(angle), y - radius * Math.cos(angle)];
      }),
    );

const MARKERS = [
  { outline: circle, isHollow: false },
  { outline: regular(4, [1.3], 1 / 8), isHollow: true },
  { outline: regular(3, [1.3]), isHollow: false },
  { outline: regular(4, [1.35]), isHollow: true },
  { outline: regular(3, [1.3], 1 / 2), isHollow: false },
  { outline: circle, isHollow: true },
  { outline: regular(8, [1.4, 0.4], 1 / 8), isHollow: false },
  { outline: regular(3, [1.3]), isHollow: true },
];

/** The directions of the lines in a bar, in degrees, and how much of its colour its fill has. */
const HATCHES = [
  { angles: [], strength: 0.6 },
  { angles: [45], strength: 0.3 },
  { angles: [], strength: 0.25 },
  { angles: [45, 135], strength: 0.05 },
  { angles: [135], strength: 0.5 },
  { angles: [0], strength: 0.4 },
  { angles: [0, 90], strength: 0.3 },
  { angles: [90], strength: 0.15 },
];
const HATCH_SPACING = 3.2;

export const MARKER_RADIUS = 2.1;
const LINE_WIDTH = 1.1;

/** The colour, thinned with white. */
const tint = (colour: string, strength: number): string =>
  colour.replace(/\w\w/g, (hex) =>
    Math.round(255 - strength * (255 - Number.parseInt(hex, 16)))
      .toString(16)
      .padStart(2, '0'),
  );

/** Parallel lines that end at the edges of the box. */
function hatching({ left, top, width, height }: Box, degrees: number): string {
  const [dx, dy] = [Math.cos((degrees * Math.PI) / 180), -Math.sin((degrees * Math.PI) / 180)];
  const reach = (Math.abs(width * dy) + Math.abs(height * dx)) / 2;
  const count = Math.round((2 * reach) / HATCH_SPACING);
  return Array.from({ length: count }, (_, index) => {
    const offset = (index - (count - 1) / 2) * HATCH_SPACING;
    const [x, y] = [-dy * offset, dx * offset];
    const within = (start: number, step: number, size: number): number[] =>
      Math.abs(step) < 1e-9
        ? [-Infinity, Infinity]
        : [(-size / 2 - start) / step, (size / 2 - start) / step].toSorted((a, b) => a - b);
    const [across, down] = [within(x, dx, width), within(y, dy, height)];
    const [from, to] = [Math.max(across[0]!, down[0]!), Math.min(across[1]!, down[1]!)];
    const [middleX, middleY] = [left + width / 2 + x, top + height / 2 + y];
    return segment(middleX + from * dx, middleY + from * dy, middleX + to * dx, middleY + to * dy);
  }).join('');
}

/** How one series looks. After the first eight, the same colours, dashes and markers come in new combinations. */
export class SeriesStyle {
  constructor(private readonly index: number) {}

  get colour(): string {
    return this.pick(COLOURS, 3);
  }

  line(path: string): PathMark {
    return { path, stroke: this.colour, lineWidth: LINE_WIDTH, dash: this.pick(DASHES, 1) };
  }

  /** Bands let each other through, and the thin edge shows where one ends within another. */
  band(outline: string, edges: string): PathMark[] {
    return [
      { path: outline, fill: this.colour, fillOpacity: 0.14 },
      { path: edges, stroke: tint(this.colour, 0.55), lineWidth: 0.3 },
    ];
  }

  markers(places: readonly Point[], radius = MARKER_RADIUS): PathMark {
    const { outline, isHollow } = this.pick(MARKERS, 0);
    const path = places.map((place) => outline(place, radius)).join('');
    return { path, fill: isHollow ? PAPER : this.colour, stroke: this.colour, lineWidth: radius / 3 };
  }

  bar(box: Box): PathMark[] {
    const { angles, strength } = this.pick(HATCHES, 0);
    return [
      { path: rectangle(box), fill: tint(this.colour, strength) },
      { path: angles.map((angle) => hatching(box, angle)).join(''), stroke: '#444444', lineWidth: 0.35 },
      { path: rectangle(box), stroke: INK, lineWidth: Math.min(0.5, Math.max(box.width, box.height) / 4 + 0.2) },
    ];
  }

  private pick<T>(choices: readonly T[], shiftPerCycle: number): T {
    return choices[(this.index + shiftPerCycle * Math.floor(this.index / choices.length)) % choices.length]!;
  }
}
