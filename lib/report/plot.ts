import { drawBars } from './drawing/bars';
import { drawLines } from './drawing/lines';
import { POINTS_PER_METRE, type Drawing } from './drawing/marks';
import { hasInterval, isDrawn } from './drawing/series';
import type { Figure } from './drawing/figure';
import type { Sheet } from './sheet';

/** A figure or a map as it is drawn, with the numbers that it shows. */
export interface Plot {
  /** The name of its files, without the extension. */
  readonly name: string;
  readonly caption: string;
  readonly drawing: Drawing;
  readonly sheet: Sheet;
}

/** A row for each point. A gap has no value. */
function sheetOf(figure: Figure): Sheet {
  const { x, y, legend, series } = figure;
  const isNamed = series.some(({ label }) => label !== '');
  const hasIntervals = series.some(({ points }) => points.some(hasInterval));
  const unit = / \([^()]*\)$/.exec(y.title)?.[0] ?? '';
  return {
    heads: [
      ...(isNamed ? [legend || 'Series'] : []),
      x.title,
      y.title,
      ...(hasIntervals ? ['Low', 'High'].map((end) => `${end} end of 95 % interval${unit}`) : []),
    ],
    rows: series.flatMap(({ label, points }) =>
      points.map((point) => {
        const isShown = isDrawn(figure, point);
        const ends = isShown && hasInterval(point) ? [point.low!, point.high!] : [null, null];
        return [...(isNamed ? [label] : []), point.x, isShown ? point.y : null, ...(hasIntervals ? ends : [])];
      }),
    ),
  };
}

/** `width` is in metres. */
export function plotOf(figure: Figure, width: number): Plot {
  const { name, caption, kind } = figure;
  const drawing = (kind === 'bars' ? drawBars : drawLines)(figure, width * POINTS_PER_METRE);
  return { name, caption, drawing, sheet: sheetOf(figure) };
}
