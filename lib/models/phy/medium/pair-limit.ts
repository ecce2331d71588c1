import KDBush from 'kdbush';
import { InputError } from '../../../kernel/errors';
import type { Simulation } from '../../../scenario/simulation';
import type { Mote } from '../../core/mote';
import type { MoteKind } from '../../core/mote-kind';
import { Network } from '../../core/network';
import { distance } from '../../core/position';
import { MobileMotes } from '../../world/mobility/mobility-element';
import { reachOf, type Antenna, type Propagation } from '../propagation/propagation';
import type { Endpoint } from './endpoint';

/** About 800 MB of neighbour lists. */
const MAX_PAIRS = 50_000_000;
/** The senders that an estimate looks at, and the listeners of each. */
const SAMPLE_SIZE = 100;
/** An estimate is made again once the radios have grown by this factor. */
const GROWTH = 1.1;

export function refuseTooManyPairs(pairs: number): void {
  if (pairs <= MAX_PAIRS) return;
  throw new InputError(
    `about ${Math.ceil(pairs / 1e6)} million pairs of motes hear each other, and a channel holds at most ${MAX_PAIRS / 1e6} million; spread the motes out, lower their output power, or use fewer`,
  );
}

/** Steps of the golden ratio spread over a list without falling in with the rows of a grid. */
function sampleOf<T>(list: readonly T[]): readonly T[] {
  if (list.length <= SAMPLE_SIZE) return list;
  const step = (Math.sqrt(5) - 1) / 2;
  return Array.from({ length: SAMPLE_SIZE }, (_, index) => list[Math.floor(((index * step) % 1) * list.length)]!);
}

/** A mote whose radio will be like `model`, which is the first of its node. */
interface PlannedRadio {
  readonly mote: Mote;
  readonly model: Endpoint;
}

function antennaOf({ mote: { address, position }, model }: PlannedRadio): Antenna {
  const { gain, height, wavelength } = model.antenna;
  return { address, position, gain, height, wavelength };
}

/** Refuses a field that is too dense as soon as its motes are placed, by an estimate from a sample of them. */
export class PairLimit {
  private readonly network: Network;
  private readonly mobile: ReadonlySet<Mote>;
  private readonly planned: PlannedRadio[] = [];
  /** The motes of each node whose first radio has yet to join. */
  private unplanned: Map<MoteKind, Mote[]> | undefined;
  private estimatedAt = 0;

  constructor(
    simulation: Simulation,
    private readonly propagation: Propagation,
    private readonly cutoffAt: (listener: Endpoint) => number,
  ) {
    this.network = simulation.shared(Network);
    this.mobile = simulation.shared(MobileMotes).motes;
  }

  /** Motes that move are left out, since their first places say little. */
  noteRadio(model: Endpoint): void {
    const { planned, network } = this;
    if (network.motes.length ** 2 <= MAX_PAIRS || this.mobile.has(model.mote)) return;
    const unplanned = (this.unplanned ??= this.motesByKind());
    for (const mote of unplanned.get(model.mote.kind) ?? []) planned.push({ mote, model });
    unplanned.delete(model.mote.kind);
    if (planned.length ** 2 <= MAX_PAIRS || planned.length < GROWTH * this.estimatedAt) return;
    this.estimatedAt = planned.length;
    refuseTooManyPairs(this.estimate());
  }

  private motesByKind(): Map<MoteKind, Mote[]> {
    const byKind = new Map<MoteKind, Mote[]>();
    for (const mote of this.network.motes) if (!byKind.get(mote.kind)?.push(mote)) byKind.set(mote.kind, [mote]);
    return byKind;
  }

  private estimate(): number {
    const { planned, propagation } = this;
    const tree = new KDBush(planned.length);
    for (const { mote } of planned) tree.add(mote.position.x, mote.position.y);
    tree.finish();
    const senders = sampleOf(planned);
    let pairs = 0;
    for (const sender of senders) {
      const from = antennaOf(sender);
      const leastGain = this.cutoffAt(sender.model) / sender.model.settings.outputPower;
      const near = tree.within(from.position.x, from.position.y, reachOf(propagation, leastGain, from, from));
      const listeners = sampleOf(near).map((index) => antennaOf(planned[index]!));
      const heard = listeners.filter(
        (to) => propagation.gain(from, to, distance(from.position, to.position)) >= leastGain,
      );
      pairs += (near.length * heard.length) / Math.max(1, listeners.length);
    }
    return (pairs * planned.length) / senders.length;
  }
}
