import { COUNT, expect, POSITIVE } from '../session/bindings';
import { readInteger } from '../numbers/conversions';
import type { NsModule } from '../session/session';
import { linkKey } from './topology';

export class Topography {
  width = 0;
  height = 0;
}

/** The fewest hops between two nodes, as the movement file tells them. Only traces show them. */
export class HopCounts {
  private readonly counts = new Map<number, number>();

  set(one: number, other: number, hops: number): void {
    this.counts.set(linkKey(Math.min(one, other), Math.max(one, other)), hops);
  }

  between(one: number, other: number): number {
    return this.counts.get(linkKey(Math.min(one, other), Math.max(one, other))) ?? 0;
  }
}

/** `Topography` and `God`. */
export const field: NsModule = {
  define(ns) {
    const { interp } = ns;
    const { objects } = interp;
    objects.defineClass<Topography>('Topography', {
      construct: () => new Topography(),
      methods: {
        load_flatgrid({ native }, args) {
          const [width, height] = expect(args, 'load_flatgrid width height ?resolution?');
          native.width = POSITIVE(width, 'the width');
          native.height = POSITIVE(height, 'the height');
        },
      },
    });
    const hopCounts = ns.shared(HopCounts);
    let god = '';
    const instance = (): string => god || objects.create('God').name;
    objects.defineClass('God', {
      construct: (object) => void (god = object.name),
      methods: {
        num_nodes: () => '',
        'set-dist'(_, args) {
          const [one, other, hops] = expect(args, 'set-dist node node hops');
          hopCounts.set(readInteger(one), readInteger(other), readInteger(hops));
        },
      },
      classMethods: { instance },
    });
    interp.defineCommand('create-god', (args) => {
      COUNT(expect(args, 'create-god nodes')[0], 'the number of nodes');
      return instance();
    });
  },
};
