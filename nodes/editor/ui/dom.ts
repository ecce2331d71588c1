type Child = Node | string;

/** `h('div', 'a b', ...)`. Strings become text nodes, so nothing that a user wrote is ever parsed as HTML. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  classes = '',
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  element.append(...children);
  return element;
}

export function named<T extends HTMLElement>(label: string, element: T): T {
  element.title = element.ariaLabel = label;
  return element;
}

export function button(text: Child, onClick: () => void, classes = ''): HTMLButtonElement {
  const element = h('button', classes, text);
  element.type = 'button';
  element.addEventListener('click', onClick);
  return element;
}

/** `icon` is a name from the editor's Font Awesome. */
export const iconButton = (icon: string, label: string, onClick: () => void): HTMLButtonElement =>
  named(label, button(h('i', `fa fa-${icon}`), onClick, 'wsn-icon'));

export function checkbox(text: string, checked: boolean, onChange: (checked: boolean) => void): HTMLLabelElement {
  const input = Object.assign(h('input'), { type: 'checkbox', checked });
  input.addEventListener('change', () => onChange(input.checked));
  return h('label', 'wsn-check', input, text);
}

export function swatch(colour: string): HTMLElement {
  const element = h('span', 'wsn-swatch');
  element.style.backgroundColor = colour;
  return element;
}

/** Writing the same text again would drop the user's selection of it. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

const shownIn = new WeakMap<HTMLElement, string>();

/** Builds the children anew only when the data behind them has changed, so clicks and focus survive the polls. */
export function render(parent: HTMLElement, data: unknown, build: () => Child[]): void {
  const key = JSON.stringify(data) ?? '';
  if (shownIn.get(parent) === key) return;
  shownIn.set(parent, key);
  parent.replaceChildren(...build());
}
