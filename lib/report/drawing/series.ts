import type { Figure, FigurePoint } from './figure';
import { segment, type Point } from './marks';

/** Of the area within the axes. A figure across two columns is wider, and not twice as high. */
export const areaHeightFor = (width: number): number => Math.round(80 + width / 6);

/** A point with no place on the axes leaves a gap. */
export function isDrawn({ kind, x: xAxis, y: yAxis }: Figure, { x, y }: FigurePoint): boolean {
  const fits = (value: unknown, isLogarithmic = false): boolean =>
    Number.isFinite(value) && (!isLogarithmic || Number(value) > 0);
  return fits(y, yAxis.isLogarithmic) && (kind === 'bars' || fits(x, xAxis.isLogarithmic));
}

export const hasInterval = ({ low, high }: FigurePoint): boolean => Number.isFinite(low) && Number.isFinite(high);

/** All that the axis of values must span. */
export const valuesOf = (figure: Figure): number[] =>
  figure.series.flatMap(({ points }) =>
    points
      .filter((point) => isDrawn(figure, point))
      .flatMap((point) => (hasInterval(point) ? [point.y!, point.low!, point.high!] : [point.y!])),
  );

/** A vertical or horizontal line, with a cap that reaches `cap` to each side at both ends. */
export function whisker([x1, y1]: Point, [x2, y2]: Point, cap: number): string {
  if (x1 === x2 && y1 === y2) return '';
  const [dx, dy] = x1 === x2 ? [cap, 0] : [0, cap];
  return (
    segment(x1, y1, x2, y2) + segment(x1 - dx, y1 - dy, x1 + dx, y1 + dy) + segment(x2 - dx, y2 - dy, x2 + dx, y2 + dy)
  );
}
