import { MAX_ROWS, type RadioPart, type RadioQuery } from '../../../lib/view/radio/protocol';
import { button, h, iconButton, named, render } from '../ui/dom';

const SUGGESTIONS = 'wsn-radio-populations';

/** Which motes have rows, and the form that adds more. */
export class MoteChoice {
  readonly element: HTMLElement;
  private readonly input = Object.assign(h('input'), { type: 'text', placeholder: 'Add motes: 3, 7-9 or a name' });
  private readonly suggestions = Object.assign(h('datalist'), { id: SUGGESTIONS });
  private readonly addSelected: HTMLButtonElement;
  /** Undefined while the simulation chooses. */
  private chosen: readonly number[] | undefined;
  private shown: readonly number[] = [];
  private find: RadioQuery['find'];
  private selected: number | undefined;

  /** `changed` is given what to tell the user, if anything. */
  constructor(private readonly changed: (notice?: string) => void) {
    const { input } = this;
    const add = (): void => {
      if (input.value.trim()) this.look(input.value);
    };
    named('Addresses, or the names of motes or populations', input).setAttribute('list', SUGGESTIONS);
    input.addEventListener('keydown', ({ key }) => key === 'Enter' && add());
    this.addSelected = iconButton('crosshairs', 'Add the mote that is selected on the map, and its neighbours', () =>
      this.look(this.selected),
    );
    this.element = h(
      'div',
      'wsn-radio-choice',
      input,
      this.suggestions,
      button('Add', add),
      this.addSelected,
      iconButton('undo', 'Return to the first rows', () => this.choose(undefined)),
      iconButton('eraser', 'Remove all rows', () => this.choose([])),
    );
    this.select(undefined);
  }

  get query(): Pick<RadioQuery, 'motes' | 'find'> {
    return { motes: this.chosen, find: this.find };
  }

  private get current(): readonly number[] {
    return this.chosen ?? this.shown;
  }

  /** The mote that is selected on the map. */
  select(address: number | undefined): void {
    this.selected = address;
    this.addSelected.disabled = address === undefined;
  }

  forget(): void {
    this.chosen = this.find = undefined;
    this.shown = [];
    this.select(undefined);
  }

  /** Adds the motes of a list, or a mote and its neighbours. */
  look(wanted: RadioQuery['find']): void {
    this.find = wanted;
    this.changed();
  }

  remove(address: number): void {
    this.choose(this.current.filter((other) => other !== address));
  }

  /** Makes sure that these have rows. They come first, unless they all have. */
  include(addresses: readonly number[]): void {
    if (addresses.some((address) => !this.current.includes(address))) this.choose([...addresses, ...this.current]);
  }

  show({ rows, populations, found }: RadioPart, asked: RadioQuery): void {
    this.shown = [...new Set(rows.map(({ address }) => address))];
    render(this.suggestions, populations, () => populations.map((name) => new Option(name)));
    if (!found || asked.find !== this.find) return;
    if (typeof this.find === 'string' && !found.problem) this.input.value = '';
    this.find = undefined;
    const all = new Set([...this.current, ...found.motes]);
    const isNothingNew = all.size === this.current.length;
    const tooMany = all.size > MAX_ROWS ? `The timeline has room for ${MAX_ROWS} motes.` : undefined;
    this.choose([...all], found.problem ?? tooMany ?? (isNothingNew ? 'They all have rows already.' : undefined));
  }

  private choose(addresses: readonly number[] | undefined, notice?: string): void {
    this.chosen = addresses && [...new Set(addresses)].slice(0, MAX_ROWS);
    this.changed(notice);
  }
}
