import { readParams, type ParamReading } from '../../../lib/scenario/read-params';
import { simElement } from '../../../lib/scenario/settings';
import { addHintButton, showHint } from './hints';
import { showUnit } from './unit-suffix';
import { h } from '../ui/dom';
import { editor, packNodesOn, type EditorNode } from '../flow/editor-nodes';
import { SettingField } from '../flow/setting-field';
import { changeSettings, simNamedBy } from '../flow/tab-simulation';

/** Rows in a control node's form for the seed, the duration and the speed, which its simulation's wsn-sim holds. */
export class SimulationRows {
  private readonly fields = [new SettingField('seed'), new SettingField('duration'), new SettingField('factor')];
  private readonly clock = h(
    'select',
    '',
    ...Object.entries(simElement.params.clock.choices).map(([name, label]) => new Option(label, name)),
  );
  private readonly choice = $('#node-input-sim');
  private opened: Record<string, string> = {};

  constructor(private readonly node: EditorNode) {
    const row = (label: string, control: HTMLElement): HTMLElement => {
      control.id = `wsn-run-${label.toLowerCase().replace(' ', '-')}`;
      const title = Object.assign(h('label', '', label), { htmlFor: control.id });
      const hint = Object.assign(h('div', 'wsn-hint'), { id: `${control.id}-hint` });
      const made = h('div', 'form-row', title, ' ', control, hint);
      addHintButton(made);
      return made;
    };
    const [seed, duration, factor] = this.fields.map(({ label, input }) => row(label, input));
    const rows = h('div', '', seed!, duration!, row(simElement.params.clock.label, this.clock), factor!);
    $('#node-input-name').closest('.form-row').after(rows);
    const refresh = (): void => {
      $(factor!).toggle(this.clock.value === 'real-time');
      const readings = readParams(simElement, this.values);
      const readingOf = (name: string): ParamReading => readings.find((each) => each.name === name)!;
      for (const { input, name, problem } of this.fields) {
        showUnit($(input), readingOf(name));
        showHint($(input).parent(), $(input), { ...readingOf(name), problem }, undefined);
        $(input).toggleClass('input-error', problem !== undefined);
      }
      showHint($(this.clock).parent(), $(this.clock), readingOf('clock'), undefined);
    };
    const fill = (): void => {
      const { sim } = this;
      for (const field of this.fields) field.input.value = field.savedIn(sim);
      this.clock.value = String(readParams(simElement, sim ?? {}).find(({ name }) => name === 'clock')!.value);
      this.opened = this.values;
      refresh();
    };
    $(rows).on('input change', refresh);
    this.choice.on('change', fill);
    fill();
  }

  save(): void {
    const { sim, node } = this;
    const changes = Object.entries(this.values).filter(([name, text]) => text !== this.opened[name]);
    // Node-RED saves the form's own choice of a simulation after this, which would undo that of a new one.
    if (changes.length > 0) queueMicrotask(() => changeSettings(sim, node.z!, Object.fromEntries(changes)));
  }

  private get values(): Record<string, string> {
    return { ...Object.fromEntries(this.fields.map(({ name, text }) => [name, text])), clock: this.clock.value };
  }

  private get sim(): EditorNode | undefined {
    return editor.nodes.node(this.choice.val()) ?? simNamedBy(packNodesOn(this.node.z!));
  }
}
