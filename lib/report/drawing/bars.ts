import type { Figure } from './figure';
import { Frame, type FrameAxis } from './frame';
import { drawLegend } from './legend';
import { INK, segment, type Box, type Drawing, type Mark, type Point } from './marks';
import { categoryScale, fitSideBySide, numberScale } from './scales';
import { areaHeightFor, hasInterval, isDrawn, valuesOf, whisker } from './series';
import { SeriesStyle } from './styles';
import { HALF_DIGIT, LINE_HEIGHT, widthOf, wrapped } from './text';

/** The share of its slot that a group of bars fills. */
const FILLED = 0.76;
/** In points. Hatching cannot be made out in a thinner bar. */
const [THINNEST, THICKEST] = [6, 30];
const MAX_AREA_HEIGHT = 440;
const LABEL_SHARE = 0.4;
const SIGN_WIDTH = 14;
/** An empty place would pass for a bar of 0. */
const NO_VALUE = 'n/a';

function boxBetween([x1, y1]: Point, [x2, y2]: Point): Box {
  return { left: Math.min(x1, x2), top: Math.min(y1, y2), width: Math.abs(x2 - x1), height: Math.abs(y2 - y1) };
}

function frameOf(figure: Figure, names: readonly string[], width: number, top: number, isLying: boolean): Frame {
  const values = [0, ...valuesOf(figure)];
  const labelWidth = LABEL_SHARE * width;
  const ofNames: FrameAxis = { title: figure.x.title, scaleFor: (room) => categoryScale(names, room, labelWidth) };
  const ofValues: FrameAxis = {
    title: figure.y.title,
    hasGrid: true,
    scaleFor: (room) => numberScale(figure.y, values, room, { endsAtTicks: true }),
  };
  if (!isLying) {
    const height = areaHeightFor(width);
    return new Frame({ width, top, horizontal: ofNames, vertical: ofValues, sizeWithin: (room) => [room, height] });
  }
  const lines = names.reduce((most, name) => Math.max(most, wrapped(name, labelWidth, 4).length), 1);
  const slot = Math.max(lines * LINE_HEIGHT + 4, (figure.series.length * THINNEST) / FILLED);
  const height = Math.min(MAX_AREA_HEIGHT, Math.max(80, names.length * slot));
  return new Frame({ width, top, horizontal: ofValues, vertical: ofNames, sizeWithin: (room) => [room, height] });
}

/** Bars stand, unless there is no room side by side for them or for their names. Then they lie, one under another. */
export function drawBars(figure: Figure, width: number): Drawing {
  const { series } = figure;
  const names = [...new Set(series.flatMap(({ points }) => points.map(({ x }) => String(x))))];
  const entries = series.map(({ label }, index) => ({ label, sign: (box: Box) => new SeriesStyle(index).bar(box) }));
  const legend = drawLegend({ title: figure.legend, entries, signWidth: SIGN_WIDTH }, width);
  const thicknessIn = (length: number): number => Math.min(THICKEST, (FILLED * length) / names.length / series.length);
  const room = frameOf(figure, [], width, legend.height, false).area.width;
  const isLying = !fitSideBySide(names, room) || thicknessIn(room) < THINNEST;
  const frame = frameOf(figure, names, width, legend.height, isLying);
  const { left, top, width: across, height } = frame.area;
  const thickness = thicknessIn(isLying ? height : across);

  /** A value beyond a fixed end is drawn up to that end. */
  function placeOf(along: number, value: number): Point {
    const isBelowAxis = figure.y.isLogarithmic && value <= 0;
    return isLying
      ? [isBelowAxis ? left : Math.max(left, Math.min(left + across, frame.x(value))), along]
      : [along, isBelowAxis ? top + height : Math.max(top, Math.min(top + height, frame.y(value)))];
  }
  const slots = new Map(names.map((name, index) => [name, isLying ? frame.y(index) : frame.x(index)]));
  const middleOf = (name: string, index: number): number =>
    slots.get(name)! + (index - (series.length - 1) / 2) * thickness;
  const gaps = series.flatMap(({ points }, index) => {
    const drawn = new Set(points.filter((point) => isDrawn(figure, point)).map(({ x }) => String(x)));
    return names.filter((name) => !drawn.has(name)).map((name) => middleOf(name, index));
  });
  const gapLabels = (thickness < (isLying ? LINE_HEIGHT : widthOf(NO_VALUE)) ? [] : gaps).map((middle): Mark =>
    isLying
      ? { text: NO_VALUE, at: [left + HALF_DIGIT, middle + HALF_DIGIT], anchor: 'start' }
      : { text: NO_VALUE, at: [middle, top + height - HALF_DIGIT], anchor: 'middle' },
  );
  const bars = series.flatMap(({ points }, index) =>
    points
      .filter((point) => isDrawn(figure, point))
      .map((point) => ({
        point,
        style: new SeriesStyle(index),
        middle: middleOf(String(point.x), index),
      })),
  );
  const boxes = bars.flatMap(({ point, style, middle }) =>
    style.bar(boxBetween(placeOf(middle - thickness / 2, 0), placeOf(middle + thickness / 2, point.y!))),
  );
  const whiskers = bars
    .filter(({ point }) => hasInterval(point))
    .map(({ point, middle }) =>
      whisker(placeOf(middle, point.low!), placeOf(middle, point.high!), Math.min(3, thickness / 3)),
    );
  const [start, end] = isLying ? [top, top + height] : [left, left + across];
  const zero: Mark = { path: segment(...placeOf(start, 0), ...placeOf(end, 0)), stroke: INK, lineWidth: 0.5 };
  return {
    width,
    height: frame.height,
    marks: [
      ...legend.marks,
      frame.grid(),
      ...boxes,
      ...gapLabels,
      { path: whiskers.join(''), stroke: INK, lineWidth: 0.8 },
      zero,
      ...frame.axes(),
    ],
  };
}
