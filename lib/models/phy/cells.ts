import { param, type NumberParam, type Values } from '../../scenario/params';
import type { Position } from '../core/position';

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

  between(from: number, to: number): number {
    return this.size * (this.indexOf(from) - this.indexOf(to));
  }
}

/** The field cut into boxes, numbered along x, then y, then z. */
export class Cells {
  private readonly x: Axis;
  private readonly y: Axis;
  private readonly z: Axis;

  constructor({ cellX, cellY, cellZ, fieldX, fieldY, fieldZ }: Values<typeof cellParams>) {
    this.x = new Axis(cellX, fieldX);
    this.y = new Axis(cellY, fieldY);
    this.z = new Axis(cellZ, fieldZ);
  }

  /** The most by which two motes in the field are farther apart than their cells. */
  get diagonal(): number {
    return Math.hypot(this.x.size, this.y.size, this.z.size);
  }

  numberOf({ x, y, z }: Position): number {
    return (this.z.indexOf(z) * this.y.count + this.y.indexOf(y)) * this.x.count + this.x.indexOf(x);
  }

  distance(from: Position, to: Position): number {
    return Math.hypot(this.x.between(from.x, to.x), this.y.between(from.y, to.y), this.z.between(from.z, to.z));
  }
}
