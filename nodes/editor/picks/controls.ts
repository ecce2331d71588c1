import { listed, type Control, type Option } from '../../../lib/picks/offer';
import { button, checkbox, h, named } from '../ui/dom';

/** A control on the screen. */
export interface Shown {
  readonly element: HTMLElement;
  value(): string;
}

/** `isTyped` is false for a pick, which may outdate the fields that follow. */
type Changed = (isTyped: boolean) => void;

function select(
  label: string,
  options: readonly Option[],
  value: string,
  picked: (value: string) => void,
): HTMLSelectElement {
  const element = h('select');
  element.ariaLabel = label;
  const groups = new Map<string, HTMLElement>();
  for (const option of options) {
    const { group } = option;
    if (group && !groups.has(group))
      groups.set(group, element.appendChild(Object.assign(h('optgroup'), { label: group })));
    const item = Object.assign(h('option', '', option.label), {
      value: option.value,
      disabled: option.isDisabled === true,
    });
    (groups.get(group ?? '') ?? element).append(item);
  }
  element.value = value;
  element.addEventListener('change', () => picked(element.value));
  return element;
}

function list({ label, options, value }: Control, changed: Changed): Shown {
  const element = select(label, options, value, () => changed(false));
  return { element, value: () => element.value };
}

function ticks({ label, options, value }: Control, changed: Changed): Shown {
  const ticked = new Set(listed(value));
  const boxes = options.map((option) =>
    checkbox(option.label, ticked.has(option.value), (isOn) => {
      if (isOn) ticked.add(option.value);
      else ticked.delete(option.value);
      changed(false);
    }),
  );
  const element = Object.assign(h('div', 'wsn-ticks', ...boxes), { role: 'group', ariaLabel: label });
  return { element, value: () => [...ticked].join() };
}

function tags({ label, options, value, blank }: Control, changed: Changed): Shown {
  let picked = listed(value);
  function become(values: string[]): void {
    picked = values;
    changed(false);
  }
  const shown = picked.map((each) => {
    const name = options.find((option) => option.value === each)!.label;
    const remove = button(h('i', 'fa fa-times'), () => become(picked.filter((other) => other !== each)));
    return h('span', 'wsn-tag', name, named(`Remove ${name}`, remove));
  });
  const prompt = { value: '', label: picked.length === 0 && blank ? `${blank}; or pick…` : 'Add…' };
  const rest = options.filter((option) => !picked.includes(option.value));
  const add = select(label, [prompt, ...rest], '', (each) => become([...picked, each]));
  return { element: h('div', 'wsn-tags', ...shown, add), value: () => picked.join() };
}

/** Gives a text input the list of its options, behind an arrow at its end. */
export function withOptions(input: HTMLInputElement, { label, options }: Control): HTMLElement {
  const element = h('div', 'wsn-combo', input);
  if (options.length === 0) return element;
  const arrow = select(`Pick: ${label}`, options, '', (value) => {
    input.value = value;
    arrow.selectedIndex = -1;
    input.dispatchEvent(new Event('input', { bubbles: true }));
  });
  arrow.selectedIndex = -1;
  element.append(arrow, h('i', 'fa fa-caret-down'));
  return element;
}

function text(control: Control, changed: Changed): Shown {
  const { label, value, blank = '' } = control;
  const input = Object.assign(h('input'), {
    type: 'text',
    spellcheck: false,
    ariaLabel: label,
    placeholder: blank,
    value,
  });
  input.addEventListener('input', () => changed(true));
  return { element: withOptions(input, control), value: () => input.value };
}

export const showControl = (control: Control, changed: Changed): Shown =>
  ({ list, ticks, tags, text })[control.kind](control, changed);
