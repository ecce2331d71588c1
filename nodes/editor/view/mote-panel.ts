import { countText } from '../../../lib/observe/counted';
import type { MoteDetail } from '../../../lib/view/protocol';
import { formatValue } from '../../../lib/scenario/units';
import { button, h, iconButton, render, setText, swatch } from '../ui/dom';
import type { Theme } from '../ui/theme';

const row = (name: string, value: string, ...marks: Node[]): HTMLElement =>
  h('div', 'wsn-row', h('span', '', ...marks, name), h('b', '', value));
const metres = (value: number): string => formatValue(value, 'm');

export interface MoteActions {
  command(mote: MoteDetail, command: string): void;
  select(address: number | undefined): void;
  mayControl(): boolean;
}

/** All about the selected mote. */
export class MotePanel {
  readonly element: HTMLElement;
  private readonly title = h('h3');
  private readonly state = h('span', 'wsn-badge');
  private readonly hint = h('p', 'wsn-drag-hint', 'Drag it on the map to move it.');
  private readonly facts = h('div');
  private readonly neighbours = h('div', 'wsn-neighbours');
  private readonly commands: Readonly<Record<'sleep' | 'wake' | 'kill', HTMLButtonElement>>;
  private mote: MoteDetail | undefined;

  constructor(
    private readonly theme: Theme,
    private readonly actions: MoteActions,
  ) {
    const order = (text: string): HTMLButtonElement =>
      button(text, () => actions.command(this.mote!, text.toLowerCase()));
    this.commands = { sleep: order('Sleep'), wake: order('Wake'), kill: order('Kill') };
    this.element = h(
      'section',
      'wsn-mote',
      h(
        'header',
        '',
        this.title,
        this.state,
        iconButton('times', 'Close the mote', () => actions.select(undefined)),
      ),
      h(
        'div',
        'wsn-scroll',
        h('div', 'wsn-orders', ...Object.values(this.commands)),
        this.hint,
        this.facts,
        this.neighbours,
      ),
    );
    this.show(undefined);
  }

  show(mote: MoteDetail | undefined): void {
    this.mote = mote;
    this.element.hidden = !mote;
    if (!mote) return;
    const { address, population, state, neighbours } = mote;
    const isLocked = !this.actions.mayControl();
    setText(this.title, (this.title.title = `Mote ${address} · ${population.name}`));
    setText(this.state, state);
    this.hint.hidden = isLocked;
    this.state.dataset['is'] = state;
    this.commands.sleep.disabled = isLocked || state !== 'awake';
    this.commands.wake.disabled = isLocked || state !== 'asleep';
    this.commands.kill.disabled = isLocked || state === 'dead';
    render(this.facts, [mote, this.theme.version], () => [...this.energyOf(mote), ...factsOf(mote)]);
    render(this.neighbours, neighbours, () => [
      h('h4', '', neighbours.length > 0 ? 'Neighbours' : 'No neighbours'),
      ...neighbours.toSorted((a, b) => a - b).map((each) => button(String(each), () => this.actions.select(each))),
    ]);
  }

  private energyOf({ energy: { byState, remaining, capacity } }: MoteDetail): Node[] {
    const uses = Object.entries(byState).map(([name, joules], index) => ({
      name,
      joules,
      colour: this.theme.series(index),
    }));
    const total = uses.reduce((sum, { joules }) => sum + joules, 0);
    const shares = uses.map(({ joules, colour }) => {
      const share = swatch(colour);
      share.style.width = `${total > 0 ? (100 * joules) / total : 0}%`;
      return share;
    });
    return [
      h('h4', '', 'Energy'),
      remaining === null || capacity === null
        ? row('Supply', 'mains')
        : row('Charge left', `${formatValue(remaining, 'J')} · ${Math.round((100 * remaining) / capacity)} %`),
      h('div', 'wsn-shares', ...shares),
      ...uses.map(({ name, joules, colour }) => row(name, formatValue(joules, 'J'), swatch(colour))),
    ];
  }
}

function factsOf({ counters, position, ranges, routes, population }: MoteDetail): Node[] {
  return [
    h('h4', '', 'Counters'),
    ...Object.entries(counters).map(([name, count]) => row(name, countText(count))),
    h('h4', '', 'In the field'),
    row('Role', population.role),
    row('Position', `${metres(position.x)}, ${metres(position.y)}`),
    ...ranges.map((range) => row('Radio range', metres(range))),
    ...routes.map(({ destination, nextHop, cost }) =>
      row(`Route to ${destination}`, `via ${nextHop}${cost === null ? '' : `, cost ${formatValue(cost, '', 3)}`}`),
    ),
  ];
}
