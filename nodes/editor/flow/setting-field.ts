import { isBlank, readParams } from '../../../lib/scenario/read-params';
import { simElement } from '../../../lib/scenario/settings';
import { placeholderOf } from '../../palette/fields';
import { h } from '../ui/dom';
import type { EditorNode } from './editor-nodes';

/** A box for one number of a wsn-sim, outside that node's own form. */
export class SettingField {
  readonly input = Object.assign(h('input'), { type: 'text', spellcheck: false });
  readonly label: string;

  constructor(readonly name: 'seed' | 'duration' | 'factor') {
    const param = simElement.params[name];
    this.label = param.label;
    Object.assign(this.input, { placeholder: placeholderOf(param), title: param.help, ariaLabel: param.label });
  }

  get text(): string {
    return this.input.value.trim();
  }

  /** Why the text is no valid value. */
  get problem(): string | undefined {
    const { problem } = readParams(simElement, { [this.name]: this.text }).find(({ name }) => name === this.name)!;
    return problem && `${this.label}: ${problem}`;
  }

  savedIn(sim: EditorNode | undefined): string {
    const value = sim?.[this.name];
    return !isBlank(value) && (typeof value === 'string' || typeof value === 'number') ? String(value) : '';
  }
}
