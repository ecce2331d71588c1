import { MAINS_POWER, STATE_CODES, type Population } from '../../../../lib/view/protocol';
import { checkbox, h, render } from '../../ui/dom';
import type { Theme } from '../../ui/theme';
import { Camera } from './camera';
import { drawMote, type MoteLook } from './draw-motes';
import { cross, disc, type Pen } from './pen';

const MAX_FLOWS = 8;
const ICON = { width: 28, height: 18, density: 2 } as const;
const MIDDLE = [9, 9] as const;

/** What the marks on the map mean, and a switch for each layer. */
export class Legend {
  readonly element: HTMLElement;
  private readonly keys = h('div', 'wsn-keys');
  private readonly switches = h('div', 'wsn-layers');

  constructor(
    private readonly theme: Theme,
    private readonly toggle: (layer: string, isOn: boolean) => void,
  ) {
    this.element = h('div', 'wsn-legend', this.switches, this.keys);
  }

  show(populations: readonly Population[], layers: Readonly<Record<string, boolean>>): void {
    const { theme } = this;
    const roles = [...new Set(populations.map(({ role }) => role))];
    const flows = theme.flows.slice(0, MAX_FLOWS);
    const mote = (text: string, look: Partial<MoteLook>): HTMLElement =>
      this.key(text, (pen) =>
        drawMote(pen, MIDDLE, { role: 'sensor', state: STATE_CODES.awake, charge: MAINS_POWER, queue: 0, ...look }),
      );
    render(this.keys, [roles, flows, theme.version], () =>
      roles.length === 0
        ? []
        : [
            h('h4', '', 'Motes'),
            ...roles.map((role) => mote(role, { role })),
            mote('charge left', { charge: 70 }),
            mote('asleep', { state: STATE_CODES.asleep }),
            mote('dead', { state: STATE_CODES.dead }),
            mote('queue', { queue: 3 }),
            h('h4', '', 'Packets'),
            ...flows.map(({ name }, index) => this.key(name, (pen) => disc(pen, MIDDLE, 4, theme.flow(index)))),
            this.key('lost', (pen) => cross(pen, MIDDLE, 3.5, theme.colour('bad'), 2)),
          ],
    );
    render(this.switches, layers, () => [
      h('h4', '', 'Layers'),
      ...Object.entries(layers).map(([layer, isOn]) => checkbox(layer, isOn, (now) => this.toggle(layer, now))),
    ]);
  }

  private key(text: string, draw: (pen: Pen) => void): HTMLElement {
    const canvas = Object.assign(h('canvas'), { width: ICON.width * ICON.density, height: ICON.height * ICON.density });
    const context = canvas.getContext('2d')!;
    context.scale(ICON.density, ICON.density);
    draw({ context, camera: new Camera(), theme: this.theme, radius: 4.5 });
    return h('div', 'wsn-key', canvas, h('span', '', text));
  }
}
