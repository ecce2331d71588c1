import type { Layout, MapPart, Shape } from '../../../../lib/view/protocol';
import type { Bounds, Camera, Point } from './camera';

const NOBODY: Layout = { populations: [], addresses: [], population: [], x: [], y: [] };

function bytesOf(base64: string): Uint8Array {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

/** All that the polls have told of the map so far. */
export class Field {
  layout = NOBODY;
  shapes: readonly Shape[] = [];
  state: Uint8Array = new Uint8Array();
  charge: Uint8Array = new Uint8Array();
  queue: Uint8Array = new Uint8Array();
  /** The usual distance between neighbours, in metres. */
  private spacing = Infinity;
  private indexes = new Map<number, number>();
  private states = '';

  /** Whether the picture has changed. */
  update({ layout, shapes, motes }: MapPart): boolean {
    if (layout) {
      this.layout = layout;
      this.indexes = new Map(layout.addresses.map((address, index) => [address, index]));
      const { left, right, bottom, top } = this.bounds([]);
      const [area, count] = [(right - left) * (top - bottom), layout.x.length];
      this.spacing = Math.max(Math.sqrt(area / count), (right - left + top - bottom) / count) || Infinity;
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

  /** The address of the nearest mote within reach of the pointer. */
  moteAt([x, y]: Point, camera: Camera): number | undefined {
    let [reach, found]: [number, number | undefined] = [this.moteRadius(camera) + 6, undefined];
    for (const [index, address] of this.layout.addresses.entries()) {
      const distance = Math.hypot(camera.x(this.layout.x[index]!) - x, camera.y(this.layout.y[index]!) - y);
      if (distance < reach) [reach, found] = [distance, address];
    }
    return found;
  }

  bounds(shapes = this.shapes): Bounds {
    const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
    const add = (x: number, y: number, radius = 0): void => {
      box.left = Math.min(box.left, x - radius);
      box.right = Math.max(box.right, x + radius);
      box.bottom = Math.min(box.bottom, y - radius);
      box.top = Math.max(box.top, y + radius);
    };
    const addPairs = (points: readonly number[]): void => {
      for (let at = 0; at < points.length; at += 2) add(points[at]!, points[at + 1]!);
    };
    this.layout.x.forEach((x, index) => add(x, this.layout.y[index]!));
    for (const shape of shapes) {
      if (shape.kind === 'marker') add(shape.x, shape.y);
      else if (shape.kind === 'polygons') shape.polygons.forEach(addPairs);
      else if (shape.kind === 'segments') addPairs(shape.points);
      // Faint circles are backdrop, such as radio ranges, and would shrink what matters.
      else
        for (let at = 0; at < shape.points.length; at += 3)
          add(shape.points[at]!, shape.points[at + 1]!, shape.tone === 'faint' ? 0 : shape.points[at + 2]);
    }
    return box.left <= box.right ? box : { left: 0, right: 0, bottom: 0, top: 0 };
  }
}
