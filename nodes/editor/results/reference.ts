import type { NodeRecord, RunFigures, RunRecord } from '../../../lib/results/record';
import { figureText } from '../../../lib/results/text';
import { checkbox, h, render } from '../ui/dom';
import { folded, table } from '../ui/parts';

function metricRows({ metrics, result }: RunFigures, showsAll: boolean): (Node | string)[][] {
  return metrics
    .filter(({ name }) => showsAll || result.metrics[name])
    .map(({ name, unit, help }) => [
      h('div', '', h('code', '', name), h('small', '', help)),
      figureText(result.metrics[name] ?? null, unit),
    ]);
}

function nodeBoxes(nodes: readonly NodeRecord[], showsAll: boolean): HTMLElement[] {
  return nodes.flatMap(({ label, settings }) => {
    const shown = settings.filter(({ isDefault, isAdvanced }) => showsAll || !isDefault || !isAdvanced);
    const rows = shown.map((setting) => [setting.label, setting.text]);
    return rows.length > 0 ? [h('div', '', h('h5', '', label), table('wsn-words', [], rows))] : [];
  });
}

/** What is there for looking up: all metrics, the states of the nodes, and the settings. It is drawn when unfolded. */
export class Reference {
  readonly element: HTMLElement;

  private readonly metrics = h('div');
  private readonly statuses = h('div');
  private readonly settings = h('div', 'wsn-columns');
  private readonly folds: Readonly<Record<'metrics' | 'statuses' | 'settings', HTMLDetailsElement>>;
  private readonly showsAll = { metrics: false, settings: false };
  private record: RunRecord | undefined;

  constructor() {
    const option = (text: string, part: 'metrics' | 'settings'): HTMLElement =>
      checkbox(text, false, (isOn) => {
        this.showsAll[part] = isOn;
        this.show();
      });
    this.folds = {
      metrics: folded('All metrics', option('Also those that are 0 or have no value', 'metrics'), this.metrics),
      statuses: folded('States of the nodes', this.statuses),
      settings: folded(
        'Settings',
        option('Also the wires, and the advanced settings at their defaults', 'settings'),
        this.settings,
      ),
    };
    this.element = h('div', 'wsn-stack', ...Object.values(this.folds));
    for (const fold of Object.values(this.folds)) fold.addEventListener('toggle', () => this.show());
  }

  show(record = this.record): void {
    this.record = record;
    if (!record) return;
    const { figures, nodes } = record;
    const { folds, showsAll } = this;
    const hasMotes = Boolean(figures?.result.metrics['nodes.count']);
    folds.metrics.hidden = !hasMotes;
    // Without motes they are the results, and stand at the top.
    folds.statuses.hidden = !hasMotes || figures?.statuses.length === 0;
    if (figures && folds.metrics.open)
      render(this.metrics, [figures.result, showsAll], () => [
        table('wsn-metrics', [], metricRows(figures, showsAll.metrics)),
      ]);
    const statuses = figures?.statuses.map(({ node, text }) => [node, text]) ?? [];
    if (folds.statuses.open) render(this.statuses, statuses, () => [table('wsn-words', [], statuses)]);
    if (folds.settings.open) render(this.settings, [nodes, showsAll], () => nodeBoxes(nodes, showsAll.settings));
  }
}
