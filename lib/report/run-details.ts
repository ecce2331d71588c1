import { ENERGY_STATES } from '../models/core/energy-consumer';
import type { Mote } from '../models/core/mote';
import { Network } from '../models/core/network';
import type { Shape } from '../observe/shapes';
import type { Simulation } from '../scenario/simulation';
import { History } from '../view/history';
import { shapesOf, type CanvasPlace } from '../view/map-shapes';
import { layoutOf } from '../view/motes';
import type { Chart, Layout } from '../view/protocol';

export type Cell = number | string | null;

export interface Sheet {
  readonly heads: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface FieldSnapshot {
  readonly time: number;
  readonly layout: Layout;
  /** Indexes into the layout. */
  readonly dead: readonly number[];
  readonly shapes: readonly Shape[];
}

/** The map, the table of motes and the time series of one run. A sweep keeps only the field. */
export interface RunDetails {
  readonly field: FieldSnapshot;
  readonly motes?: Sheet;
  readonly charts?: readonly Chart[];
}

/** With more motes than this, their links and routes would hide the field and swell the page. */
const MAX_MOTES_WITH_SHAPES = 3000;

const MAX_FAINT_LINES_PER_MOTE = 6;

const MOTE_COLUMNS: Readonly<Record<string, (mote: Mote) => Cell>> = {
  address: ({ address }) => address,
  node: ({ kind }) => kind.name,
  role: ({ kind }) => kind.role,
  'x [m]': ({ position }) => position.x,
  'y [m]': ({ position }) => position.y,
  sent: ({ counts }) => counts.sent,
  received: ({ counts }) => counts.received,
  dropped: ({ counts }) => counts.dropped,
  frames: ({ counts }) => counts.frames,
  'consumed [J]': ({ energy }) => energy.consumed,
  'remaining [J]': ({ energy }) => (energy.hasBattery ? energy.remaining : null),
  'died [s]': ({ diedAt }) => diedAt ?? null,
};
/** The columns after these split the energy by state. */
export const MAIN_MOTE_COLUMNS = Object.keys(MOTE_COLUMNS).length;

export function fieldSnapshotOf(simulation: Simulation, onCanvas: CanvasPlace = () => [0, 0]): FieldSnapshot {
  const { motes } = simulation.shared(Network);
  const { shapes = [] } = motes.length > MAX_MOTES_WITH_SHAPES ? {} : shapesOf(simulation, motes, {}, onCanvas);
  const isTooDense = (shape: Shape): boolean =>
    shape.kind === 'segments' &&
    shape.tone === 'faint' &&
    shape.points.length / 4 > MAX_FAINT_LINES_PER_MOTE * Math.max(motes.length, 10);
  return {
    time: simulation.kernel.now,
    layout: layoutOf(motes),
    dead: motes.flatMap(({ state }, index) => (state === 'dead' ? [index] : [])),
    shapes: shapes.filter((shape) => !isTooDense(shape)),
  };
}

/** Call before the first event, and call what it returns after the last. It adds no event to the run. */
export function recordRunDetails(simulation: Simulation, onCanvas?: CanvasPlace): () => RunDetails {
  const network = simulation.shared(Network);
  const history = new History(network);
  history.resume();
  network.trace.packets.listen((event) => history.notePacket(event));
  network.trace.samples.listen((sample) => history.noteSample(sample));
  network.trace.motes.listen(() => history.sampleIfDue());
  return () => ({
    field: fieldSnapshotOf(simulation, onCanvas),
    charts: history.charts().filter(({ series }) => series.some(({ values }) => values.some(Boolean))),
    motes: {
      heads: [...Object.keys(MOTE_COLUMNS), ...ENERGY_STATES.map((state) => `${state} [J]`)],
      rows: network.motes.map((mote) => [
        ...Object.values(MOTE_COLUMNS).map((read) => read(mote)),
        ...ENERGY_STATES.map((state) => mote.energy.consumedIn(state)),
      ]),
    },
  });
}
