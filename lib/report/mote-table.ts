import { ENERGY_STATES } from '../models/core/energy-consumer';
import type { Mote } from '../models/core/mote';
import { MoteFigures } from '../models/core/mote-figures';
import { Network } from '../models/core/network';
import type { Simulation } from '../scenario/simulation';
import type { Cell, Sheet } from './sheet';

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
};

/** The columns that the report has room for, in its order. */
export const MAIN_MOTE_COLUMNS: readonly string[] = [
  ['address', 'node', 'role', 'x [m]', 'y [m]'],
  ['sent', 'delivery [%]', 'hops', 'rssi [dBm]', 'retries', 'received', 'dropped', 'frames'],
  ['consumed [J]', 'remaining [J]', 'died [s]'],
].flat();

export function moteTableOf(simulation: Simulation): Sheet {
  const columns = Object.values(COLUMNS);
  return {
    heads: Object.keys(COLUMNS),
    rows: simulation.shared(Network).motes.map((mote) => {
      const figures = simulation.isWarmingUp ? undefined : MoteFigures.measured(mote);
      return columns.map((read) => read(mote, figures) ?? null);
    }),
  };
}
