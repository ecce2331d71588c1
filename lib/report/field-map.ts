import { groupBy } from '../kernel/group-by';
import type { Shape } from '../observe/shapes';
import { Frame, type FrameAxis } from './drawing/frame';
import { drawLegend, type LegendEntry } from './drawing/legend';
import { drawLabels, drawShape, isSign, legendSignOf, partsOf } from './drawing/map-shapes';
import { INK, PAPER, POINTS_PER_METRE, rectangle, segment, type Mark, type Point } from './drawing/marks';
import { numberScale } from './drawing/scales';
import { SeriesStyle } from './drawing/styles';
import type { Plot } from './plot';
import type { FieldSnapshot } from './run-details';
import type { Cell, Sheet } from './sheet';

const MAX_DRAWN_MOTES = 20_000;
/** With more, motes are told apart only by their role. */
const MAX_NAMED_POPULATIONS = 8;
const MAX_SHAPES_IN_LEGEND = 8;
/** In points. */
const [MAX_HEIGHT, SIGN_WIDTH, SIGN_RADIUS] = [300, 10, 2];

type Range = readonly [least: number, most: number];

/** The motes that are drawn alike. */
interface MoteGroup {
  readonly label: string;
  /** Indexes into the layout. */
  readonly motes: readonly number[];
  symbols(places: readonly Point[], radius: number): Mark;
}

const squares = (places: readonly Point[]): Mark => ({
  path: places.map(([x, y]) => rectangle({ left: x - 3.2, top: y - 3.2, width: 6.4, height: 6.4 })).join(''),
  fill: INK,
  stroke: PAPER,
  lineWidth: 0.6,
});

const crosses = (places: readonly Point[], size: number): Mark => ({
  path: places
    .map(([x, y]) => segment(x - size, y - size, x + size, y + size) + segment(x - size, y + size, x + size, y - size))
    .join(''),
  stroke: '#c0182b',
  lineWidth: size / 2.5,
});

/** The sinks come last, so that nothing covers them. */
function groupsOf({ layout, dead }: FieldSnapshot, stride: number): MoteGroup[] {
  const isDead = new Set(dead);
  const isNamed = layout.populations.length <= MAX_NAMED_POPULATIONS;
  const populationOf = (mote: number): (typeof layout.populations)[0] => layout.populations[layout.population[mote]!]!;
  const isSink = (mote: number): boolean => populationOf(mote).role === 'sink';
  const drawn = [...layout.x.keys()].filter(
    (mote) => (mote % stride === 0 || isSink(mote)) && Number.isFinite(layout.x[mote]! + layout.y[mote]!),
  );
  const living = (areSinks: boolean): [string, number[]][] => [
    ...groupBy(
      drawn.filter((mote) => !isDead.has(mote) && isSink(mote) === areSinks),
      (mote) => (isNamed && populationOf(mote).name) || populationOf(mote).role,
    ),
  ];
  const groups: MoteGroup[] = [
    ...living(false).map(([label, motes], index): MoteGroup => ({
      label,
      motes,
      symbols: (places, radius) => new SeriesStyle(index).markers(places, radius),
    })),
    { label: 'dead', motes: drawn.filter((mote) => isDead.has(mote)), symbols: crosses },
    ...living(true).map(([label, motes]) => ({ label, motes, symbols: squares })),
  ];
  return groups.filter(({ motes }) => motes.length > 0);
}

/** With a margin, and at least a quarter as long one way as the other. Undefined if all lies in one place. */
function rangesOf({ layout, shapes }: FieldSnapshot): readonly [Range, Range] | undefined {
  const corners = [
    ...layout.x.map((x, index) => [x, layout.y[index]!]),
    // A radio's range may be far larger than the field.
    ...shapes.flatMap((shape) => (shape.kind === 'circles' ? [] : partsOf(shape).flat())),
  ].filter((at) => at.every(Number.isFinite));
  const extent = (axis: number): Range =>
    corners.reduce<Range>(
      ([low, high], at) => [Math.min(low, at[axis]!), Math.max(high, at[axis]!)],
      [Infinity, -Infinity],
    );
  const [xs, ys] = [extent(0), extent(1)];
  const span = Math.max(xs[1] - xs[0], ys[1] - ys[0]);
  const padded = ([low, high]: Range): Range => {
    const margin = Math.max(span * 0.04, (span / 4 - (high - low)) / 2);
    return [low - margin, high + margin];
  };
  return span > 0 ? [padded(xs), padded(ys)] : undefined;
}

const labelOf = ({ layer, key }: Shape): string => key ?? layer;

/** A row for each mote, and for each corner of each part of a shape. The rows of a part share their number. */
function sheetOf({ layout, shapes }: FieldSnapshot, groups: readonly MoteGroup[]): Sheet {
  const ofMotes = groups.flatMap(({ label, motes }) =>
    motes.map((mote): Cell[] => [label, 'mote', layout.addresses[mote]!, layout.x[mote]!, layout.y[mote]!, null]),
  );
  const ofShapes = shapes
    .flatMap((shape) => partsOf(shape).map((corners) => ({ shape, corners })))
    .flatMap(({ shape, corners }, index) => {
      const label = shape.kind === 'marker' ? shape.label : labelOf(shape);
      const kind = shape.kind.replace(/s$/, '');
      return corners.map(([x, y, radius = null]): Cell[] => [label, kind, index + 1, x!, y!, radius]);
    });
  return { heads: ['Label', 'Kind', 'Number', 'x (m)', 'y (m)', 'Radius (m)'], rows: [...ofMotes, ...ofShapes] };
}

const axisOf = (title: string, [min, max]: Range): FrameAxis => ({
  title,
  scaleFor: (room) => numberScale({ title, min, max }, [], room, {}),
});

/** The field at one scale both ways, or nothing if nothing has a place. */
export function fieldMap(field: FieldSnapshot, figureWidth: number): Pick<Plot, 'drawing' | 'sheet'> | undefined {
  const ranges = rangesOf(field);
  if (!ranges) return undefined;
  const [xs, ys] = ranges;
  const { layout, shapes } = field;
  const [width, count] = [figureWidth * POINTS_PER_METRE, layout.x.length];
  const stride = Math.ceil(count / MAX_DRAWN_MOTES);
  const groups = groupsOf(field, stride);

  const listed = shapes.filter((shape) =>
    shape.kind === 'marker' ? shape.sign === 'head' : partsOf(shape).length > 0,
  );
  const entries: LegendEntry[] = [
    ...groups.map((group): LegendEntry => ({
      label: group.label,
      sign: (box) => [group.symbols([[box.left + box.width / 2, box.top + box.height / 2]], SIGN_RADIUS)],
    })),
    ...[...groupBy(listed, labelOf)]
      .slice(0, MAX_SHAPES_IN_LEGEND)
      .map(([label, [shape]]): LegendEntry => ({ label, sign: (box) => legendSignOf(shape!, box) })),
    ...(stride > 1 ? [{ label: `one mote in ${stride} is drawn`, sign: () => [] }] : []),
  ];
  const legend = drawLegend({ entries, signWidth: SIGN_WIDTH }, width);
  const aspect = (ys[1] - ys[0]) / (xs[1] - xs[0]);
  const frame = new Frame({
    width,
    top: legend.height,
    horizontal: axisOf('x (m)', xs),
    vertical: axisOf('y (m)', ys),
    sizeWithin: (room) => [Math.min(room, MAX_HEIGHT / aspect), Math.min(room * aspect, MAX_HEIGHT)],
  });

  const radius = count > 3000 ? 0.4 : count > 500 ? 0.9 : count > 120 ? 1.3 : 1.7;
  const placeOf = (mote: number): Point => [frame.x(layout.x[mote]!), frame.y(layout.y[mote]!)];
  const marks = [
    ...shapes.filter((shape) => !isSign(shape)).flatMap((shape) => drawShape(shape, frame)),
    ...groups.map((group) => group.symbols(group.motes.map(placeOf), radius)),
    ...shapes.filter(isSign).flatMap((shape) => drawShape(shape, frame)),
  ];
  return {
    drawing: {
      width,
      height: frame.height,
      marks: [...legend.marks, { clip: frame.area, marks }, ...drawLabels(shapes, frame), ...frame.axes(true)],
    },
    sheet: sheetOf(field, groups),
  };
}
