import { countText } from '../../../lib/observe/counted';
import type { RunListing, Snapshot } from '../../../lib/view/protocol';
import { NOTICEABLY_LATE, type Progress } from '../../../lib/scenario/run-controls';
import { formatValue } from '../../../lib/scenario/units';
import { tabLabel } from '../flow/editor-nodes';
import { button, h, iconButton, named, render, setText } from '../ui/dom';
import { RunSettings } from './run-settings';
import { clockText } from '../ui/text';

const STEPS = ['1 ms', '10 ms', '100 ms', '1 s', '10 s', '1 min', '1 h'];

function paceOf({ state, speed, factor, lateness, waitingFor, replay }: Progress): [text: string, isWarning: boolean] {
  if (state !== 'running') return [state, false];
  if (waitingFor !== null) return [`waiting for ${waitingFor}`, true];
  if (lateness && lateness.now > NOTICEABLY_LATE) return [`${formatValue(lateness.now, 's', 2)} late`, true];
  const verb = replay === null ? 'running' : 'replaying';
  return [factor === null ? `${verb} at ×${countText(Number(speed.toPrecision(2)))}` : `${verb} on time`, false];
}

/** The name of its wsn-sim is needed only where a tab has several. */
function nameOf({ name, tabs }: RunListing, all: readonly RunListing[]): string {
  const labels = tabs.flatMap((id) => tabLabel(id) ?? []).join(', ');
  const isAlone = labels !== '' && all.filter((run) => run.tabs.some((tab) => tabs.includes(tab))).length === 1;
  return [labels, isAlone ? '' : name].filter(Boolean).join(' · ') || 'Simulation';
}

/** The toolbar, the clock and the totals of the run. */
export class Controls {
  readonly runs = named('Simulation', h('select', 'wsn-runs'));
  readonly steering: HTMLFieldSetElement;
  readonly settings: RunSettings;
  /** The right end of the toolbar. */
  readonly extras = h('div', 'wsn-extras');
  readonly clock: HTMLElement;
  readonly progress = Object.assign(named('Progress', h('div', 'wsn-progress', h('div'))), { role: 'progressbar' });
  readonly totals = h('div', 'wsn-totals');

  private readonly time = h('span', 'wsn-time');
  private readonly end = h('span', 'wsn-end');
  private readonly pace = h('span', 'wsn-pace');
  private readonly play: HTMLButtonElement;
  private readonly finish: HTMLButtonElement;
  private readonly toEnd: HTMLButtonElement;
  private isRunning = false;
  private isEndless = false;

  constructor(
    steer: (...messages: object[]) => void,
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
    this.finish = iconButton('stop', 'Finish now', () => steer({ command: 'stop' }));
    this.toEnd = button('Run to the end', () => {
      if (this.isEndless) this.settings.askForDuration();
      // At full speed a short run may end before a start arrives, which would then run it again.
      else steer({ command: 'speed' }, ...(this.isRunning ? [] : [{ command: 'start' }]));
    });
    this.toEnd.prepend(h('i', 'fa fa-fast-forward'), ' ');
    this.settings = new RunSettings(steer);
    this.runs.addEventListener('change', () => choose(this.runs.value));
    this.steering = h(
      'fieldset',
      'wsn-steering',
      this.play,
      iconButton('step-forward', 'Step', () => steer({ command: 'step', duration: stepSize.value || undefined })),
      stepSize,
      this.finish,
      iconButton('undo', 'Reset', () => steer({ command: 'reset' })),
      this.toEnd,
    );
    this.clock = h('div', 'wsn-clock', this.time, this.end, this.pace);
  }

  showRuns(runs: readonly RunListing[], chosen: RunListing | undefined): void {
    const options = runs.map((run) => [nameOf(run, runs), run.id, run === chosen] as const);
    render(this.runs, options, () => [
      ...(chosen ? [] : [new Option('Show another simulation…')]),
      ...options.map(([name, id, isChosen]) => new Option(name, id, false, isChosen)),
    ]);
    this.runs.hidden = runs.length === 0;
    this.settings.choose(chosen);
    if (!chosen) this.enable(false);
  }

  /** Another simulation is on view, and has not answered yet. */
  clear(): void {
    for (const part of [this.time, this.end]) setText(part, '');
    render(this.totals, undefined, () => []);
    this.progress.style.removeProperty('--wsn-done');
    this.showHalt('');
  }

  /** The run cannot be reached, or cannot go on. The last figures stay. */
  showHalt(reason: string): void {
    setText(this.pace, reason);
    this.clock.title = reason;
    this.clock.dataset['state'] = 'halted';
    this.showPlay(false);
    this.enable(false);
  }

  show({ progress, totals }: Snapshot): void {
    const { state, time, duration, lateness } = progress;
    const isLive = state === 'running' || state === 'paused';
    this.enable(this.mayControl());
    this.showPlay(state === 'running');
    this.finish.disabled = !isLive;
    this.toEnd.disabled = !isLive;
    this.isEndless = duration === null;
    this.toEnd.title =
      duration === null ? 'The run has no end. Give it a duration, or finish it now.' : 'Go on at full speed';
    this.settings.show(progress);

    const [pace, isWarning] = paceOf(progress);
    setText(this.time, clockText(time));
    setText(this.end, duration ? `of ${clockText(duration, duration % 1 ? 3 : 0).replace(' 0:00:00', '')}` : '');
    setText(this.pace, pace);
    this.clock.dataset['state'] = isWarning ? 'late' : state;
    this.clock.title = lateness
      ? `${pace}; lateness: median ${formatValue(lateness.median, 's', 2)}, worst ${formatValue(lateness.max, 's', 2)}`
      : pace;
    const percent = duration ? (100 * time) / duration : 0;
    this.progress.ariaValueNow = duration ? percent.toFixed(0) : null;
    this.progress.style.setProperty('--wsn-done', `${percent.toFixed(1)}%`);

    const { sent, delivered, dropped: lost, pending, alive } = totals ?? {};
    const counts = totals?.warmUp && time < totals.warmUp ? { alive } : { sent, delivered, lost, pending, alive };
    this.totals.title = totals?.warmUp ? `Packets sent after the warm-up of ${formatValue(totals.warmUp, 's')}` : '';
    render(this.totals, [counts, totals?.motes], () =>
      Object.entries(totals?.motes ? counts : {}).map(([label, count = 0]) =>
        h(
          'div',
          `wsn-total-${label}${count > 0 ? '' : ' wsn-none'}`,
          h('b', '', countText(count)),
          h('span', '', label),
        ),
      ),
    );
  }

  private enable(isOn: boolean): void {
    this.steering.disabled = this.settings.element.disabled = !isOn;
  }

  private showPlay(isRunning: boolean): void {
    this.isRunning = isRunning;
    named(isRunning ? 'Pause' : 'Start', this.play).firstElementChild!.className =
      `fa fa-${isRunning ? 'pause' : 'play'}`;
  }
}
