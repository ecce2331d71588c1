import type { Snapshot } from '../../../lib/view/protocol';
import type { Tone } from '../../../lib/observe/shapes';

type Colour = Tone | 'field' | 'grid' | 'text' | 'muted' | 'surface' | 'sink' | 'router' | 'head';

export const FONT = '"Helvetica Neue", Arial, Helvetica, sans-serif';
const SERIES_COLOURS = 8;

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

  colour(name: Colour): string {
    return this.read(name);
  }

  series(index: number): string {
    return this.read(`series-${index % SERIES_COLOURS}`);
  }

  flow(index: number): string {
    if (index < 0) return this.colour('plain');
    const own = this.flows[index]?.colour;
    return own && CSS.supports('color', own) ? own : this.series(index);
  }

  private read(name: string): string {
    const colour = this.known.get(name) || getComputedStyle(this.root).getPropertyValue(`--wsn-${name}`).trim();
    this.known.set(name, colour);
    return colour;
  }
}
