import { readValues } from '../../scenario/read-params';
import type { Simulation } from '../../scenario/simulation';
import { nodeParams } from '../apps/node/node-params';
import { uniformExtent } from '../world/placement/placement';
import type { MoteKind } from '../core/mote-kind';
import type { Camera } from './camera';
import { boxAround, cornersOf, type Box, type Polygon } from '../world/obstacles/geometry';

const DEFAULT_FIELD: Box = { left: 0, bottom: 0, right: 75, top: 75 };

/** The rectangle over which a population is scattered, if it is. */
function scatterOf({ owner }: MoteKind, { specs }: Simulation): Polygon | undefined {
  const layout = readValues({ params: nodeParams }, specs.get(owner.id)!.params);
  const [width, height] = uniformExtent(layout);
  if (layout.positions !== '' || layout.placement !== 'uniform' || width * height === 0) return undefined;
  return cornersOf({ left: layout.east, bottom: layout.north, right: layout.east + width, top: layout.north + height });
}

/** The box around every area over which cameras are scattered, and around the views of those placed otherwise. */
export function fieldOf(cameras: readonly Camera[], simulation: Simulation): Box {
  if (cameras.length === 0) return DEFAULT_FIELD;
  const kinds = new Set(cameras.map(({ mote }) => mote.kind));
  const scatters = new Map([...kinds].map((kind) => [kind, scatterOf(kind, simulation)]));
  return boxAround(cameras.flatMap(({ mote, view }) => scatters.get(mote.kind) ?? view.triangle));
}
