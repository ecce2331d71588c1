import { answerOf, endingText } from '../../../lib/results/answer';
import { compareRuns, type FigureDifference, type SettingDifference } from '../../../lib/results/compare';
import type { RunRecord } from '../../../lib/results/record';
import { h, render } from '../ui/dom';
import type { Theme } from '../ui/theme';
import { Charts } from '../charts/charts';
import { folded, panel, table, unbroken } from '../ui/parts';
import { originText } from './origin';

const VERDICTS = { better: 'better', worse: 'worse', chance: 'may be chance' } as const;

const letter = (text: 'A' | 'B'): HTMLElement => h('span', `wsn-letter wsn-letter-${text.toLowerCase()}`, text);

function side(name: 'A' | 'B', record: RunRecord): HTMLElement {
  const { summary, errors, figures } = record;
  return h(
    'section',
    'wsn-panel wsn-side',
    h('h2', '', letter(name), summary.title),
    h('small', '', `${originText(summary)} · ${endingText(summary)}`),
    h('p', '', unbroken([...answerOf(record), ...errors].join(' '))),
    ...(figures?.findings ?? []).map(({ node, message }) => h('p', 'wsn-finding', h('b', '', `${node}: `), message)),
  );
}

function settingsTable(settings: readonly SettingDifference[]): HTMLElement {
  if (settings.length === 0) return h('p', 'wsn-muted', 'No setting differs.');
  const rows = settings.map(({ node, setting, a, b }) => [h('div', '', h('b', '', `${node}: `), setting), a, b]);
  return table('wsn-pairs wsn-words', ['Setting', letter('A'), letter('B')], rows);
}

function figuresTable(figures: readonly FigureDifference[]): HTMLElement {
  const rows = figures.map(({ name, label, isMain, a, b, change, verdict }) => [
    isMain ? label : h('div', '', h('code', '', name), h('small', '', label)),
    a,
    b,
    h('div', '', change, ...(verdict ? [h('span', `wsn-badge wsn-is-${verdict}`, VERDICTS[verdict])] : [])),
  ]);
  return table('wsn-pairs', ['Figure', letter('A'), letter('B'), 'From A to B'], rows);
}

/** Two runs side by side. A is the earlier, so the differences read as the effect of what was changed since. */
export class ComparisonView {
  readonly element: HTMLElement;

  private readonly sides = h('div', 'wsn-causes');
  private readonly tables = h('div', 'wsn-stack');
  private readonly others = h('div');
  private readonly charts: Charts;
  private readonly histories: HTMLElement;

  constructor(theme: Theme) {
    this.charts = new Charts(theme);
    this.histories = panel('Over time', 'wsn-histories', this.charts.element);
    const others = folded('All other metrics', this.others);
    this.element = h('div', 'wsn-stack wsn-comparison', this.sides, this.tables, this.histories, others);
  }

  show(one: RunRecord, other: RunRecord): void {
    const [a, b] = one.summary.at <= other.summary.at ? [one, other] : [other, one];
    const { settings, figures, charts, remarks } = compareRuns(a, b);
    const main = figures.filter(({ isMain }) => isMain);
    render(this.sides, [a.summary, b.summary], () => [side('A', a), side('B', b)]);
    render(this.tables, [settings, main, remarks], () => [
      panel('Settings that differ', '', settingsTable(settings)),
      panel(
        'Figures',
        '',
        ...remarks.map((text) => h('p', 'wsn-lead', text)),
        ...(main.length > 0 ? [figuresTable(main)] : []),
      ),
    ]);
    render(this.others, figures, () => [figuresTable(figures.filter(({ isMain }) => !isMain))]);
    this.histories.hidden = charts.a.length + charts.b.length === 0;
    this.charts.compare([
      { name: 'A', charts: charts.a },
      { name: 'B', charts: charts.b },
    ]);
  }

  redraw(): void {
    this.charts.redraw();
  }
}
