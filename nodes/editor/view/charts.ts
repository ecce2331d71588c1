import uPlot from 'uplot';
import type { Chart } from '../../../lib/view/protocol';
import { formatValue } from '../../../lib/scenario/units';
import { button, download, h, named, render, setText, swatch } from '../ui/dom';
import { coloursOf, dataOf, optionsOf, pictureOf } from './plot';
import { clockText, csvOf, fileNameOf } from './text';
import type { Theme } from '../ui/theme';

class Card {
  readonly element: HTMLElement;
  private readonly title = h('h3');
  private readonly readout = h('div', 'wsn-readout');
  private readonly area = h('div', 'wsn-plot');
  private readonly resizes = new ResizeObserver(() => this.plot?.setSize(this.size));
  private plot: uPlot | undefined;
  private builtFor = '';

  constructor(
    private chart: Chart,
    private readonly theme: Theme,
  ) {
    const save = (extension: string, content: Blob): void => download(fileNameOf(this.chart.title, extension), content);
    const csv = button('CSV', () => save('csv', new Blob([csvOf(this.chart)], { type: 'text/csv' })));
    const png = button('PNG', () => void pictureOf(this.chart, theme).then((picture) => save('png', picture)));
    this.element = h(
      'section',
      'wsn-chart',
      h('header', '', this.title, named('Save as CSV', csv), named('Save as PNG', png)),
      this.readout,
      this.area,
    );
    this.resizes.observe(this.area);
  }

  show(chart = this.chart): void {
    const { theme } = this;
    this.chart = chart;
    setText(this.title, chart.title);
    const look = JSON.stringify([coloursOf(chart, theme), chart.unit, theme.version]);
    if (look === this.builtFor) this.plot!.setData(dataOf(chart));
    else {
      this.builtFor = look;
      this.plot?.destroy();
      const hooks = { setCursor: [() => this.showValues()] };
      this.plot = new uPlot({ ...optionsOf(chart, theme), ...this.size, hooks }, dataOf(chart), this.area);
    }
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

  /** Those under the pointer, or else the latest. */
  private showValues(): void {
    const { series, unit, times, title } = this.chart;
    const index = this.plot?.cursor.idx ?? undefined;
    const colours = coloursOf(this.chart, this.theme);
    const texts = series
      .map(({ values }) => values.at(index ?? -1) ?? null)
      .map((value) => (value === null ? '–' : formatValue(value, unit)));
    const time = index === undefined ? '' : `at ${clockText(times[index] ?? 0, 1)}`;
    render(this.readout, [texts, time, colours], () => [
      ...series.map(({ name }, at) =>
        h('span', '', h('b', '', texts[at]!), ...(name === title ? [] : [swatch(colours[at]!), name])),
      ),
      h('time', '', time),
    ]);
  }
}

export class Charts {
  readonly element = h('div', 'wsn-charts');
  private readonly hint = h('p', 'wsn-hint', 'Nothing to chart yet. Each wsn-probe in the flow gets a chart here.');
  private readonly cards = new Map<string, Card>();

  constructor(private readonly theme: Theme) {
    this.element.append(this.hint);
  }

  show(charts: readonly Chart[]): void {
    this.hint.hidden = charts.length > 0;
    for (const [id, card] of this.cards) {
      if (charts.some((chart) => chart.id === id)) continue;
      card.remove();
      this.cards.delete(id);
    }
    for (const [index, chart] of charts.entries()) {
      if (!this.cards.has(chart.id))
        this.element.append(this.cards.set(chart.id, new Card(chart, this.theme)).get(chart.id)!.element);
      this.cards.get(chart.id)!.element.style.order = String(index);
      this.cards.get(chart.id)!.show(chart);
    }
  }

  redraw(): void {
    for (const card of this.cards.values()) card.show();
  }
}
