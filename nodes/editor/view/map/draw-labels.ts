import { fitted } from '../../../../lib/observe/clipped';
import { countText } from '../../../../lib/observe/counted';
import type { Shape } from '../../../../lib/observe/shapes';
import { FONT } from '../../ui/theme';
import type { Point } from './camera';
import { colourOf, reachOf } from './draw-motes';
import { signReach } from './draw-shapes';
import type { Field } from './field';
import { ABOVE_FIRST, BELOW_FIRST, LabelRoom, type Box } from './label-room';
import { label, type Pen } from './pen';

const MAX_NAME = 28;
const NOTE = { characters: 22, lines: 3 } as const;
/** Among more motes than this, names are written over the crowd and addresses not at all. */
const MAX_AVOIDED = 1500;
/** Motes smaller than this radius in pixels stand too close for addresses. */
const LEAST_FOR_ADDRESSES = 6;

interface Line {
  readonly text: string;
  readonly colour: string;
  readonly size: number;
  readonly isBold?: boolean;
}

interface SeenMote extends Box {
  readonly index: number;
}

const around = ([x, y]: Point, reach: number): Box => ({ x, y, halfWidth: reach, halfHeight: reach });
const fontOf = ({ size, isBold }: Line): string => `${isBold ? 'bold ' : ''}${size}px ${FONT}`;

function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ').filter(Boolean)) {
    const last = lines.at(-1);
    const isRoom = last !== undefined && (last.length + word.length < NOTE.characters || lines.length === NOTE.lines);
    lines.push(isRoom ? `${lines.pop()} ${word}` : word);
  }
  return lines.map((line) => fitted(line, NOTE.characters + 4));
}

/** Writes the labels of one picture. Those that come first get the best places, and one with no room is left out. */
class Labels {
  private readonly room: LabelRoom;
  private readonly seen: SeenMote[] = [];
  private readonly size: number;

  constructor(
    private readonly pen: Pen,
    private readonly field: Field,
  ) {
    const { camera } = pen;
    const { populations, population, x, y } = field.layout;
    this.size = camera.width < 500 ? 11 : 12;
    this.room = new LabelRoom(camera.width, camera.height);
    // The buttons and the scale.
    this.room.reserve({ x: camera.width - 20, y: 64, halfWidth: 20, halfHeight: 68 });
    this.room.reserve({ x: 30, y: camera.height - 14, halfWidth: 30, halfHeight: 10 });
    for (let index = 0; index < x.length; index++) {
      const [across, down, kind] = [camera.x(x[index]!), camera.y(y[index]!), populations[population[index]!]!];
      if (!camera.sees(across, down, 0) || (this.seen.length > MAX_AVOIDED && kind.count > 1)) continue;
      this.seen.push({ ...around([across, down], reachOf(pen, kind, field.charge[index]!)), index });
    }
    if (this.seen.length <= MAX_AVOIDED) for (const mote of this.seen) this.room.addMark(mote);
    for (const shape of field.shapes) if (shape.kind === 'marker') this.room.addMark(this.boxOf(shape));
  }

  markers(wanted: (shape: Shape) => boolean): void {
    const { camera, theme } = this.pen;
    for (const shape of this.field.shapes) {
      if (shape.kind !== 'marker' || !wanted(shape)) continue;
      const box = this.boxOf(shape);
      if (!camera.sees(box.x, box.y, 0)) continue;
      const [name = '', ...note] = shape.label.split(': ');
      const isBad = shape.tone === 'bad';
      const colour = theme.colour(isBad ? 'bad' : shape.sign === 'head' ? 'head' : 'text');
      const title = { text: fitted(name, MAX_NAME), colour, size: this.size, isBold: isBad };
      const notes = wrapped(note.join(': ')).map((text) => ({
        text,
        colour: isBad ? colour : theme.colour('muted'),
        size: 10,
      }));
      const insists = shape.sign !== 'head';
      if (!this.write(box, [title, ...notes], BELOW_FIRST, insists)) this.write(box, [title], BELOW_FIRST, insists);
    }
  }

  /** Over the motes of each population that has several. */
  populations(): void {
    const { camera, theme, radius } = this.pen;
    for (const [index, kind] of this.field.layout.populations.entries()) {
      if (kind.count === 1) continue;
      const box = this.field.boxes[index]!;
      const [left, right] = [Math.max(0, camera.x(box.left)), Math.min(camera.width, camera.x(box.right))];
      const [top, bottom] = [Math.max(0, camera.y(box.top)), Math.min(camera.height, camera.y(box.bottom))];
      if (left > right || top > bottom) continue;
      const line = {
        text: `${fitted(kind.name, MAX_NAME)} × ${countText(kind.count)}`,
        colour: colourOf(kind, theme),
        size: this.size,
        isBold: true,
      };
      const [x, y, margin] = [(left + right) / 2, (top + bottom) / 2, 2 * radius + 2];
      const thing = { x, y, halfWidth: x - left + margin, halfHeight: y - top + margin };
      // Populations that share an area need a line each; one that fills the picture is named at its top.
      const places = [0, 15, 30].map((more) => ({ ...thing, halfHeight: thing.halfHeight + more }));
      if (
        places.some((place) =>
          this.write(
            place,
            [line],
            [
              [0, -1],
              [0, 1],
            ],
            false,
          ),
        )
      )
        continue;
      [0, 15, 30].some((more) => this.write(around([x, top + more], 2), [line], [[0, 1]], true));
    }
  }

  /** Returns the motes that have got their names. The sinks come first. */
  singles(withAddresses: boolean): Set<number> {
    const { populations, population, addresses } = this.field.layout;
    const kindOf = ({ index }: SeenMote): (typeof populations)[number] => populations[population[index]!]!;
    const singles = this.seen
      .filter((mote) => kindOf(mote).count === 1)
      .toSorted((a, b) => Number(kindOf(b).role === 'sink') - Number(kindOf(a).role === 'sink'));
    const named = singles.filter((mote) => {
      const [{ name, role }, address] = [kindOf(mote), String(addresses[mote.index])];
      const lacksAddress = withAddresses && /\d+$/.exec(name)?.[0] !== address;
      const text = `${fitted(name, MAX_NAME)}${lacksAddress ? ` (${address})` : ''}`;
      const line = { text, colour: this.pen.theme.colour('text'), size: this.size, isBold: role === 'sink' };
      return this.write(mote, [line], BELOW_FIRST, true);
    });
    return new Set(named.map(({ index }) => index));
  }

  /** Says how many motes lie on one spot, where the top one would pass for the only one. */
  piles(): void {
    if (this.seen.length > MAX_AVOIDED) return;
    const { x, y } = this.field.layout;
    const bySpot = new Map<string, SeenMote[]>();
    for (const mote of this.seen) {
      const spot = `${x[mote.index]} ${y[mote.index]}`;
      if (!bySpot.get(spot)?.push(mote)) bySpot.set(spot, [mote]);
    }
    const colour = this.pen.theme.colour('text');
    for (const pile of bySpot.values())
      if (pile.length > 1)
        this.write(pile[0]!, [{ text: `${pile.length} motes`, colour, size: 10 }], ABOVE_FIRST, false);
  }

  /** The name from the positions file if there is one, or else the address. */
  others(named: ReadonlySet<number>, show: LabelChoice): void {
    if (this.pen.radius < LEAST_FOR_ADDRESSES || this.seen.length > MAX_AVOIDED) return;
    const { labels, addresses } = this.field.layout;
    const colour = this.pen.theme.colour('muted');
    for (const mote of this.seen) {
      const text = (show.names && labels?.[mote.index]) || (show.addresses && String(addresses[mote.index]));
      if (text && !named.has(mote.index))
        this.write(mote, [{ text: fitted(text, MAX_NAME), colour, size: 10 }], BELOW_FIRST.slice(0, 4), false);
    }
  }

  /** The length of each queue, beside its bars. */
  queues(): void {
    if (this.pen.radius < LEAST_FOR_ADDRESSES) return;
    const colour = this.pen.theme.colour('warning');
    for (const { x, y, index } of this.seen) {
      const length = this.field.queue[index]!;
      if (length < 2) continue;
      const line = { text: length === 255 ? '255+' : String(length), colour, size: 10, isBold: true };
      this.write(
        around([x + this.pen.radius + 10, y - 4], 5),
        [line],
        [
          [1, 0],
          [1, -1],
        ],
        true,
      );
    }
  }

  private boxOf(marker: Extract<Shape, { kind: 'marker' }>): Box {
    return around(this.pen.camera.toPixels([marker.x, marker.y]), signReach(this.pen, marker));
  }

  private write(thing: Box, lines: readonly Line[], sides: readonly Point[], insists: boolean): boolean {
    const { context } = this.pen;
    const widths = lines.map((line) => {
      context.font = fontOf(line);
      return context.measureText(line.text).width;
    });
    const height = lines.reduce((sum, { size }) => sum + size + 2, 0);
    const middle = this.room.place(thing, [Math.max(...widths), height], sides, insists);
    if (!middle) return false;
    let top = middle[1] - height / 2;
    for (const [index, line] of lines.entries()) {
      context.font = fontOf(line);
      label(this.pen, [middle[0], top + line.size / 2 + 1], [widths[index]!, line.size + 2], line.text, line.colour);
      top += line.size + 2;
    }
    return true;
  }
}

export interface LabelChoice {
  readonly names: boolean;
  readonly addresses: boolean;
  readonly queues: boolean;
}

export function drawLabels(pen: Pen, field: Field, show: LabelChoice): void {
  const labels = new Labels(pen, field);
  labels.markers(({ tone }) => tone === 'bad');
  const named = show.names ? labels.singles(show.addresses) : new Set<number>();
  if (show.names) labels.populations();
  labels.markers(({ tone }) => tone !== 'bad');
  labels.piles();
  labels.others(named, show);
  if (show.queues) labels.queues();
}
