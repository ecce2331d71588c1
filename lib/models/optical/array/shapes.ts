import type { Joint, ModuleRow } from '../../../scenario/inputs';
import { PORTS } from './topology';

type PortPair = readonly [module: number, port: number, otherModule: number, otherPort: number];

export const SHAPES = {
  tiny: 'Tiny: 7 receivers in a flower',
  line: 'Line: 7 modules, of which 1, 6 and 7 transmit',
  chain: 'Chain of any size',
  ring: 'Ring of any size',
  sheet: 'Hexagonal sheet of any size',
};

// prettier-ignore
const TINY: readonly PortPair[] = [
  [1, 1, 6, 4], [1, 2, 5, 5], [1, 3, 4, 6], [1, 4, 3, 1], [1, 5, 2, 2], [1, 6, 7, 3],
  [2, 1, 7, 4], [2, 3, 3, 6], [3, 2, 4, 5], [4, 1, 5, 4], [5, 6, 6, 3], [6, 5, 7, 2],
];

/** The step across each port in axial coordinates. Port k faces port k + 3 of the neighbour. */
// prettier-ignore
export const STEPS = [[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]] as const;

const chain = (size: number): PortPair[] =>
  Array.from({ length: size - 1 }, (_, index) => [index + 1, 5, index + 2, 2]);

/** Module 1 is the centre, and the others wind round it ring by ring. */
function sheet(size: number): PortPair[] {
  const cells: [q: number, r: number][] = [[0, 0]];
  for (let ring = 1; cells.length < size; ring++) {
    let [q, r] = [0, -ring];
    for (const [dq, dr] of STEPS) for (let step = 0; step < ring; step++) cells.push([(q += dq), (r += dr)]);
  }
  cells.length = size;
  const ids = new Map(cells.map((cell, index) => [cell.join(), index + 1]));
  return cells.flatMap(([q, r], index) =>
    STEPS.slice(0, 3).flatMap(([dq, dr], side): PortPair[] => {
      const other = ids.get([q + dq, r + dr].join());
      return other ? [[index + 1, side + 1, other, side + 4]] : [];
    }),
  );
}

function assemble(size: number, pairs: readonly PortPair[], transmits: (id: number) => boolean): ModuleRow[] {
  const rows = Array.from({ length: size }, (_, index) => ({
    part: transmits(index + 1) ? 'HO02R0' : 'HO01R1',
    joints: PORTS.map((): Joint | undefined => undefined),
  }));
  for (const [module, port, otherModule, otherPort] of pairs) {
    rows[module - 1]!.joints[port - 1] = { module: otherModule, port: otherPort };
    rows[otherModule - 1]!.joints[otherPort - 1] = { module, port };
  }
  return rows;
}

/** The two sample arrays have a size and parts of their own. */
export function shapeRows(shape: keyof typeof SHAPES, size: number, transmits: (id: number) => boolean): ModuleRow[] {
  if (shape === 'tiny') return assemble(7, TINY, () => false);
  if (shape === 'line') return assemble(7, [...chain(6), [6, 5, 7, 4]], (id) => id === 1 || id >= 6);
  if (shape === 'sheet') return assemble(size, sheet(size), transmits);
  return assemble(size, shape === 'ring' && size > 1 ? [...chain(size), [size, 5, 1, 2]] : chain(size), transmits);
}
