import { lifetimeAdvice, silenceAdvice } from '../../../lib/results/advice';
import { answerOf, remarksOf, weakestTitle } from '../../../lib/results/answer';
import { cardsOf, scriptRowsOf, type Card } from '../../../lib/results/cards';
import type { RunFigures, RunRecord } from '../../../lib/results/record';
import { energyOfAll, energyOfMote, lossesOf, type Share } from '../../../lib/results/shares';
import { countOf, figureText, shareText } from '../../../lib/results/text';
import { button, h, render } from '../ui/dom';
import { panel, table, unbroken } from '../ui/parts';

function sharesList(shares: readonly Share[], classes: string): HTMLElement {
  const lines = shares.map(({ label, text, share }) => {
    const bar = h('span');
    bar.style.width = `${100 * share}%`;
    const percent = share < 0.001 ? 'under 0.1 %' : shareText(100 * share, 3);
    return h('div', 'wsn-share', h('span', '', label), h('b', '', text), h('small', '', percent), h('div', '', bar));
  });
  return h('div', classes, ...lines);
}

function findingsPanel({ findings }: RunFigures): HTMLElement[] {
  const lines = findings.map(({ node, message }) => h('p', '', h('b', '', `${node}: `), message));
  return lines.length > 0 ? [panel('Findings', 'wsn-noted', ...lines)] : [];
}

function scriptsPanel(figures: RunFigures): HTMLElement[] {
  const rows = scriptRowsOf(figures).map(([name, value, remark]) => [
    h('div', '', h('code', '', name), h('small', '', remark)),
    value,
  ]);
  return rows.length > 0 ? [panel('Scripts', '', table('wsn-metrics', [], rows))] : [];
}

function lossesPanel(figures: RunFigures): HTMLElement[] {
  const lost = figures.result.metrics['packets.dropped'];
  if (!lost) return [];
  const lead = h('p', 'wsn-lead', `${countOf(lost, 'packet')} lost, because:`);
  return [panel('Losses', '', lead, sharesList(lossesOf(figures), 'wsn-losses'))];
}

/** The answer, the findings that qualify it, the cards, and where the packets and the energy went. */
export class Overview {
  private readonly answer = h('div', 'wsn-answer');
  private readonly cards = h('div', 'wsn-cards');
  private readonly findings = h('div', 'wsn-stack');
  private readonly causes = h('div', 'wsn-causes');
  readonly element = h('div', 'wsn-stack', this.answer, this.findings, this.cards, this.causes);

  constructor(private readonly findMote: (address: number) => void) {}

  show(record: RunRecord): void {
    const { figures, errors } = record;
    const [answer, remarks, cards] = [
      [...answerOf(record), ...silenceAdvice(record)],
      remarksOf(record),
      cardsOf(record),
    ];
    render(this.answer, [answer, remarks], () => [
      h('p', '', unbroken(answer.join(' '))),
      ...remarks.map((remark) => h('small', '', remark)),
    ]);
    render(this.cards, cards, () => cards.map((card) => this.card(card)));
    render(this.findings, [errors, figures?.findings], () =>
      figures
        ? findingsPanel(figures)
        : [panel('Why', 'wsn-noted wsn-failure', ...errors.map((text) => h('p', '', text)))],
    );
    render(this.causes, figures?.result, () => (figures ? this.causesOf(record, figures) : []));
  }

  private card({ id, title, value, badge, tone, notes, mote }: Card): HTMLElement {
    const lines = notes
      .map(unbroken)
      .map((note, index) =>
        h('p', '', mote !== undefined && index === notes.length - 1 ? this.moteLink(note, mote) : note),
      );
    const heading = h('h2', '', title, ...(badge ? [h('span', 'wsn-badge', badge)] : []));
    const element = h('section', 'wsn-card', heading, h('strong', '', value), ...lines);
    Object.assign(element.dataset, { card: id, tone: tone ?? '' });
    return element;
  }

  private moteLink(text: string, address: number): HTMLElement {
    return Object.assign(
      button(text, () => this.findMote(address), 'wsn-link'),
      { title: 'Find it in the table of motes' },
    );
  }

  private causesOf(record: RunRecord, figures: RunFigures): HTMLElement[] {
    const { weakest, warmUp, statuses, result } = figures;
    if (result.metrics['nodes.count'] === 0) {
      const rows = statuses.map(({ node, text }) => [node, text]);
      return rows.length > 0 ? [panel('Nodes', '', table('wsn-words', [], rows))] : [];
    }
    const panels = [...scriptsPanel(figures), ...lossesPanel(figures)];
    const ofAll = energyOfAll(figures);
    if (weakest) {
      const { address, capacity, remaining, harvested, selfDischarge } = weakest;
      const joules = (value: number): string => figureText(value, 'J');
      const facts = [
        `It has ${joules(remaining)} of ${joules(capacity)} left`,
        ...(harvested > 0 ? [`harvested ${joules(harvested)}`] : []),
        ...(warmUp > 0 && selfDischarge > 0 ? [`lost ${joules(selfDischarge)} to self-discharge`] : []),
      ];
      const title = this.moteLink(weakestTitle(record.summary.lifetime, weakest), address);
      const lead = h('div', 'wsn-lead', title, h('div', '', unbroken(`${facts.join(', and ')}.`)));
      const advice = lifetimeAdvice(record).join(' ');
      const shares = sharesList(energyOfMote(weakest, warmUp), '');
      panels.push(panel('First to run out', '', lead, ...(advice ? [h('p', 'wsn-savings', advice)] : []), shares));
    }
    if (ofAll.length > 0) panels.push(panel('Energy of all motes', '', sharesList(ofAll, '')));
    return panels;
  }
}
