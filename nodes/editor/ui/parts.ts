import { h } from './dom';

type Child = Node | string;

export const icon = (name: string): HTMLElement => Object.assign(h('i', `fa fa-${name}`), { ariaHidden: 'true' });

/** Keeps each number on one line with its unit. */
export const unbroken = (text: string): string => text.replaceAll(/(?<=\d) (?=[%\p{L}])/gu, '\u00a0');

/** A titled part of the page. */
export function panel(title: string, classes: string, ...children: Child[]): HTMLElement {
  return Object.assign(h('section', `wsn-panel ${classes}`, h('h2', '', title), ...children), { ariaLabel: title });
}

/** A part that is folded away until asked for. */
export const folded = (title: string, ...children: Child[]): HTMLDetailsElement =>
  h('details', 'wsn-panel', h('summary', '', title), ...children);

/** A table whose first column names the row. */
export function table(classes: string, heads: readonly Child[], rows: readonly (readonly Child[])[]): HTMLElement {
  const head = (scope: string, content: Child): HTMLElement => Object.assign(h('th', '', content), { scope });
  const line = ([name = '', ...cells]: readonly Child[]): HTMLElement =>
    h('tr', '', head('row', name), ...cells.map((cell) => h('td', '', cell)));
  return h(
    'table',
    classes,
    ...(heads.length > 0 ? [h('thead', '', h('tr', '', ...heads.map((each) => head('col', each))))] : []),
    h('tbody', '', ...rows.map(line)),
  );
}

/** The time of day, after the date unless that is today's. */
export function whenText(at: number): string {
  const date = new Date(at);
  const time = date.toLocaleTimeString([], { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' });
  const isToday = date.toDateString() === new Date().toDateString();
  return isToday ? time : `${date.toLocaleDateString([], { day: 'numeric', month: 'short' })} ${time}`;
}
