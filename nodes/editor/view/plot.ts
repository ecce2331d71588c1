import uPlot from 'uplot';
import type { Chart } from '../../../lib/view/protocol';
import { DAY, formatValue } from '../../../lib/scenario/units';
import { h } from '../ui/dom';
import { clockText } from './text';
import { FONT, type Theme } from '../ui/theme';

const TIME_STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30]
  .concat([1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * 60))
  .concat([1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000, 20_000].map((days) => days * DAY));
const PICTURE = { width: 960, height: 480, margin: 16, line: 20 } as const;

export const coloursOf = ({ series }: Chart, theme: Theme): string[] =>
  series.map(({ flow }, index) =>
    flow !== undefined ? theme.flow(flow) : series.length > 1 ? theme.series(index) : theme.colour('accent'),
  );

export const dataOf = ({ times, series }: Chart): uPlot.AlignedData => [
  [...times],
  ...series.map(({ values }) => [...values]),
];

function timeText(seconds: number, step: number): string {
  if (step >= DAY) return `${seconds / DAY} d`;
  return step < 1 && seconds < 60
    ? formatValue(seconds, 's', 6)
    : clockText(seconds, Math.max(0, -Math.floor(Math.log10(step))));
}

export function optionsOf(chart: Chart, theme: Theme): Omit<uPlot.Options, 'width' | 'height'> {
  const axis = { stroke: theme.colour('muted'), font: `10px ${FONT}`, ticks: { show: false }, gap: 4 };
  const series = coloursOf(chart, theme).map((stroke): uPlot.Series => ({
    stroke,
    width: 1.75,
    spanGaps: true,
    points: { show: (plot) => plot.data[0].length < 3 },
    ...(chart.series.length === 1 && /^#\w{6}$/.test(stroke) ? { fill: `${stroke}1f` } : {}),
  }));
  return {
    legend: { show: false },
    padding: [8, 16, 0, 0],
    cursor: { y: false, drag: { x: false, y: false } },
    scales: {
      x: { time: false },
      y: { range: (_plot, least, most) => [Math.min(0, least * 1.05), most > 0 ? most * 1.05 : least < 0 ? 0 : 1] },
    },
    axes: [
      {
        ...axis,
        size: 24,
        space: 64,
        incrs: TIME_STEPS,
        grid: { show: false },
        values: (_plot, ticks, _axis, _space, step) => ticks.map((tick) => timeText(tick, step)),
      },
      {
        ...axis,
        size: 56,
        space: 22,
        grid: { stroke: theme.colour('grid'), width: 1 },
        values: (_plot, ticks) => ticks.map((tick) => formatValue(tick, chart.unit, 3)),
      },
    ],
    series: [{}, ...series],
  };
}

/** A large copy with its title and legend, whatever size the chart has on the screen. */
export async function pictureOf(chart: Chart, theme: Theme): Promise<Blob> {
  const { width, height, margin, line } = PICTURE;
  const plot = new uPlot({ ...optionsOf(chart, theme), width, height }, dataOf(chart), h('div'));
  await new Promise((resolve) => (plot.hooks.ready = [resolve]));
  const top = margin + 1.5 * line;
  const canvas = h('canvas');
  canvas.width = (width + 2 * margin) * devicePixelRatio;
  canvas.height = (top + height + line * chart.series.length + 2 * margin) * devicePixelRatio;
  const context = canvas.getContext('2d')!;
  context.fillStyle = theme.colour('surface');
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.drawImage(plot.ctx.canvas, margin, top, width, height);
  plot.destroy();
  Object.assign(context, { fillStyle: theme.colour('text'), font: `bold 16px ${FONT}`, textBaseline: 'top' });
  context.fillText(`${chart.title}, over simulated time`, margin, margin);
  context.font = `13px ${FONT}`;
  for (const [index, colour] of coloursOf(chart, theme).entries()) {
    context.fillStyle = colour;
    context.fillText(`● ${chart.series[index]!.name}`, margin, top + height + margin + index * line);
  }
  return new Promise((resolve) => canvas.toBlob((picture) => resolve(picture!)));
}
