import { ENERGY_STATES } from '../models/core/energy-consumer';
import type { Mote } from '../models/core/mote';
import { MoteFigures } from '../models/core/mote-figures';
import { Network } from '../models/core/network';
import { isMainFigure } from '../scenario/script-metrics';
import { ScriptRecorder } from '../scenario/script-recorder';
import type { Simulation } from '../scenario/simulation';
import { headOf, type Cell, type Sheet } from './sheet';

/** `figures` is undefined if the run ended within its warm-up. */
type Column = (mote: Mote, figures: MoteFigures | undefined) => Cell | undefined;

/** New columns go at the end, since programs may read motes.csv by position. */
const COLUMNS: Readonly<Record<string, Column>> = {
  address: ({ address }) => address,
  node: ({ kind }) => kind.name,
  role: ({ kind }) => kind.role,
  'x [m]': ({ position }) => position.x,
  'y [m]': ({ position }) => position.y,
  sent: (_, figures) => figures?.total('sent'),
  received: (_, figures) => figures?.received,
  dropped: (_, figures) => figures?.dropped,
  frames: (_, figures) => figures?.total('frames'),
  'consumed [J]': (_, figures) => figures?.total('consumed'),
  'remaining [J]': ({ energy }) => (energy.hasBattery ? energy.remaining : null),
  'died [s]': ({ diedAt }) => diedAt,
  ...Object.fromEntries(
    ENERGY_STATES.map((state): [string, Column] => [`${state} [J]`, (_, figures) => figures?.consumedIn(state)]),
  ),
  delivered: (_, figures) => figures?.packets.delivered,
  lost: (_, figures) => figures?.packets.dropped,
  'delivery [%]': (_, figures) => figures?.packets.deliveryRatio,
  hops: (_, figures) => figures?.packets.meanHops,
  'rssi [dBm]': (_, figures) => figures?.rssi,
  retries: (_, figures) => figures?.total('retries'),
  collided: (_, figures) => figures?.total('collided'),
  'duty cycle [%]': (_, figures) => figures?.dutyCycle,
  'capacity [J]': ({ energy }) => (energy.hasBattery ? energy.capacity : null),
};

/** The columns that the report has room for, in its order. */
export const MAIN_MOTE_COLUMNS: readonly string[] = [
  ['address', 'node', 'role', 'x [m]', 'y [m]'],
  ['sent', 'delivery [%]', 'hops', 'rssi [dBm]', 'retries', 'received', 'dropped', 'frames'],
  ['consumed [J]', 'remaining [J]', 'died [s]'],
].flat();

/** A table that is read cell by cell, so that a large field needs no copy of it. */
export interface MoteTable {
  readonly heads: readonly string[];
  readonly length: number;
  cell(row: number, column: number): Cell;
}

/** A counter's total on each mote, and a measure's mean. */
function scriptColumns(simulation: Simulation): [head: string, Column][] {
  const recorder = simulation.shared(ScriptRecorder);
  return recorder
    .metrics()
    .filter(isMainFigure)
    .map((metric) => {
      const read = recorder.reader(metric, 'measured');
      return [headOf(metric), ({ address }, figures) => figures && read(address)];
    });
}

/** It reads the motes as they are at each call. */
export function moteTableOf(simulation: Simulation): MoteTable {
  const all = [...Object.entries(COLUMNS), ...scriptColumns(simulation)];
  const columns = all.map(([, column]) => column);
  const { motes } = simulation.shared(Network);
  return {
    heads: all.map(([head]) => head),
    length: motes.length,
    cell(row, column) {
      const mote = motes[row]!;
      return columns[column]!(mote, simulation.isWarmingUp ? undefined : MoteFigures.measured(mote)) ?? null;
    },
  };
}

export const rowOf = (table: MoteTable, row: number): Cell[] => table.heads.map((_, column) => table.cell(row, column));

export const sheetOf = (table: MoteTable): Sheet => ({
  heads: table.heads,
  rows: Array.from({ length: table.length }, (_, row) => rowOf(table, row)),
});
