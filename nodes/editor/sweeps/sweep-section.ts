import { capitalised } from '../../../lib/observe/counted';
import type { SweepListing, SweepRecord } from '../../../lib/sweep/sweep-record';
import { getJson, postCommand, reasonOf } from '../http/api';
import { icon, panel, whenText } from '../ui/parts';
import { button, h, named, render, setText } from '../ui/dom';
import type { PageHost } from '../ui/page';
import { SweepReport } from './sweep-report';

type Action = readonly [command: string, symbol: string, text: string];

const START: Action = ['start', 'play', 'Start'];
const RESUME: Action = ['start', 'play', 'Resume'];
const AGAIN: Action = ['restart', 'repeat', 'Run again'];
const CANCEL: Action = ['cancel', 'stop', 'Cancel'];

/** One sweep node on the page. */
export class SweepSection {
  readonly element = h('section', 'wsn-stack wsn-sweep');

  private readonly title = h('h1');
  private readonly size = h('small');
  private readonly earlier = named('Report of', h('select'));
  private readonly actions = h('span', 'wsn-actions');
  private readonly bar = named('Runs done', h('progress'));
  private readonly count = Object.assign(h('span'), { role: 'status' });
  private readonly progress = h('div', 'wsn-making', this.count, this.bar);
  private readonly remarks = h('div', 'wsn-stack');
  private readonly report = new SweepReport();
  private listing: SweepListing | undefined;
  private record: SweepRecord | undefined;
  /** The id of the record on view, or on its way. */
  private shown: string | undefined;
  private newest: string | undefined;
  private refusal = '';

  constructor(
    private readonly id: string,
    private readonly host: PageHost,
    private readonly hurry: () => void,
  ) {
    const tools = h('div', 'wsn-tools', this.earlier, this.actions);
    this.element.append(
      h('div', 'wsn-title', h('div', '', this.title, this.size), tools),
      this.progress,
      this.remarks,
      this.report.element,
    );
    this.earlier.addEventListener('change', () => void this.load(this.earlier.value));
  }

  show(listing: SweepListing): void {
    const { title, size, running, records } = (this.listing = listing);
    this.element.ariaLabel = title;
    setText(this.title, title);
    setText(this.size, size);
    this.progress.hidden = !running;
    if (running) setText(this.count, capitalised(running.text));
    // The first run may be long, and an empty bar would look stuck.
    if (running?.progress?.done) this.bar.value = running.progress.done / running.progress.total;
    else this.bar.removeAttribute('value');
    render(this.earlier, records, () => records.map((id) => new Option(`Started ${whenText(Number(id))}`, id)));
    this.earlier.hidden = records.length < 2;
    if (records[0] !== this.newest || !records.includes(this.shown ?? '')) void this.load(records[0]);
    // A sweep that a deploy has broken off may still be writing its report.
    else if (this.record && !this.record.outcome) void this.load(this.shown);
    this.newest = records[0];
    this.earlier.value = this.shown ?? '';
    this.showState();
  }

  /** Node-RED does not answer, so the sweep must not seem to go on. */
  showUnknown(): void {
    this.progress.hidden = true;
    render(this.actions, [], () => []);
  }

  close(): void {
    this.report.clear();
  }

  private async load(id: string | undefined): Promise<void> {
    if (id === this.shown && (id === undefined || this.record?.outcome)) return;
    this.shown = id;
    const url = `wsn/sweeps/${encodeURIComponent(this.id)}/${id}`;
    let refusal = '';
    const record =
      id === undefined
        ? undefined
        : await getJson<SweepRecord>(url).catch((failure: unknown) => void (refusal = reasonOf(failure)));
    if (id !== this.shown) return;
    [this.record, this.refusal] = [record ?? undefined, refusal];
    if (record?.outcome) this.report.show(url, this.listing!.title, Number(id), record.folder, record.outcome);
    else this.report.clear();
    this.showState();
  }

  private showState(): void {
    const { record, refusal } = this;
    const { running, problem, mayStart, advice, setUp, records } = this.listing!;
    const isOutdated = record !== undefined && record.setUp !== setUp;
    const isUnfinished =
      record !== undefined && !record.outcome?.isComplete && !isOutdated && this.shown === records[0];
    const actions = running ? [CANCEL] : records.length === 0 ? [START] : isUnfinished ? [RESUME, AGAIN] : [AGAIN];
    const isEnabled = this.host.mayControl() && (running ? !running.isCancelled : mayStart);
    const hadFocus = this.actions.contains(document.activeElement);
    render(this.actions, [actions, isEnabled], () => actions.map((action) => this.buttonFor(action, isEnabled)));
    if (hadFocus && !this.actions.contains(document.activeElement)) this.actions.querySelector('button')?.focus();

    const faults = [problem ?? '', refusal].filter(Boolean);
    const isInReport = (text: string): boolean => record?.outcome?.notes.includes(`${capitalised(text)}.`) === true;
    const notes = [
      ...advice.filter((text) => !isInReport(text)),
      ...(running && record?.outcome ? ['the report below is of an earlier start; the new one comes at the end'] : []),
      ...(isOutdated && record.outcome && !running ? ['the flow has changed since the report below was made'] : []),
      ...(record && !record.outcome && !running
        ? [
            `a deploy, a restart or an error broke this sweep off${isUnfinished ? '; Resume makes only the missing runs' : ''}`,
          ]
        : []),
    ];
    const failures = running?.failures ?? [];
    const isNew = records.length === 0 && !running && faults.length === 0;
    const lines = (texts: readonly string[]): HTMLElement[] => texts.map((text) => h('p', '', capitalised(text)));
    render(this.remarks, [faults, notes, failures, isNew], () => [
      ...(faults.length > 0
        ? [Object.assign(h('div', 'wsn-panel wsn-noted wsn-failure', ...lines(faults)), { role: 'alert' })]
        : []),
      ...(notes.length > 0 ? [h('div', 'wsn-panel wsn-noted', ...lines(notes))] : []),
      ...(failures.length > 0 ? [panel('Failed runs', 'wsn-noted wsn-failure', ...lines(failures))] : []),
      ...(isNew
        ? [
            h(
              'div',
              'wsn-nothing',
              icon('th'),
              h('b', '', 'This sweep has not run yet'),
              'Press Start. Its table, its plots and its files come here.',
            ),
          ]
        : []),
    ]);
  }

  private buttonFor([command, symbol, text]: Action, isEnabled: boolean): HTMLElement {
    const made = button(icon(symbol), () => void this.send(command));
    made.append(h('span', '', text));
    return Object.assign(made, { disabled: !isEnabled });
  }

  private async send(command: string): Promise<void> {
    this.refusal = await postCommand('nodes', this.id, { command }).then(() => '', reasonOf);
    this.hurry();
  }
}
