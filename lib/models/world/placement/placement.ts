import { Random } from '../../../kernel/random';
import { param, type NumberParam, type Values } from '../../../scenario/params';
import type { Position } from '../../core/position';

/** Metres along the circle of wired motes. */
const CIRCLE_STEP = 30;

const NO_FILE = { positions: [''] };
const SPREAD = { ...NO_FILE, placement: ['auto', 'uniform', 'grid', 'jittered-grid', 'lattice', 'line'] };
const FIELD = { ...NO_FILE, placement: ['uniform', 'grid', 'jittered-grid', 'lattice'] };
const OFFSET = { ...NO_FILE, placement: ['point', 'uniform', 'grid', 'jittered-grid', 'lattice', 'line'] };
const LATTICE = { ...NO_FILE, placement: ['lattice'] };
const CENTRED = { role: ['sink'], placement: ['auto'] };
const EXTENT = { quantity: 'length', min: '0 m', max: '1e7 m' } as const;
export const COORDINATE = { quantity: 'length', min: '-1e7 m', max: '1e7 m' } as const;

const pointsParam = (label: string, help: string, initial: string): NumberParam =>
  param.number({ label, help, quantity: 'count', default: initial, min: '1', max: '1e6', when: LATTICE });

export const placementParams = {
  placement: param.choice({
    label: 'Placement',
    help: 'Automatic puts a sink in the middle of the other motes, and any other role on a jittered grid. Single motes with only wired links stand in a circle.',
    choices: {
      auto: 'Automatic',
      point: 'At a point',
      centre: 'In the middle of the others',
      uniform: 'Uniformly at random',
      grid: 'Grid',
      'jittered-grid': 'Jittered grid',
      lattice: 'Grid of set rows and columns',
      line: 'Line',
      listed: 'Listed here',
    },
    default: 'auto',
    when: NO_FILE,
  }),
  places: param.text({
    label: 'Places',
    help: 'A line for each mote: its address, x, y and perhaps z in metres. It replaces the count and the first address.',
    default: '',
    multiline: true,
    when: { ...NO_FILE, placement: ['listed'] },
  }),
  across: pointsParam('Columns', 'Grid points along x. The motes fill one row after another.', '4'),
  along: pointsParam('Rows', 'Grid points along y.', '4'),
  layers: { ...pointsParam('Layers', 'Grid points along z.', '1'), advanced: true },
  skip: {
    ...pointsParam('Skip', 'Grid points left to another node, before the first mote.', '0'),
    min: '0',
    advanced: true,
  },
  spacing: param.number({
    label: 'Spacing',
    help: 'Distance between neighbours. Unless a width is set, the field grows with the count at this density.',
    ...EXTENT,
    default: '15 m',
    when: SPREAD,
    ignoredWhen: [{ width: ['*'] }, { height: ['*'] }, CENTRED],
    advancedWhen: [CENTRED],
  }),
  width: param.optionalNumber({
    label: 'Width',
    help: 'Width of the area that the motes are placed in, along x.',
    ...EXTENT,
    blank: 'from the spacing',
    when: FIELD,
  }),
  height: param.optionalNumber({
    label: 'Height',
    help: 'Height of the area that the motes are placed in, along y.',
    ...EXTENT,
    blank: 'as the width',
    when: FIELD,
  }),
  depth: param.number({
    label: 'Depth',
    help: 'Depth of the space that the motes are placed in, along z.',
    ...EXTENT,
    default: '0 m',
    advanced: true,
    when: { ...NO_FILE, placement: ['uniform', 'lattice'] },
  }),
  scatter: param.number({
    label: 'Scatter',
    help: "Standard deviation of a mote's shift on each axis, as a share of the side divided by its grid points.",
    quantity: 'ratio',
    default: '0 %',
    min: '0 %',
    max: '100 %',
    advanced: true,
    when: LATTICE,
  }),
  jitter: param.number({
    label: 'Jitter',
    help: 'The largest shift from a grid point on each axis, as a share of the grid step.',
    quantity: 'ratio',
    default: '30 %',
    min: '0 %',
    max: '100 %',
    advanced: true,
    when: { ...NO_FILE, placement: ['auto', 'jittered-grid'] },
    ignoredWhen: [CENTRED],
  }),
  // Node-RED keeps x, y and z for a node's place on the canvas.
  east: param.number({
    label: 'x',
    help: 'The x coordinate of the point, or of the first corner of the field.',
    ...COORDINATE,
    default: '0 m',
    when: OFFSET,
    advancedWhen: [{ placement: FIELD.placement }],
  }),
  north: param.number({
    label: 'y',
    help: 'The y coordinate of the point, or of the first corner of the field.',
    ...COORDINATE,
    default: '0 m',
    when: OFFSET,
    advancedWhen: [{ placement: FIELD.placement }],
  }),
  up: param.number({
    label: 'z',
    help: 'Height above the ground.',
    ...COORDINATE,
    default: '0 m',
    advanced: true,
    when: OFFSET,
  }),
  // Node-RED keeps `moved` for a node that was dragged on the canvas.
  movedMotes: param.text({
    label: 'Moved motes',
    help: 'Motes that stand elsewhere than the placement or the file would put them. A line for each: its number among these motes, from 1, then x and y in metres. Save layout on the map writes it.',
    default: '',
    blank: 'none',
    multiline: true,
    advanced: true,
    unordered: true,
  }),
};

export type Layout = Values<typeof placementParams> & { readonly count: number };

function gridOf({ count, spacing, width, height }: Layout): { columns: number; stepX: number; stepY: number } {
  const [spanX, spanY] = [width ?? height, height ?? width];
  if (spanX === undefined || spanY === undefined)
    return { columns: Math.ceil(Math.sqrt(count)), stepX: spacing, stepY: spacing };
  // Equal steps on both axes: (columns - 1) / (rows - 1) = aspect, with columns x rows = count.
  const aspect = spanX / spanY;
  const idealRows =
    aspect === 0 ? count : (aspect - 1 + Math.sqrt((aspect - 1) ** 2 + 4 * aspect * count)) / (2 * aspect);
  const columns = spanY === 0 ? count : Math.ceil(count / Math.max(1, Math.round(idealRows)));
  const rows = Math.ceil(count / columns);
  return { columns, stepX: spanX / Math.max(1, columns - 1), stepY: spanY / Math.max(1, rows - 1) };
}

/** The offset from the first corner. Motes beyond the last grid point start again at the first. */
function onLattice(layout: Layout, index: number, random: Random): [number, number, number] {
  const { across, along, layers, width, height, depth, spacing, scatter } = layout;
  const point = layout.skip + index;
  function onAxis(stride: number, points: number, side = spacing * (points - 1)): number {
    const exact = ((Math.floor(point / stride) % points) * side) / Math.max(1, points - 1);
    return scatter === 0 ? exact : Math.min(side, Math.max(0, random.normal(exact, (scatter * side) / points)));
  }
  return [
    onAxis(1, across, width ?? height),
    onAxis(across, along, height ?? width),
    layers > 1 ? onAxis(across * along, layers, depth) : 0,
  ];
}

/** The width and height of the field over which `uniform` scatters its motes. */
export function uniformExtent({ count, spacing, width, height }: Layout): [number, number] {
  const side = spacing * Math.sqrt(count);
  return [width ?? height ?? side, height ?? width ?? side];
}

/** Where the mote with this index in its population stands. `centre` is the caller's to work out. */
export function place(layout: Layout, index: number, seed: number, address: number): Position {
  const { placement, spacing, width, height, east, north, up } = layout;
  const at = (x: number, y: number, z = 0): Position => ({ x: east + x, y: north + y, z: up + z });
  if (placement === 'point') return at(0, 0);
  if (placement === 'line') return at(index * spacing, 0);

  const random = new Random(seed, address, 'position');
  if (placement === 'lattice') return at(...onLattice(layout, index, random));
  if (placement === 'uniform') {
    const [spanX, spanY] = uniformExtent(layout);
    return at(random.uniform(0, spanX), random.uniform(0, spanY), random.uniform(0, layout.depth));
  }
  const { columns, stepX, stepY } = gridOf(layout);
  const jitter = placement === 'grid' ? 0 : layout.jitter;
  const onAxis = (line: number, step: number, span: number | undefined): number => {
    const shifted = (line + random.uniform(-jitter, jitter)) * step;
    return span === undefined ? shifted : Math.min(span, Math.max(0, shifted));
  };
  return at(
    onAxis(index % columns, stepX, width ?? height),
    onAxis(Math.floor(index / columns), stepY, height ?? width),
  );
}

/** A place on a circle west of the origin, and so beside any field. The first is furthest west; the rest follow clockwise. */
export function onCircle(turn: number, count: number): Position {
  const radius = (CIRCLE_STEP * Math.max(count, 3)) / (2 * Math.PI);
  const angle = (2 * Math.PI * turn) / count;
  return { x: -CIRCLE_STEP - radius * (1 + Math.cos(angle)), y: radius * Math.sin(angle), z: 0 };
}

export function centroid(positions: readonly Position[]): Position {
  const mean = (axis: keyof Position): number =>
    positions.reduce((sum, at) => sum + at[axis], 0) / Math.max(1, positions.length);
  return { x: mean('x'), y: mean('y'), z: mean('z') };
}
