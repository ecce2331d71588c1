import { endingText } from '../../../lib/results/answer';
import { isCutShort, type RunSummary } from '../../../lib/results/record';
import type { Progress } from '../../../lib/scenario/run-controls';
import { button, h, iconButton, named, render, setText } from '../ui/dom';
import { icon } from '../ui/parts';
import { originText } from './origin';
import { byCompleteness, headlineOf } from './run-list';

export interface HeadingActions {
  toggleList(): void;
  compareWith(id: string | undefined): void;
  showDownloads(): void;
  remove(): void;
  runToTheEnd(): void;
  finish(): void;
  setDuration(duration: string): void;
}

export interface HeadingState {
  readonly shown: RunSummary | undefined;
  readonly kept: readonly RunSummary[];
  readonly compared: string | undefined;
  /** Of the deployed simulation, unless the user has turned to a kept run. */
  readonly progress: Progress | undefined;
  /** The run on show is the deployed simulation's present one. */
  readonly isPresent: boolean;
  readonly mayControl: boolean;
}

/** Runs of one tab differ by their figures more memorably than by the time of day. */
function choiceText(run: RunSummary): string {
  const ending = run.ending === 'duration' ? '' : endingText(run);
  return [run.title, originText(run), ending, headlineOf(run)].filter(Boolean).join(' · ');
}

/** Which run is on show, how it ended or how far it has come, and what can be done with it. */
export class Heading {
  readonly element: HTMLElement;
  readonly listButton: HTMLButtonElement;

  private readonly title = h('h1');
  private readonly origin = h('small');
  private readonly count = h('span');
  private readonly compare = named('Compare with another run', h('select'));
  private readonly downloads: HTMLButtonElement;
  private readonly remove: HTMLButtonElement;
  private readonly confirm: HTMLButtonElement;
  private readonly stopComparing: HTMLButtonElement;
  private readonly text = h('span');
  private readonly toTheEnd: HTMLButtonElement;
  private readonly finish: HTMLButtonElement;
  private readonly lengthen: HTMLButtonElement;
  private readonly banner: HTMLElement;
  /** The duration that would tell the lifetime. */
  private advised = '';

  constructor(actions: HeadingActions) {
    this.listButton = button(icon('history'), () => actions.toggleList(), 'wsn-list-button');
    this.listButton.append(this.count);
    this.compare.addEventListener('change', () => actions.compareWith(this.compare.value || undefined));
    this.downloads = named(
      'Downloads',
      button(icon('download'), () => actions.showDownloads()),
    );
    this.downloads.append(h('span', 'wsn-if-wide', 'Downloads'));
    this.remove = iconButton('trash-o', 'Delete this run', () => {
      this.confirm.hidden = false;
      this.confirm.focus();
    });
    this.confirm = Object.assign(
      button('Delete', () => actions.remove(), 'wsn-refused'),
      { hidden: true },
    );
    for (const event of ['blur', 'click']) this.confirm.addEventListener(event, () => (this.confirm.hidden = true));
    this.stopComparing = iconButton('times', 'Stop comparing', () => actions.compareWith(undefined));
    this.lengthen = button('', () => actions.setDuration(this.advised));
    this.toTheEnd = button('Run to the end', () => actions.runToTheEnd(), 'wsn-primary');
    this.finish = button('Finish now', () => actions.finish());
    this.banner = h('div', 'wsn-banner', this.text, this.toTheEnd, this.finish, this.lengthen);
    const tools = h(
      'div',
      'wsn-tools',
      this.listButton,
      this.compare,
      this.stopComparing,
      this.downloads,
      this.remove,
      this.confirm,
    );
    this.element = h(
      'div',
      'wsn-stack',
      h('div', 'wsn-title', h('div', '', this.title, this.origin), tools),
      this.banner,
    );
  }

  show(state: HeadingState): void {
    const { shown, kept, compared, mayControl } = state;
    const isOver = shown !== undefined && shown.ending !== null;
    setText(this.title, compared ? 'Two runs compared' : (shown?.title ?? 'Results'));
    setText(this.origin, !shown || compared ? '' : originText(shown) + (isOver ? ` · ${endingText(shown)}` : ''));
    setText(this.count, `Runs (${kept.length})`);
    const others = shown ? byCompleteness(kept.filter(({ id }) => id !== shown.id)).flat() : [];
    render(this.compare, [others, compared], () => [
      new Option('Compare with…', ''),
      ...others.map((run) => new Option(choiceText(run), run.id, false, run.id === compared)),
    ]);
    this.stopComparing.hidden = compared === undefined;
    this.compare.hidden = !shown;
    this.compare.disabled = others.length === 0;
    this.downloads.hidden = !isOver || shown.ending === 'failed' || compared !== undefined;
    this.remove.hidden = !isOver || state.isPresent || !mayControl || compared !== undefined;
    this.showBanner(state);
  }

  private showBanner({ shown, compared, progress, isPresent, mayControl }: HeadingState): void {
    const isUnderWay = progress?.state === 'running' || progress?.state === 'paused';
    const isEndless = progress?.duration === null;
    const isEarlier = shown !== undefined && !isPresent && (isUnderWay || progress?.state === 'building');
    const lifetime = isPresent && mayControl && !compared && shown?.ending === 'duration' ? shown.lifetime : null;
    this.advised = lifetime?.kind === 'unknown' ? lifetime.runFor : '';
    const texts = [
      this.advised !== '' && 'This run was too short to tell the lifetime.',
      shown?.ending === null && `${endingText(shown)}${progress?.state === 'paused' ? '; paused' : ''}.`,
      shown?.ending === null && isEndless && 'The run has no duration, so it goes on until you finish it.',
      isEarlier && 'This is an earlier run. The present one has no results yet.',
      !isEarlier &&
        !compared &&
        shown &&
        isCutShort(shown.ending) &&
        'This run was cut short, so its figures are of the part that ran.',
      !shown && isUnderWay && 'The run has no results yet.',
    ].filter((text) => typeof text === 'string');
    setText(this.text, texts.join(' '));
    this.banner.hidden = texts.length === 0;
    setText(this.lengthen, `Set the duration to ${this.advised}`);
    this.lengthen.hidden = this.advised === '';
    const maySteer = isUnderWay && mayControl;
    this.toTheEnd.hidden = !maySteer || (isEndless && progress.state === 'running');
    setText(this.toTheEnd, isEndless ? 'Run' : 'Run to the end');
    this.toTheEnd.disabled = progress?.state === 'running' && progress.factor === null;
    this.finish.hidden = !maySteer || !isPresent;
  }
}
