import type { Chart } from '../../../lib/view/protocol';
import { formatValue } from '../../../lib/scenario/units';
import { roundTicks } from '../../../lib/view/time-axis';
import type { Theme } from '../ui/theme';

/** One run's chart of a quantity. `run` is its name, or empty if it is not compared with another. */
export interface RunChart {
  readonly run: string;
  /** Its place among the runs that are compared. */
  readonly place: number;
  readonly chart: Chart;
}

/** A line to draw, on the screen or in a saved picture. */
export interface Curve {
  readonly name: string;
  readonly colour: string;
  readonly dash: readonly number[];
  readonly figure: number | null | undefined;
  readonly times: readonly number[];
  readonly values: readonly (number | null)[];
}

const DASHES = [[], [6, 4], [2, 3]] as const;

export const valueText = (value: number | null | undefined, unit: string): string =>
  value === null || value === undefined ? '–' : formatValue(value, unit);

/** Runs of one curve each differ by colour. Otherwise a name has one colour in all runs, and the runs differ by dashes. */
export function curvesOf(runs: readonly RunChart[], theme: Theme): Curve[] {
  const names = [...new Set(runs.flatMap(({ chart }) => chart.series.map(({ name }) => name)))];
  const isOneEach = runs.every(({ chart }) => chart.series.length <= 1);
  return runs.flatMap(({ run, place, chart }) =>
    chart.series.map(({ name, colour, figure, values }) => ({
      name: run === '' ? name : isOneEach ? run : `${name}, ${run}`,
      colour: theme.paint(run === '' ? (colour ?? 0) : isOneEach ? place : names.indexOf(name)),
      dash: DASHES[place % DASHES.length]!,
      figure,
      times: chart.times,
      values,
    })),
  );
}

/** One curve is named by the title or by its run's figure. */
export const needsKey = (runs: readonly RunChart[]): boolean =>
  runs.some(({ run, chart }) => chart.series.length > 1 || (run === '' && chart.series[0]?.name !== chart.title));

/** What the curves are. Runs of different lengths take their means over different times. */
export function captionOf(runs: readonly RunChart[]): string {
  const texts = new Set(runs.map(({ chart }) => chart.curve ?? ''));
  return texts.size === 1 ? [...texts][0]! : runs.map(({ run, chart }) => `${run}: ${chart.curve ?? ''}`).join('. ');
}

export const endOf = (curves: readonly Curve[]): number =>
  Math.max(0, ...curves.map(({ times }) => times.at(-1) ?? 0)) || 1;

/** From zero, with room above the highest value. */
export function rangeOf(curves: readonly Curve[]): [least: number, most: number] {
  const values = curves.flatMap((curve) => curve.values.filter((value) => value !== null));
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  return least === most ? [0, 1] : [least * 1.05, most * 1.05];
}

export function valueTicks(curves: readonly Curve[], parts: number): number[] {
  const areWhole = curves.every(({ values }) => values.every((value) => value === null || Number.isInteger(value)));
  return roundTicks(...rangeOf(curves), parts, areWhole ? 1 : 0);
}

/** The value of a curve at a time: that of its last point until then. */
export function valueAt({ times, values }: Curve, time: number): number | null {
  return time > times.at(-1)! ? null : (values[times.findLastIndex((each) => each <= time)] ?? null);
}
