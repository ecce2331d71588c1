import type { Layout, MapPart, Shape } from '../../../../lib/view/protocol';
import type { Bounds, Camera, Point } from './camera';

const NOBODY: Layout = { populations: [], addresses: [], population: [], x: [], y: [] };

/** Fewer motes than this say little of how dense they stand. */
const CROWD = 8;

function bytesOf(base64: string): Uint8Array {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

const emptyBox = (): Bounds => ({ left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity });

function stretch(box: Bounds, x: number, y: number, radius = 0): void {
  box.left = Math.min(box.left, x - radius);
  box.right = Math.max(box.right, x + radius);
  box.bottom = Math.min(box.bottom, y - radius);
  box.top = Math.max(box.top, y + radius);
}

/** The usual distance between neighbours, for so many motes that are spread over a box. */
function spacingIn({ left, right, bottom, top }: Bounds, count: number): number {
  const [width, height] = [right - left, top - bottom];
  return Math.max(Math.sqrt((width * height) / count), (width + height) / count) || Infinity;
}

/** All that the polls have told of the map so far. */
export class Field {
  layout = NOBODY;
  shapes: readonly Shape[] = [];
  state: Uint8Array = new Uint8Array();
  charge: Uint8Array = new Uint8Array();
  queue: Uint8Array = new Uint8Array();
  /** The box around the motes of each population. */
  boxes: readonly Bounds[] = [];
  /** The usual distance between neighbours where they are closest, in metres. */
  private spacing = Infinity;
  private indexes = new Map<number, number>();
  private states = '';

  /** Whether the picture has changed. */
  update({ layout, shapes, motes }: MapPart): boolean {
    if (layout) {
      this.layout = layout;
      this.indexes = new Map(layout.addresses.map((address, index) => [address, index]));
      this.boxes = layout.populations.map(emptyBox);
      layout.population.forEach((own, index) => stretch(this.boxes[own]!, layout.x[index]!, layout.y[index]!));
      this.spacing = layout.populations.reduce(
        (least, { count }, index) => (count < CROWD ? least : Math.min(least, spacingIn(this.boxes[index]!, count))),
        spacingIn(this.bounds([]), layout.x.length),
      );
    }
    this.shapes = shapes ?? this.shapes;
    const states = motes.state + motes.charge + motes.queue;
    if (states === this.states) return Boolean(layout ?? shapes);
    this.states = states;
    [this.state, this.charge, this.queue] = [bytesOf(motes.state), bytesOf(motes.charge), bytesOf(motes.queue)];
    return true;
  }

  placeOf(address: number): Point | undefined {
    const index = this.indexes.get(address);
    return index === undefined ? undefined : [this.layout.x[index]!, this.layout.y[index]!];
  }

  /** In pixels: as large as the crowd allows. */
  moteRadius({ scale }: Camera): number {
    return Math.max(1.2, Math.min(7, this.spacing * scale * 0.15));
  }

  /** The addresses of the motes under the pointer: the nearest, and any that it hides. */
  motesAt([x, y]: Point, camera: Camera): number[] {
    const { addresses, x: xs, y: ys } = this.layout;
    const distanceOf = (index: number, from: Point): number =>
      Math.hypot(camera.x(xs[index]!) - from[0], camera.y(ys[index]!) - from[1]);
    let [reach, nearest] = [this.moteRadius(camera) + 6, -1];
    for (let index = 0; index < addresses.length; index++) {
      const distance = distanceOf(index, [x, y]);
      if (distance < reach) [reach, nearest] = [distance, index];
    }
    if (nearest < 0) return [];
    const at = camera.toPixels([xs[nearest]!, ys[nearest]!]);
    return addresses.filter((_, index) => distanceOf(index, at) < 1);
  }

  /** What a mote is called, beside its address. */
  nameOf(address: number): string {
    const { labels, populations, population } = this.layout;
    const index = this.indexes.get(address) ?? -1;
    return labels?.[index] ?? populations[population[index]!]?.name ?? '';
  }

  /** The box around the motes and the shapes, and around `earlier`. */
  bounds(shapes = this.shapes, earlier?: Bounds): Bounds {
    const box = { ...(earlier ?? emptyBox()) };
    const add = (x: number, y: number, radius = 0): void => stretch(box, x, y, radius);
    const addPairs = (points: readonly number[]): void => {
      for (let at = 0; at < points.length; at += 2) add(points[at]!, points[at + 1]!);
    };
    for (const { left, bottom, right, top } of this.boxes) addPairs([left, bottom, right, top]);
    for (const shape of shapes) {
      if (shape.kind === 'marker') add(shape.x, shape.y);
      else if (shape.kind === 'polygons') shape.polygons.forEach(addPairs);
      else if (shape.kind === 'segments') addPairs(shape.points);
      // Faint circles are backdrop, such as radio ranges, and would shrink what matters.
      else
        for (let at = 0; at < shape.points.length; at += 3)
          add(
            shape.points[at]!,
            shape.points[at + 1]!,
            shape.tone === 'faint' || shape.sign ? 0 : shape.points[at + 2],
          );
    }
    return box;
  }
}
