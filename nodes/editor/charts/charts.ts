import type { Chart } from '../../../lib/view/protocol';
import { h } from '../ui/dom';
import type { Theme } from '../ui/theme';
import { Card } from './card';
import type { RunChart } from './curves';

export interface RunCharts {
  readonly name: string;
  readonly charts: readonly Chart[];
}

const hasData = ({ series }: Chart): boolean => series.some(({ values }) => values.some((value) => value !== null));

/** A card for each quantity, of one run or of several that are laid over each other. */
export class Charts {
  readonly element = h('div', 'wsn-charts');
  private readonly hint = h('p', 'wsn-hint', 'Nothing to chart yet. Each probe in the flow gets a chart here.');
  private readonly cards = new Map<string, Card>();

  constructor(private readonly theme: Theme) {
    this.element.append(this.hint);
  }

  show(charts: readonly Chart[]): void {
    this.compare([{ name: '', charts }]);
  }

  /** Charts with the same id and unit share a card. The runs may differ in length and in the times of their points. */
  compare(runs: readonly RunCharts[]): void {
    const all = runs.flatMap(({ name, charts }, place) =>
      charts.filter(hasData).map((chart): RunChart => ({ run: name, place, chart })),
    );
    const countOf = (id: string | undefined): number => all.filter(({ chart }) => chart.id === id).length;
    // A chart by population takes the place of the whole network's, if every run has one.
    const isReplaced = ({ id }: Chart): boolean =>
      all.filter(({ chart }) => chart.details === id).length === countOf(id);
    const byCard = new Map<string, RunChart[]>();
    for (const each of all.filter(({ chart }) => !isReplaced(chart))) {
      const key = `${each.chart.id} ${each.chart.unit}`;
      byCard.set(key, [...(byCard.get(key) ?? []), each]);
    }
    this.hint.hidden = byCard.size > 0;
    for (const [key, card] of this.cards) {
      if (byCard.has(key)) continue;
      card.remove();
      this.cards.delete(key);
    }
    for (const [index, [key, own]] of [...byCard].entries()) {
      const card = this.cards.get(key) ?? new Card(this.theme);
      this.cards.set(key, card);
      const present = this.element.children[index] ?? null;
      if (present !== card.element) this.element.insertBefore(card.element, present);
      card.show(own);
    }
  }

  redraw(): void {
    for (const card of this.cards.values()) card.show();
  }
}
