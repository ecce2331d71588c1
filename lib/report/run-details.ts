import { Network } from '../models/core/network';
import type { Shape } from '../observe/shapes';
import type { Simulation } from '../scenario/simulation';
import { History } from '../view/history';
import { shapesOf, type CanvasPlace } from '../view/map-shapes';
import { layoutOf } from '../view/motes';
import type { Chart, Layout } from '../view/protocol';
import { moteTableOf, sheetOf } from './mote-table';
import type { Sheet } from './sheet';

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

export function fieldSnapshotOf(simulation: Simulation, onCanvas: CanvasPlace = () => [0, 0]): FieldSnapshot {
  const { motes } = simulation.shared(Network);
  const { shapes = [] } = motes.length > MAX_MOTES_WITH_SHAPES ? {} : shapesOf(simulation, motes, {}, onCanvas);
  const isTooDense = (shape: Shape): boolean =>
    shape.kind === 'segments' &&
    shape.tone === 'faint' &&
    shape.points.length / 4 > MAX_FAINT_LINES_PER_MOTE * Math.max(motes.length, 10);
  return {
    time: simulation.kernel.now,
    layout: layoutOf(simulation),
    dead: motes.flatMap(({ state }, index) => (state === 'dead' ? [index] : [])),
    shapes: shapes.filter((shape) => !isTooDense(shape)),
  };
}

export const hasValues = ({ series }: Chart): boolean => series.some(({ values }) => values.some(Boolean));

/** Call before the first event, and call what it returns after the last. It adds no event to the run. */
export function recordRunDetails(simulation: Simulation, onCanvas?: CanvasPlace): () => RunDetails {
  const history = simulation.shared(History);
  return () => ({
    field: fieldSnapshotOf(simulation, onCanvas),
    charts: history.charts().filter(hasValues),
    motes: sheetOf(moteTableOf(simulation)),
  });
}
