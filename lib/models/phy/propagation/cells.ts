import { param, type NumberParam, type Values } from '../../../scenario/params';
import { distance } from '../../core/position';
import { reachOf, type Antenna, type Propagation } from './propagation';

const length = (label: string, help: string, metres: number, min: string): NumberParam =>
  param.number({
    label,
    help,
    quantity: 'length',
    default: `${metres} m`,
    min,
    max: '1000 km',
    advanced: true,
    when: { cells: ['true'] },
  });

export const cellParams = {
  cells: param.flag({
    label: 'Cells',
    help: 'As Castalia does for moving motes: loss and shadowing belong to pairs of cells, measured between their low corners.',
    default: false,
    advanced: true,
  }),
  cellX: length('Cell width', 'Along x.', 5, '1 mm'),
  cellY: length('Cell depth', 'Along y.', 5, '1 mm'),
  cellZ: length('Cell height', 'Along z.', 1, '1 mm'),
  fieldX: length('Field width', 'A mote outside the field is in the nearest cell.', 30, '0 m'),
  fieldY: length('Field depth', 'Along y.', 30, '0 m'),
  fieldZ: length('Field height', 'Along z.', 0, '0 m'),
};

class Axis {
  readonly count: number;

  constructor(
    readonly size: number,
    private readonly field: number,
  ) {
    this.count = Math.max(1, Math.ceil(field / size));
  }

  indexOf(coordinate: number): number {
    if (this.count === 1) return 0;
    return Math.max(0, Math.min(this.count - 1, Math.floor((coordinate * this.count) / this.field + 1e-9)));
  }
}

/** Castalia's cells: each antenna stands at the low corner of its cell, and has that cell's number for its address. */
export function betweenCells(inner: Propagation, config: Values<typeof cellParams>): Propagation {
  const alongX = new Axis(config.cellX, config.fieldX);
  const alongY = new Axis(config.cellY, config.fieldY);
  const alongZ = new Axis(config.cellZ, config.fieldZ);
  const diagonal = Math.hypot(alongX.size, alongY.size, alongZ.size);

  function inCell({ position, gain, height, wavelength }: Antenna): Antenna {
    const [x, y, z] = [alongX.indexOf(position.x), alongY.indexOf(position.y), alongZ.indexOf(position.z)];
    const corner = { x: x * alongX.size, y: y * alongY.size, z: z * alongZ.size };
    return { address: (z * alongY.count + y) * alongX.count + x, position: corner, gain, height, wavelength };
  }

  return {
    gain(sender, listener) {
      const [from, to] = [inCell(sender), inCell(listener)];
      return inner.gain(from, to, distance(from.position, to.position));
    },
    range: (gain, from, to) => inner.range(gain, from, to),
    reach: (gain, from, to) => reachOf(inner, gain, inCell(from), to) + diagonal,
  };
}
