import { lifetimeText } from '../../../lib/results/answer';
import { isCutShort, type Ending, type KeptListing, type RunSummary } from '../../../lib/results/record';
import { countOf, figureText, spanText } from '../../../lib/results/text';
import { button, h, render } from '../ui/dom';
import { unbroken } from '../ui/parts';
import { originText } from './origin';

const BADGES: Readonly<Partial<Record<Ending, string>>> = {
  stopped: 'stopped',
  reset: 'cut short',
  closed: 'cut short',
  failed: 'failed',
};

export function headlineOf({ delivery, delay, lifetime, findings }: RunSummary): string {
  const lasts = lifetimeText(lifetime);
  const figures = [
    delivery !== null && `${figureText(delivery, '%')} delivered`,
    delay !== null && figureText(delay, 's'),
    lasts && `lifetime ${lasts}`,
    findings > 0 && countOf(findings, 'finding'),
  ];
  return figures.filter(Boolean).join(' · ');
}

/** Each deploy cuts short a run on every tab, and those would bury the runs that were seen to their end. */
export function byCompleteness(runs: readonly RunSummary[]): [whole: RunSummary[], broken: RunSummary[]] {
  const isBroken = ({ ending }: RunSummary): boolean => ending === 'failed' || isCutShort(ending);
  return [runs.filter((run) => !isBroken(run)), runs.filter(isBroken)];
}

export interface Selection {
  readonly shown: string | undefined;
  readonly compared: string | undefined;
}

/** The kept runs, newest first, after the one that is going on. */
export class RunList {
  private readonly entries = h('div');
  private readonly notes = h('div', 'wsn-list-notes');
  readonly element = Object.assign(h('aside', 'wsn-run-list', h('h2', '', 'Runs'), this.entries, this.notes), {
    ariaLabel: 'Runs',
  });

  /** `pick` gets no id for the run that is going on. */
  constructor(private readonly pick: (id: string | undefined) => void) {}

  show({ runs, unreadable }: KeptListing, going: string | undefined, { shown, compared }: Selection): void {
    const [whole, broken] = byCompleteness(runs);
    render(this.entries, [runs, going], () => [
      ...(going === undefined ? [] : [this.entry(undefined, going, 'now', 'Results so far')]),
      ...whole.map((run) => this.entryOf(run)),
      ...(broken.length > 0 ? [h('h2', '', 'Cut short or failed')] : []),
      ...broken.map((run) => this.entryOf(run)),
    ]);
    const isShownKept = runs.some(({ id }) => id === shown);
    for (const entry of this.entries.querySelectorAll('button')) {
      const { id } = entry.dataset;
      entry.ariaPressed = String(id === undefined ? !isShownKept : id === shown || id === compared);
    }
    const notes = [
      runs.length === 0 && 'Each run is kept here when it ends.',
      runs.some(({ isTemporary }) => isTemporary) &&
        'Node-RED’s user folder does not take new runs, so these stay only until Node-RED stops.',
      unreadable > 0 && `Left out: ${countOf(unreadable, 'run')} with damaged files, or from a newer release.`,
    ].filter((note) => note !== false);
    render(this.notes, notes, () => notes.map((note) => h('p', '', note)));
  }

  private entryOf(run: RunSummary): HTMLElement {
    const length = run.time > 0 ? ` · ${spanText(run.time, 3)}` : '';
    const badge = run.ending === null ? undefined : BADGES[run.ending];
    return this.entry(run.id, run.title, badge, originText(run) + length, headlineOf(run));
  }

  private entry(id: string | undefined, title: string, badge: string | undefined, ...lines: string[]): HTMLElement {
    const mark = badge ? [h('span', `wsn-badge wsn-is-${badge.replace(' ', '-')}`, badge)] : [];
    const entry = button(h('span', '', h('b', '', title), ...mark), () => this.pick(id), 'wsn-run');
    entry.append(...lines.filter(Boolean).map((line) => h('small', '', unbroken(line))));
    if (id !== undefined) entry.dataset['id'] = id;
    return entry;
  }
}
