import { capitalised } from '../../../lib/observe/counted';
import type { RunRecord } from '../../../lib/results/record';
import { isRacing, type Progress } from '../../../lib/scenario/run-controls';
import type { RunListing, Snapshot } from '../../../lib/view/protocol';
import { tabLabel } from '../flow/editor-nodes';
import { changeSettings, simOf } from '../flow/tab-simulation';
import { postJson, reasonOf } from '../http/api';
import { Poller } from '../http/poller';
import { h, setText } from '../ui/dom';
import type { Page, PageHost } from '../ui/page';
import { ComparisonView } from './comparison';
import { Heading } from './heading';
import { icon } from '../ui/parts';
import { Records } from './records';
import { RunList } from './run-list';
import { RunView } from './run-view';

const REFRESH_MS = { least: 1000, atFullSpeed: 3000 } as const;
/** Each refresh is followed by a wait this many times as long as it took, so a large field keeps its speed. */
const REFRESH_DELAY_FACTOR = 15;

/** The results of the deployed simulation's present run, or of any kept one. */
export class ResultsPage implements Page {
  readonly label = 'Results';
  readonly element: HTMLElement;

  private readonly records = new Records();
  private readonly list = new RunList((id) => this.pick(id));
  private readonly heading: Heading;
  private readonly single: RunView;
  private readonly comparison: ComparisonView;
  private readonly main: HTMLElement;
  private readonly problem = Object.assign(h('p', 'wsn-making wsn-refused'), { role: 'alert', hidden: true });
  private readonly empty = h(
    'div',
    'wsn-nothing',
    icon('bar-chart'),
    h('b', '', 'No results yet'),
    'Every run ends here, with what it delivered and how long its batteries last.',
  );
  private run: RunListing | undefined;
  private progress: Progress | undefined;
  private epoch = '';
  /** The kept run that the user has turned to. Without one, the page follows the deployed simulation. */
  private picked: string | undefined;
  private compared: string | undefined;
  private shown:
    | { readonly record: RunRecord; readonly other: RunRecord | undefined; readonly isPresent: boolean }
    | undefined;
  /** The id of the deployed simulation's present run, once it is known. */
  private present: string | undefined;
  private isOpen = false;
  private readonly poller = new Poller(() => this.refresh());

  constructor(private readonly host: PageHost) {
    this.single = new RunView(host.theme);
    this.comparison = new ComparisonView(host.theme);
    this.heading = new Heading({
      toggleList: () => this.showList(!this.element.classList.contains('wsn-listing')),
      compareWith: (id) => this.pick(this.picked, id),
      showDownloads: () => {
        this.single.downloads.element.scrollIntoView({ block: 'center' });
        this.single.downloads.element.focus();
      },
      remove: () => void this.remove(),
      runToTheEnd: () => {
        if (this.progress?.duration !== null) host.steer({ command: 'speed' });
        if (this.progress?.state === 'paused') host.steer({ command: 'start' });
      },
      setDuration: (duration) => changeSettings(simOf(this.run), this.run?.tabs[0] ?? '', { duration }),
      finish: () => host.steer({ command: 'stop' }),
    });
    const { heading, problem, empty, single, comparison } = this;
    this.main = h(
      'div',
      'wsn-sheet',
      h('div', 'wsn-stack', heading.element, problem, empty, single.element, comparison.element),
    );
    this.element = h('div', 'wsn-results', this.list.element, this.main);
    empty.hidden = single.element.hidden = comparison.element.hidden = true;
    this.showList(false);
  }

  setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    this.poller.setActive(isOpen);
  }

  choose(run: RunListing | undefined): void {
    this.run = run;
    this.progress = this.present = undefined;
    this.pick(undefined);
  }

  show({ progress, epoch }: Snapshot): void {
    const hasChanged = progress.state !== this.progress?.state || epoch !== this.epoch;
    if (epoch !== this.epoch) this.present = undefined;
    this.progress = progress;
    this.epoch = epoch;
    // The view is about to turn to this page, for the sake of the run that has just finished.
    if (hasChanged && !this.isOpen) this.picked = this.compared = undefined;
    if (hasChanged) this.poller.hurry();
    else if (this.isOpen) this.showFrame();
  }

  redraw(): void {
    this.single.redraw();
    this.comparison.redraw();
  }

  private pick(id: string | undefined, compared?: string): void {
    this.picked = id === this.present ? undefined : id;
    this.compared = compared;
    // In the sidebar the list closes, and would take the focus with it.
    if (this.element.classList.contains('wsn-listing')) this.heading.listButton.focus();
    this.showList(false);
    this.main.scrollTop = 0;
    this.poller.hurry();
  }

  private showList(isShown: boolean): void {
    this.element.classList.toggle('wsn-listing', isShown);
    this.heading.listButton.ariaExpanded = String(isShown);
  }

  private async remove(): Promise<void> {
    try {
      await postJson(`wsn/results/${this.shown!.record.summary.id}/remove`, {});
      this.pick(undefined);
    } catch (failure) {
      this.complain(reasonOf(failure));
    }
  }

  private complain(text: string): void {
    setText(this.problem, capitalised(text));
    this.problem.hidden = text === '';
  }

  private async refresh(): Promise<number> {
    const startedAt = performance.now();
    try {
      await this.load();
      this.complain('');
    } catch (failure) {
      if (failure instanceof Error) console.error(failure);
      // What was on show would pass for the run that was asked for.
      if (this.picked !== undefined && this.picked !== this.shown?.record.summary.id) await this.display(undefined);
      this.empty.hidden = true;
      this.complain(reasonOf(failure));
    }
    this.showFrame();
    const cost = this.progress?.state === 'running' ? performance.now() - startedAt : 0;
    const least = this.progress && isRacing(this.progress) ? REFRESH_MS.atFullSpeed : REFRESH_MS.least;
    return Math.max(least, REFRESH_DELAY_FACTOR * cost);
  }

  private async load(): Promise<void> {
    const { records, run, progress } = this;
    const moment = JSON.stringify([run?.id, this.epoch, progress?.state, progress?.time, progress?.events]);
    const isFollowing = this.picked === undefined && run !== undefined && progress?.state !== 'building';
    const present = isFollowing ? await records.ofDeployed(run.id, moment) : null;
    await records.relist();
    if (this.poller.isHurried) return;
    if (present) this.present = present.summary.id;
    if (!records.isKept(this.picked)) this.picked = undefined;
    const latest = records.listing.runs.find(({ simulation }) => !run || simulation === run.id);
    const id = present?.summary.id ?? this.picked ?? latest?.id;
    if (!records.isKept(this.compared) || this.compared === id) this.compared = undefined;
    const record = present ?? (id === undefined ? undefined : await records.ofKept(id));
    const other = this.compared === undefined ? undefined : await records.ofKept(this.compared);
    if (record === this.shown?.record && other === this.shown?.other && record) return;
    await this.display(record && { record, other, isPresent: present !== null });
  }

  private async display(shown: ResultsPage['shown']): Promise<void> {
    const { single, comparison, host } = this;
    this.shown = shown;
    this.empty.hidden = shown !== undefined;
    single.element.hidden = !shown || shown.other !== undefined;
    comparison.element.hidden = !shown?.other;
    this.showFrame();
    if (!shown) return;
    const { record, other, isPresent } = shown;
    if (other) return comparison.show(record, other);
    const { id, simulation } = record.summary;
    await single.show(record, {
      url: isPresent ? `wsn/runs/${encodeURIComponent(simulation)}/motes` : `wsn/results/${id}/motes`,
      showOnMap: isPresent ? (address) => host.showMote(address) : undefined,
    });
  }

  private showFrame(): void {
    const { records, progress, run } = this;
    const [shown, compared] = [this.shown?.record.summary, this.shown?.other?.summary.id];
    const isUnderWay = progress?.state === 'running' || progress?.state === 'paused';
    const going = run && isUnderWay ? (tabLabel(run.tabs[0] ?? '') ?? run.name) : undefined;
    this.list.show(records.listing, going, { shown: shown?.id, compared });
    this.heading.show({
      shown,
      compared,
      kept: records.listing.runs,
      progress: this.picked === undefined ? progress : undefined,
      isPresent: this.shown?.isPresent === true,
      mayControl: this.host.mayControl(),
    });
  }
}
