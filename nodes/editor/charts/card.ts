import uPlot from 'uplot';
import { durationText } from '../../../lib/view/time-axis';
import { h, render, setText, swatch } from '../ui/dom';
import type { Theme } from '../ui/theme';
import { csvOf } from '../ui/text';
import { captionOf, curvesOf, needsKey, valueAt, valueText, type Curve, type RunChart } from './curves';
import { svgOf } from './picture';
import { dataOf, plotOf } from './plot';
import { formatButton, saveAs } from './save';

function markOf({ colour, dash }: Curve): HTMLElement {
  const mark = swatch(colour);
  if (dash.length > 0) Object.assign(mark.style, { background: 'none', border: `1.5px solid ${colour}` });
  return mark;
}

/** One quantity: its figure, its curves, and the buttons that save them. */
export class Card {
  readonly element: HTMLElement;
  private readonly title = h('h3');
  private readonly readout = h('div', 'wsn-readout');
  private readonly keys = h('div', 'wsn-curve-keys');
  private readonly caption = h('p', 'wsn-caption');
  private readonly area = h('div', 'wsn-plot');
  private readonly resizes = new ResizeObserver(() => this.plot?.setSize(this.size));
  private runs: readonly RunChart[] = [];
  private curves: readonly Curve[] = [];
  private plot: uPlot | undefined;
  private builtFor = '';

  constructor(private readonly theme: Theme) {
    const saver = (format: string, content: () => Blob): HTMLElement =>
      formatButton('Save', format, () => void saveAs(this.runs[0]!.chart.title, format, content()));
    const savers = h(
      'div',
      'wsn-savers',
      saver('csv', () => new Blob([csvOf(this.curves, this.runs[0]!.chart.unit)], { type: 'text/csv' })),
      saver('png', () => svgOf(this.runs, theme)),
      saver('svg', () => svgOf(this.runs, theme)),
    );
    this.element = h('section', 'wsn-chart', h('header', '', this.title, savers));
    this.element.append(this.readout, this.keys, this.area, this.caption);
    this.resizes.observe(this.area);
  }

  show(runs = this.runs): void {
    const { theme } = this;
    const { chart } = runs[0]!;
    this.runs = runs;
    this.curves = curvesOf(runs, theme);
    setText(this.title, (this.title.title = chart.title));
    const strokes = this.curves.map(({ colour, dash }) => [colour, dash]);
    const look = JSON.stringify([strokes, chart.unit, chart.warmUp, theme.version]);
    if (look === this.builtFor) this.plot!.setData(dataOf(this.curves));
    else {
      this.builtFor = look;
      this.plot?.destroy();
      const options = plotOf(chart, () => this.curves, theme);
      const hooks = { ...options.hooks, setCursor: [() => this.showValues()] };
      this.plot = new uPlot({ ...options, ...this.size, hooks }, dataOf(this.curves), this.area);
    }
    this.showFigures();
    this.showValues();
  }

  remove(): void {
    this.resizes.disconnect();
    this.plot?.destroy();
    this.element.remove();
  }

  private get size(): { width: number; height: number } {
    return { width: this.area.clientWidth || 200, height: this.area.clientHeight || 100 };
  }

  private showFigures(): void {
    const { runs, curves } = this;
    const rows = runs.flatMap(({ run, chart: { figure, unit, times } }) => {
      const curve = run && !needsKey(runs) ? curves.find((each) => each.times === times) : undefined;
      const mark = curve && { ...curve, times: [], values: [] };
      return figure ? [{ run, mark, ...figure, text: valueText(figure.value, unit) }] : [];
    });
    render(this.readout, rows, () =>
      rows.map(({ run, mark, text, label, metric }) => {
        const words = run ? `${label} · ${run}` : label;
        const row = h('div', '', ...(mark ? [markOf(mark)] : []), h('b', '', text), words);
        row.title = `${text} ${words}${metric ? ` (${metric} in the results)` : ''}`;
        return row;
      }),
    );
  }

  /** Each curve's own figure, or its value under the pointer. */
  private showValues(): void {
    const { runs, curves, plot } = this;
    const time = plot?.data[0][plot.cursor.idx ?? -1];
    const texts = curves.map((curve) =>
      valueText(time === undefined ? curve.figure : valueAt(curve, time), runs[0]!.chart.unit),
    );
    const keys = needsKey(runs) ? curves : [];
    render(this.keys, [keys.map(({ name, colour }) => [name, colour]), texts], () =>
      keys.map((curve, at) => {
        const key = h('span', '', markOf(curve), h('span', '', curve.name));
        if (keys.length > 1 || time !== undefined) key.append(h('b', '', texts[at]!));
        return Object.assign(key, { title: curve.name });
      }),
    );
    const pointedAt =
      time === undefined ? '' : `At ${durationText(time)}${keys.length > 0 ? '' : `: ${texts.join(', ')}`}. `;
    setText(
      this.caption,
      (this.caption.title = pointedAt + captionOf(runs) + (runs[0]!.chart.warmUp ? '; warm-up shaded' : '')),
    );
  }
}
