import type { RunListing, Snapshot } from '../../../lib/view/protocol';
import { NOTICEABLY_LATE, type Progress } from '../../../lib/scenario/run-controls';
import { formatValue } from '../../../lib/scenario/units';
import { h, iconButton, named, render, setText } from '../ui/dom';
import { tabLabel } from './tabs';
import { clockText, countText } from './text';

const FACTORS = [0.001, 0.01, 0.1, 1, 10, 100, 1000];
const STEPS = ['1 ms', '10 ms', '100 ms', '1 s', '10 s', '1 min', '1 h'];

function paceOf({ state, speed, factor, lateness, waitingFor }: Progress): [text: string, isWarning: boolean] {
  if (state !== 'running') return [state, false];
  if (waitingFor !== null) return [`waiting for ${waitingFor}`, true];
  if (lateness && lateness.now > NOTICEABLY_LATE) return [`${formatValue(lateness.now, 's', 2)} late`, true];
  return [factor === null ? `running at ×${formatValue(speed, '', 2)}` : 'running on time', false];
}

function nameOf({ name, tabs }: RunListing): string {
  const labels = tabs.flatMap((id) => tabLabel(id) ?? []).join(', ');
  return [labels, name].filter(Boolean).join(' · ') || 'Simulation';
}

/** The toolbar, the clock and the totals of the run. */
export class Controls {
  readonly toolbar: HTMLElement;
  /** The right end of the toolbar. */
  readonly extras = h('div', 'wsn-extras');
  readonly clock: HTMLElement;
  readonly progress = named('Progress', h('div', 'wsn-progress', h('div')));
  readonly totals = h('div', 'wsn-totals');

  private readonly steering: HTMLFieldSetElement;
  private readonly runs = named('Simulation', h('select', 'wsn-runs'));
  private readonly speed = named('Speed', h('select', 'wsn-speed'));
  private readonly time = h('span', 'wsn-time');
  private readonly end = h('span', 'wsn-end');
  private readonly pace = h('span', 'wsn-pace');
  private readonly play: HTMLButtonElement;
  private isRunning = false;

  constructor(
    steer: (message: object) => void,
    choose: (runId: string) => void,
    private readonly mayControl: () => boolean,
  ) {
    const stepSize = named(
      'Length of a step',
      h('select', 'wsn-step-size', new Option('next event', ''), ...STEPS.map((step) => new Option(step))),
    );
    stepSize.value = '1 s';
    this.play = iconButton('play', 'Start', () => steer({ command: this.isRunning ? 'pause' : 'start' }));
    this.play.classList.add('wsn-primary');
    this.speed.addEventListener('change', () => steer({ command: 'speed', factor: this.speed.value || undefined }));
    this.runs.addEventListener('change', () => choose(this.runs.value));
    this.steering = h(
      'fieldset',
      'wsn-steering',
      this.play,
      iconButton('step-forward', 'Step', () => steer({ command: 'step', duration: stepSize.value || undefined })),
      stepSize,
      iconButton('undo', 'Reset', () => steer({ command: 'reset' })),
      this.speed,
    );
    this.clock = h('div', 'wsn-clock', this.pace, this.time, this.end);
    this.toolbar = h(
      'div',
      'wsn-toolbar',
      h('span', 'wsn-brand', h('i', 'fa fa-share-alt'), 'Motewire'),
      this.steering,
      this.runs,
    );
  }

  showRuns(runs: readonly RunListing[], chosen: string | undefined): void {
    const options = runs.map((run) => [nameOf(run), run.id] as const);
    render(this.runs, [options, chosen], () => options.map(([name, id]) => new Option(name, id, false, id === chosen)));
    this.runs.hidden = runs.length === 0;
    this.steering.disabled = chosen === undefined || !this.mayControl();
  }

  show({ progress, totals }: Snapshot): void {
    const { state, time, duration, factor, lateness } = progress;
    this.isRunning = state === 'running';
    named(this.isRunning ? 'Pause' : 'Start', this.play).firstElementChild!.className =
      `fa fa-${this.isRunning ? 'pause' : 'play'}`;
    render(this.speed, factor, () => [
      ...[...new Set([...FACTORS, factor ?? 1])]
        .toSorted((a, b) => a - b)
        .map((each) => new Option(`×${each}`, String(each), false, each === factor)),
      new Option('Full', '', false, factor === null),
    ]);

    const [pace, isWarning] = paceOf(progress);
    setText(this.time, clockText(time));
    setText(this.end, duration ? `of ${clockText(duration, duration % 1 ? 3 : 0)}` : '');
    setText(this.pace, pace);
    this.clock.dataset['state'] = isWarning ? 'late' : state;
    this.clock.title = lateness
      ? `${pace}; lateness: median ${formatValue(lateness.median, 's', 2)}, worst ${formatValue(lateness.max, 's', 2)}`
      : pace;
    const percent = duration ? (100 * time) / duration : 0;
    this.progress.role = 'progressbar';
    this.progress.ariaValueNow = duration ? percent.toFixed(0) : null;
    this.progress.style.setProperty('--wsn-done', `${percent.toFixed(1)}%`);

    render(this.totals, totals, () =>
      Object.entries(
        totals?.motes
          ? {
              sent: totals.sent,
              delivered: totals.delivered,
              lost: totals.dropped,
              pending: totals.pending,
              alive: totals.alive,
            }
          : {},
      ).map(([label, count]) => h('div', `wsn-total-${label}`, h('b', '', countText(count)), h('span', '', label))),
    );
  }
}
