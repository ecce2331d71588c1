import uPlot from 'uplot';
import { formatValue } from '../../../lib/scenario/units';
import type { Chart } from '../../../lib/view/protocol';
import { timeTicks } from '../../../lib/view/time-axis';
import { FONT, type Theme } from '../ui/theme';
import { endOf, rangeOf, valueTicks, type Curve } from './curves';

/** The least pixels from one tick to the next. */
const TICK_SPACE = { time: 44, value: 18 } as const;
const DIGIT_WIDTH = 5.6;

/** Where the runs have different times, a curve goes on across the others' points but not across its own gaps. */
export const dataOf = (curves: readonly Curve[]): uPlot.AlignedData =>
  curves.length === 0 ? [[]] : uPlot.join(curves.map(({ times, values }) => [[...times], [...values]]));

function shadeWarmUp(plot: uPlot, until: number, theme: Theme): void {
  const { left, top, width, height } = plot.bbox;
  const shaded = Math.min(width, plot.valToPos(until, 'x', true) - left);
  const { ctx } = plot;
  ctx.save();
  ctx.fillStyle = theme.colour('wash');
  ctx.fillRect(left, top, shaded, height);
  ctx.restore();
}

/** The plot is kept while its data changes, so it asks for the present curves. */
export function plotOf(
  { unit, isStepped, warmUp }: Chart,
  curves: () => readonly Curve[],
  theme: Theme,
): Omit<uPlot.Options, 'width' | 'height'> {
  const axis = { stroke: theme.colour('muted'), font: `10px ${FONT}`, ticks: { show: false }, gap: 4 };
  const ticksOf = (plot: uPlot): ReturnType<typeof timeTicks> =>
    timeTicks(endOf(curves()), (plot.width - 60) / TICK_SPACE.time);
  const series = curves().map(({ colour, dash }, index): uPlot.Series => ({
    stroke: colour,
    width: 1.75,
    dash: dash.map((length) => length * devicePixelRatio),
    points: { show: () => curves()[index]!.values.filter((value) => value !== null).length === 1, fill: colour },
    ...(isStepped && { paths: uPlot.paths.stepped!({ align: 1 }) }),
    ...(curves().length === 1 && /^#\w{6}$/.test(colour) && { fill: `${colour}1f` }),
  }));
  return {
    legend: { show: false },
    padding: [8, 18, 0, 0],
    cursor: { y: false, drag: { x: false, y: false } },
    scales: { x: { time: false, range: () => [0, endOf(curves())] }, y: { range: () => rangeOf(curves()) } },
    axes: [
      {
        ...axis,
        size: 20,
        grid: { show: false },
        splits: (plot) => ticksOf(plot).map(({ time }) => time),
        values: (plot) => ticksOf(plot).map(({ text }) => text),
      },
      {
        ...axis,
        size: (_plot, texts: string[] | null) =>
          14 + DIGIT_WIDTH * Math.max(3, ...(texts ?? []).map(({ length }) => length)),
        grid: { stroke: theme.colour('grid'), width: 1 },
        splits: (plot) => valueTicks(curves(), (plot.height - 28) / TICK_SPACE.value),
        values: (_plot, ticks) => ticks.map((tick) => (tick === 0 ? '0' : formatValue(tick, unit))),
      },
    ],
    series: [{}, ...series],
    hooks: { drawClear: warmUp ? [(plot) => shadeWarmUp(plot, warmUp, theme)] : [] },
  };
}
