import { formatValue } from '../../../lib/scenario/units';
import { timeTicks } from '../../../lib/view/time-axis';
import { h } from '../ui/dom';
import { FONT, type Theme } from '../ui/theme';
import { captionOf, curvesOf, endOf, needsKey, rangeOf, valueText, valueTicks } from './curves';
import type { Curve, RunChart } from './curves';

const WIDTH = 960;
const MARGIN = 20;
const LINE = 20;
const PLOT = { left: 96, right: WIDTH - 40, height: 380 } as const;
/** Pixels of a PNG to one of the SVG. */
const DENSITY = 2;

type Attributes = Readonly<Record<string, string | number>>;

/** XML cannot hold control characters, even escaped. */
function svg(tag: string, attributes: Attributes, ...children: (SVGElement | string)[]): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.map((child) => (typeof child === 'string' ? child.replaceAll(/\p{Cc}/gu, ' ') : child)));
  return element;
}

const strokeOf = ({ colour, dash }: Curve, d: string): SVGElement =>
  svg('path', {
    d,
    fill: 'none',
    stroke: colour,
    'stroke-width': 2,
    'stroke-linecap': 'round',
    'stroke-linejoin': 'round',
    'stroke-dasharray': dash.join(' ') || 'none',
  });

/** A chart as a figure that stands alone, whatever size it has on the screen. */
export function svgOf(runs: readonly RunChart[], theme: Theme): Blob {
  const { title, unit, isStepped, warmUp } = runs[0]!.chart;
  const curves = curvesOf(runs, theme);
  const figures = runs.flatMap(({ run, chart: { figure } }) =>
    figure ? [`${run && `${run}: `}${valueText(figure.value, unit)} ${figure.label}`] : [],
  );
  const keys = needsKey(runs) || runs.length > 1 ? curves : [];
  const top = MARGIN + LINE * (2 + figures.length);
  const bottom = top + PLOT.height;
  const height = bottom + LINE * (3.5 + keys.length) + MARGIN;
  const [end, [least, most]] = [endOf(curves), rangeOf(curves)];
  const x = (time: number): number => Number((PLOT.left + ((PLOT.right - PLOT.left) * time) / end).toFixed(2));
  const y = (value: number): number => Number((bottom - (PLOT.height * (value - least)) / (most - least)).toFixed(2));
  const text = (across: number, down: number, words: string, more: Attributes = {}): SVGElement =>
    svg('text', { x: across, y: down, fill: theme.colour('text'), ...more }, words);
  const muted = { fill: theme.colour('muted') };
  const pathOf = ({ times, values }: Curve): string =>
    values
      .map((value, at) => {
        if (value === null) return '';
        const [across, down] = [x(times[at]!), y(value)];
        // The segment of no length makes a dot of a point that stands alone.
        if ((values[at - 1] ?? null) === null) return `M${across} ${down}h0`;
        return isStepped ? `H${across}V${down}` : `L${across} ${down}`;
      })
      .join('');
  const picture = svg(
    'svg',
    { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}`, 'font-family': FONT, 'font-size': 13 },
    svg('rect', { width: WIDTH, height, fill: theme.colour('surface') }),
    text(MARGIN, MARGIN + 14, title, { 'font-size': 17, 'font-weight': 'bold' }),
    ...figures.map((words, index) => text(MARGIN, MARGIN + 16 + LINE * (index + 1), words)),
    ...(warmUp
      ? [
          svg('path', {
            d: `M${x(0)} ${top}H${x(Math.min(warmUp, end))}V${bottom}H${x(0)}`,
            fill: theme.colour('grid'),
          }),
          text(x(0) + 4, top - 4, 'warm-up', muted),
        ]
      : []),
    ...valueTicks(curves, 8).flatMap((tick) => [
      svg('path', {
        d: `M${PLOT.left} ${y(tick)}H${PLOT.right}`,
        stroke: theme.colour(tick === 0 ? 'plain' : 'faint'),
      }),
      text(PLOT.left - 8, y(tick) + 4, formatValue(tick, unit), { ...muted, 'text-anchor': 'end' }),
    ]),
    ...timeTicks(end, 10).flatMap((tick) => [
      svg('path', { d: `M${x(tick.time)} ${bottom}v5`, stroke: theme.colour('plain') }),
      text(x(tick.time), bottom + LINE, tick.text, { ...muted, 'text-anchor': 'middle' }),
    ]),
    text(x(end / 2), bottom + 2 * LINE, 'Simulated time', { 'text-anchor': 'middle' }),
    ...curves.map((curve) => strokeOf(curve, pathOf(curve))),
    ...keys.flatMap((curve, index) => [
      strokeOf(curve, `M${MARGIN} ${bottom + LINE * (3 + index) - 4}h24`),
      text(
        MARGIN + 32,
        bottom + LINE * (3 + index),
        curve.figure === undefined ? curve.name : `${curve.name}: ${valueText(curve.figure, unit)}`,
      ),
    ]),
    text(MARGIN, height - MARGIN, captionOf(runs), muted),
  );
  return new Blob([new XMLSerializer().serializeToString(picture)], { type: 'image/svg+xml' });
}

export async function pngOf(picture: Blob): Promise<Blob> {
  const image = Object.assign(h('img'), { src: URL.createObjectURL(picture) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = Object.assign(h('canvas'), { width: image.width * DENSITY, height: image.height * DENSITY });
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob((png) => resolve(png!)));
}
