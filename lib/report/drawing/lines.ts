import type { Figure, FigurePoint, FigureSeries } from './figure';
import { Frame } from './frame';
import { drawLegend, type LegendEntry } from './legend';
import { polygon, polyline, rectangle, segment, type Drawing, type Mark, type Point } from './marks';
import { numberScale } from './scales';
import { areaHeightFor, hasInterval, isDrawn, valuesOf, whisker } from './series';
import { MARKER_RADIUS, SeriesStyle } from './styles';

/** Along a curve, in points. */
const MARKER_SPACING = 42;
/** Long enough to show the longest pattern of dashes on each side of the marker. */
const SIGN_WIDTH = 26;
const END_PADDING = 9;
/** Viewers go wrong with coordinates that are very far off the page. */
const FARTHEST = 20_000;

/** The stretches of neighbours that pass the test. */
function stretchesOf(points: readonly FigurePoint[], passes: (point: FigurePoint) => boolean): FigurePoint[][] {
  const stretches: FigurePoint[][] = [[]];
  for (const point of points)
    if (passes(point)) stretches.at(-1)!.push(point);
    else stretches.push([]);
  return stretches.filter(({ length }) => length > 0);
}

const stepped = (points: readonly Point[]): Point[] =>
  points.flatMap((point, index) => (index === 0 ? [point] : [[point[0], points[index - 1]![1]], point]));

/** Places at even distances along the lines. `phase` shifts them, so that curves that coincide all show. */
function placesAlong(lines: readonly (readonly Point[])[], phase: number): Point[] {
  const pieces = lines.flatMap((line) =>
    line.slice(1).map((to, index) => {
      const from = line[index]!;
      return { from, to, length: Math.hypot(to[0] - from[0], to[1] - from[1]) };
    }),
  );
  const total = pieces.reduce((sum, { length }) => sum + length, 0);
  // A short curve still gets some, and a noisy one is not buried in them.
  const spacing = Math.max(Math.min(MARKER_SPACING, total / 2), total / 12, 4 * MARKER_RADIUS);
  const places: Point[] = [];
  let ahead = Math.min(spacing, total) * phase;
  for (const { from, to, length } of pieces) {
    for (; ahead < length; ahead += spacing)
      places.push([from[0] + ((to[0] - from[0]) * ahead) / length, from[1] + ((to[1] - from[1]) * ahead) / length]);
    ahead -= length;
  }
  return places;
}

const kindOf = (figure: Figure, series: FigureSeries): Figure['kind'] => series.kind ?? figure.kind;

/** In three layers, so that no band covers a line, and no line a marker. */
function layersOf(figure: Figure, index: number, frame: Frame): { bands: Mark[]; lines: Mark[]; markers: Mark[] } {
  const series = figure.series[index]!;
  const [kind, style] = [kindOf(figure, series), new SeriesStyle(index)];
  const { left, top, width, height } = frame.area;
  const near = (length: number): number => Math.max(-FARTHEST, Math.min(FARTHEST, length));
  // On a logarithmic axis, an interval that reaches 0 runs off the bottom.
  const y = (value: number): number => (figure.y.isLogarithmic && value <= 0 ? top + height : near(frame.y(value)));
  const placeOf = (point: FigurePoint, value = point.y!): Point => [near(frame.x(Number(point.x))), y(value)];
  const isInside = ([atX, atY]: Point): boolean =>
    Math.abs(atX - left - width / 2) <= width / 2 + 0.1 && Math.abs(atY - top - height / 2) <= height / 2 + 0.1;
  const shaped = (points: Point[]): Point[] => (kind === 'steps' ? stepped(points) : points);
  const isShown = (point: FigurePoint): boolean => isDrawn(figure, point);
  const whiskers = (points: readonly FigurePoint[]): Mark => ({
    path: points.map((point) => whisker(placeOf(point, point.low), placeOf(point, point.high), 2)).join(''),
    stroke: style.colour,
    lineWidth: 0.6,
  });

  const lines = stretchesOf(series.points, isShown).map((stretch) => shaped(stretch.map((point) => placeOf(point))));
  const line = style.line(lines.flatMap((each) => (each.length > 1 ? polyline(each) : [])).join(''));
  const intervals = stretchesOf(series.points, (point) => isShown(point) && hasInterval(point));
  if (kind === 'points' || kind === 'dots') {
    const places = lines.flat().filter(isInside);
    return {
      bands: [],
      lines: [...(kind === 'points' ? [line] : []), whiskers(intervals.flat())],
      markers: [style.markers(places, places.length > 40 ? MARKER_RADIUS / 2 : MARKER_RADIUS)],
    };
  }
  const edges = intervals
    .filter(({ length }) => length > 1)
    .map((stretch) => (['low', 'high'] as const).map((end) => shaped(stretch.map((each) => placeOf(each, each[end])))));
  const outlines = edges.map(([low, high]) => polygon([...low!, ...high!.toReversed()]));
  const alone = lines.filter(({ length }) => length === 1).flat();
  const along = hasMarkers(figure, series) ? placesAlong(lines, (index + 0.5) / figure.series.length) : [];
  return {
    bands: style.band(outlines.join(''), edges.flat().map(polyline).join('')),
    lines: [line, whiskers(intervals.filter(({ length }) => length === 1).flat())],
    markers: [style.markers([...alone, ...along].filter(isInside))],
  };
}

/** A curve needs markers only to be told from another. */
function hasMarkers(figure: Figure, series: FigureSeries): boolean {
  const kind = kindOf(figure, series);
  return (
    kind === 'points' || kind === 'dots' || figure.series.filter((each) => kindOf(figure, each) !== 'dots').length > 1
  );
}

function entryOf(figure: Figure, series: FigureSeries, style: SeriesStyle): LegendEntry {
  const kind = kindOf(figure, series);
  const hasBand = (kind === 'curve' || kind === 'steps') && series.points.some(hasInterval);
  return {
    label: series.label,
    sign(box) {
      const middle = box.top + box.height / 2;
      return [
        ...(hasBand ? style.band(rectangle(box), '') : []),
        ...(kind === 'dots' ? [] : [style.line(segment(box.left, middle, box.left + box.width, middle))]),
        ...(hasMarkers(figure, series) ? [style.markers([[box.left + box.width / 2, middle]])] : []),
      ];
    },
  };
}

/** Curves, steps, points and dots. */
export function drawLines(figure: Figure, width: number): Drawing {
  const entries = figure.series.map((series, index) => entryOf(figure, series, new SeriesStyle(index)));
  const legend = drawLegend({ title: figure.legend, entries, signWidth: SIGN_WIDTH }, width);
  const xs = figure.series.flatMap(({ points }) => points.map(({ x }) => Number(x)));
  const ys = valuesOf(figure);
  const isDiscrete = figure.kind === 'points' || figure.kind === 'dots';
  const xOptions = isDiscrete ? { padding: END_PADDING, ticksAtValues: true } : {};
  const frame = new Frame({
    width,
    top: legend.height,
    horizontal: { title: figure.x.title, scaleFor: (room) => numberScale(figure.x, xs, room, xOptions) },
    vertical: {
      title: figure.y.title,
      hasGrid: true,
      scaleFor: (room) => numberScale(figure.y, ys, room, { endsAtTicks: true }),
    },
    sizeWithin: (room) => [room, areaHeightFor(width)],
  });
  const layers = figure.series.map((_, index) => layersOf(figure, index, frame));
  const { area } = frame;
  // A line that runs along the frame keeps its whole width.
  const clip = { left: area.left - 1, top: area.top - 1, width: area.width + 2, height: area.height + 2 };
  return {
    width,
    height: frame.height,
    marks: [
      ...legend.marks,
      frame.grid(),
      ...frame.axes(),
      { clip, marks: [...layers.flatMap(({ bands }) => bands), ...layers.flatMap(({ lines }) => lines)] },
      ...layers.flatMap(({ markers }) => markers),
    ],
  };
}
