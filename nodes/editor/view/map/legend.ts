import { countText } from '../../../../lib/observe/counted';
import type { Shape } from '../../../../lib/observe/shapes';
import { MAINS_POWER, STATE_CODES, type DrawnPopulation } from '../../../../lib/view/protocol';
import { checkbox, h, render } from '../../ui/dom';
import type { Theme } from '../../ui/theme';
import { Camera } from './camera';
import { drawMote, type MoteLook } from './draw-motes';
import { drawShapes, drawSigns } from './draw-shapes';
import type { Field } from './field';
import { cross, disc, type Pen } from './pen';

const MAX_POPULATIONS = 12;
const MAX_FLOWS = 8;
const ICON = { width: 28, height: 18, density: 2 } as const;
const MIDDLE = [ICON.width / 2, ICON.height / 2] as const;

interface MoteKey {
  readonly text: string;
  /** The role, unless the text says it. */
  readonly note: string;
  readonly kind: MoteLook['kind'];
}

/** A key for each population with a look of its own, and one for all the others of each role. */
function moteKeysOf(populations: readonly DrawnPopulation[]): MoteKey[] {
  const looks = new Map<string, DrawnPopulation[]>();
  for (const each of populations) {
    const look = `${each.role} ${each.colour}`;
    if (!looks.get(look)?.push(each)) looks.set(look, [each]);
  }
  return [...looks.values()].map((alike) => {
    const { name, role, colour } = alike[0]!;
    const words = role.replace('-', ' ');
    const count = alike.reduce((sum, each) => sum + each.count, 0);
    const text = alike.length === 1 ? name : `${countText(count)} ${words}s`;
    return { text, note: text.includes(words) ? '' : words, kind: { role, colour } };
  });
}

/** The shape as a sample about the origin, for a scale of one pixel to a metre. */
function sampleOf(shape: Shape): Shape {
  if (shape.kind === 'marker') return { ...shape, x: 0, y: 0, label: '' };
  if (shape.kind === 'polygons') return { ...shape, polygons: [[-7, -5, 7, -5, 7, 5, -7, 5]] };
  return shape.kind === 'circles' ? { ...shape, points: [0, 0, 6] } : { ...shape, points: [-10, 0, 10, 0], width: 3 };
}

/** What the marks on the map mean, and a switch for each layer. */
export class Legend {
  readonly element: HTMLElement;
  private readonly motes = h('div', 'wsn-keys');
  private readonly switches = h('div', 'wsn-layers');
  private readonly packets = h('div', 'wsn-keys');
  /** By layer and key. They stay for the whole run, so that the legend holds still while shapes come and go. */
  private readonly samples = new Map<string, Map<string, Shape>>();

  constructor(
    private readonly theme: Theme,
    private readonly toggle: (layer: string, isOn: boolean) => void,
  ) {
    this.element = h('div', 'wsn-legend', this.motes, this.switches, this.packets);
  }

  clear(): void {
    this.samples.clear();
  }

  show(field: Field, layers: Readonly<Record<string, boolean>>): void {
    const { theme } = this;
    const keys = moteKeysOf(field.layout.populations);
    const hasBatteries = field.charge.some((charge) => charge !== MAINS_POWER);
    render(this.motes, [keys, hasBatteries, theme.version], () =>
      keys.length > 0 ? this.ofMotes(keys, hasBatteries) : [],
    );
    for (const shape of field.shapes) {
      const known = this.samples.get(shape.layer) ?? new Map<string, Shape>();
      if (!known.has(shape.key ?? '')) known.set(shape.key ?? '', sampleOf(shape));
      this.samples.set(shape.layer, known);
    }
    const sampleKeys = [...this.samples.values()].map((known) => [...known.keys()]);
    const focused = [...this.switches.querySelectorAll('input')].findIndex((input) => input === document.activeElement);
    render(this.switches, [layers, sampleKeys, theme.version], () => [
      h('h4', '', 'Layers'),
      ...Object.entries(layers).map(([layer, isOn]) => this.ofLayer(layer, isOn)),
    ]);
    this.switches.querySelectorAll('input')[focused]?.focus({ preventScroll: true });
    const flows = theme.flows.slice(0, MAX_FLOWS);
    render(this.packets, [flows, keys.length, theme.version], () =>
      keys.length === 0
        ? []
        : [
            h('h4', '', 'Packets'),
            ...flows.map(({ name }, index) => this.key(name, (pen) => disc(pen, MIDDLE, 3, theme.flow(index)))),
            this.key("a protocol's own", (pen) => disc(pen, MIDDLE, 2, theme.flow(-1))),
            this.key('lost', (pen) => cross(pen, MIDDLE, 3.5, theme.colour('bad'), 2)),
          ],
    );
  }

  private ofMotes(keys: readonly MoteKey[], hasBatteries: boolean): Node[] {
    const usual = { kind: { role: 'sensor' }, state: STATE_CODES.awake, charge: MAINS_POWER, queue: 0 };
    const mote = (text: string, look: Partial<MoteLook>, note = ''): HTMLElement =>
      this.key(text, (pen) => drawMote(pen, [look.queue ? 8 : MIDDLE[0], MIDDLE[1]], { ...usual, ...look }), note);
    const more = keys.length - MAX_POPULATIONS;
    return [
      h('h4', '', 'Motes'),
      ...keys.slice(0, MAX_POPULATIONS).map(({ text, kind, note }) => mote(text, { kind }, note)),
      ...(more > 0 ? [this.key(`and ${more} more`, () => {})] : []),
      h(
        'div',
        'wsn-states',
        mote('asleep', { state: STATE_CODES.asleep }),
        mote('dead', { state: STATE_CODES.dead }),
        mote('queue', { queue: 3 }),
        ...(hasBatteries ? [mote('charge', { charge: 70 })] : []),
      ),
    ];
  }

  private ofLayer(layer: string, isOn: boolean): HTMLElement {
    const drawing = (sample: Shape) => (pen: Pen) => {
      drawShapes(pen, [sample]);
      drawSigns(pen, [sample]);
    };
    const samples = this.samples.get(layer) ?? new Map<string, Shape>();
    const keyed = [...samples].filter(([key]) => key !== '');
    const own = checkbox(layer, isOn, (now) => this.toggle(layer, now));
    if (samples.has('') && keyed.length === 0) own.append(this.icon(drawing(samples.get('')!)));
    return h('div', 'wsn-layer', own, ...(isOn ? keyed.map(([key, sample]) => this.key(key, drawing(sample))) : []));
  }

  private icon(draw: (pen: Pen) => void): HTMLElement {
    const { width, height, density } = ICON;
    const canvas = Object.assign(h('canvas'), { width: width * density, height: height * density });
    const context = canvas.getContext('2d')!;
    context.scale(density, density);
    draw({ context, camera: Object.assign(new Camera(), { width, height }), theme: this.theme, radius: 4 });
    return canvas;
  }

  private key(text: string, draw: (pen: Pen) => void, note = ''): HTMLElement {
    const key = h('div', 'wsn-key', this.icon(draw), h('span', '', text), ...(note ? [h('small', '', note)] : []));
    return Object.assign(key, { title: text });
  }
}
