import type { RunListing } from '../../../lib/view/protocol';
import type { Progress } from '../../../lib/scenario/run-controls';
import { formatValue } from '../../../lib/scenario/units';
import { editor, packNodesOn, type EditorNode } from '../flow/editor-nodes';
import { SettingField } from '../flow/setting-field';
import { changeSettings, simOf } from '../flow/tab-simulation';
import { h, named, render } from '../ui/dom';

const FACTORS = [0.001, 0.01, 0.1, 1, 10, 100, 1000];

/** The seed, the duration and the speed. The first two are changed in the flow; the speed changes at once. */
export class RunSettings {
  readonly element: HTMLFieldSetElement;

  private readonly seed = new SettingField('seed');
  private readonly duration = new SettingField('duration');
  private readonly speed = named('Speed', h('select'));
  private run: RunListing | undefined;

  constructor(steer: (message: object) => void) {
    const fields = [this.seed, this.duration];
    for (const field of fields) {
      field.input.addEventListener('change', () => this.save(field));
      field.input.addEventListener('input', () => field.input.setCustomValidity(''));
    }
    this.speed.addEventListener('change', () => steer({ command: 'speed', factor: this.speed.value || undefined }));
    this.element = h(
      'fieldset',
      'wsn-settings',
      ...fields.map(({ name, label, input }) => h('label', `wsn-${name}`, label, input)),
      h('label', '', 'Speed', this.speed),
    );
  }

  choose(run: RunListing | undefined): void {
    this.run = run;
  }

  show({ seed, duration, factor, replay, state }: Progress): void {
    const { sim } = this;
    // A reset with a seed, or a recording, may have set others than the flow has.
    const seedInEffect = seed === null || sim?.changed ? undefined : String(seed);
    this.fill(this.seed, seedInEffect, replay);
    this.fill(this.duration, replay !== null && duration !== null ? formatValue(duration, 's') : undefined, replay);
    const isKnown = state !== 'building' && state !== 'failed';
    render(this.speed, [factor, isKnown], () =>
      isKnown
        ? [
            ...[...new Set([...FACTORS, factor ?? 1])]
              .toSorted((a, b) => a - b)
              .map((each) => new Option(`×${each}`, String(each), false, each === factor)),
            new Option('Full', '', false, factor === null),
          ]
        : [new Option('–')],
    );
    this.speed.disabled = !isKnown;
  }

  /** Leads to what an endless run lacks. */
  askForDuration(): void {
    const { input } = this.duration;
    input.setCustomValidity(
      input.value === '' ? 'This run has no end. Type a duration, such as 1 h.' : 'Deploy to apply this duration.',
    );
    input.reportValidity();
    input.addEventListener('blur', () => input.setCustomValidity(this.duration.problem ?? ''), { once: true });
  }

  private get tab(): string {
    return this.run?.tabs[0] ?? '';
  }

  private get sim(): EditorNode | undefined {
    return simOf(this.run);
  }

  private fill(field: SettingField, inEffect: string | undefined, replay: string | null): void {
    const { sim, tab } = this;
    const { input } = field;
    const isInEditor = sim !== undefined || packNodesOn(tab).length > 0;
    input.disabled = replay !== null || !isInEditor || editor.nodes.workspace(tab)?.locked === true;
    if (input !== document.activeElement && input.validity.valid) input.value = inEffect ?? field.savedIn(sim);
  }

  private save(field: SettingField): void {
    field.input.setCustomValidity(field.problem ?? '');
    if (field.input.reportValidity()) changeSettings(this.sim, this.tab, { [field.name]: field.text });
  }
}
