import { COLOUR_COUNT, type Colour, type Snapshot } from '../../../lib/view/protocol';
import type { Tone } from '../../../lib/observe/shapes';

type ColourName = Tone | 'wash' | 'field' | 'grid' | 'text' | 'muted' | 'surface' | 'sink' | 'router' | 'head';

export const FONT = '"Helvetica Neue", Arial, Helvetica, sans-serif';
/** The browser's own shades of these can hardly be seen on a dark map. */
const PLAIN_COLOURS = new Map([
  ['blue', 'accent'],
  ['red', 'bad'],
  ['green', 'good'],
  ['black', 'text'],
]);

/** The colours of view.css, for what is drawn on a canvas. */
export class Theme {
  /** Goes up with each change of the editor's theme. */
  version = 0;
  flows: NonNullable<Snapshot['flows']> = [];
  private readonly known = new Map<string, string>();

  constructor(private readonly root: HTMLElement) {}

  /** Judges by the editor's text colour, so that a dark theme of any make is recognised. */
  refresh(): void {
    const [red = 0, green = 0, blue = 0] =
      getComputedStyle(this.root)
        .color.match(/[\d.]+/g)
        ?.map(Number) ?? [];
    this.root.classList.toggle('wsn-dark', red + green + blue > 3 * 128);
    this.known.clear();
    this.version++;
  }

  colour(name: ColourName | `radio-${string}`): string {
    return this.read(name);
  }

  series(index: number): string {
    return this.read(`series-${index % COLOUR_COUNT}`);
  }

  /** What is no colour to the browser gets the first of the series. */
  paint(colour: Colour): string {
    if (typeof colour === 'number') return this.series(colour);
    const themed = PLAIN_COLOURS.get(colour.toLowerCase());
    if (themed) return this.read(themed);
    return CSS.supports('color', colour) ? colour : this.series(0);
  }

  flow(index: number): string {
    return index < 0 ? this.colour('plain') : this.paint(this.flows[index]?.colour ?? index);
  }

  private read(name: string): string {
    const colour = this.known.get(name) || getComputedStyle(this.root).getPropertyValue(`--wsn-${name}`).trim();
    this.known.set(name, colour);
    return colour;
  }
}
