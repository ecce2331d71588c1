import type { Simulation } from '../../scenario/simulation';
import { isWired } from '../core/layers';
import type { Mote } from '../core/mote';
import { Network } from '../core/network';
import { ANY_SINK } from '../core/packet';
import { bestOf, forwards, GRADES, linkBetween, macsOf, type Link } from './links';

/** The pairs of motes that all searches may look at, for one state of the network. Beyond that a path is unknown. */
const MAX_PAIRS = { once: 5_000_000, repeatedly: 50_000 } as const;

interface Search {
  /** For each mote that has a path, the worst link on its best one. The destinations have none. */
  readonly bottlenecks: Map<Mote, Link | undefined>;
  /** The link that best bridges the gap for the motes that have no path. It is found when first asked for. */
  gap?: Link | undefined;
}

function neighboursOf(mote: Mote): Mote[] {
  const wired = mote.interfaces.flatMap((via) => (isWired(via) ? [via.peer.mote] : []));
  const heard = macsOf(mote).flatMap(({ radio }) => radio.medium.inReachOf(radio.receiver).map((each) => each.mote));
  // A sniffer has a radio, but is no mote of the network.
  return [...wired, ...heard].filter((other) => mote.network.find(other.address) === other);
}

/** The best paths that any routing could find. They are kept while no mote moves or dies. */
export class Paths {
  private readonly network: Network;
  private readonly searches = new Map<number, Search | undefined>();
  private state = '';
  private pairs = 0;
  private limit = 0;

  constructor(simulation: Simulation) {
    this.network = simulation.shared(Network);
  }

  /** Call it before each diagnosis. It forgets the paths if motes have moved or died since the last. */
  refresh(hasEnded: boolean): void {
    const state = `${this.network.placesVersion} ${this.network.deaths}`;
    const limit = hasEnded || state === '0 0' ? MAX_PAIRS.once : MAX_PAIRS.repeatedly;
    if (state === this.state && limit === this.limit) return;
    this.searches.clear();
    [this.state, this.limit, this.pairs] = [state, limit, 0];
  }

  /** The worst link on the best path, or the gap that leaves the mote without one. Undefined if that is not known. */
  bottleneck(mote: Mote, destination: number): Link | undefined {
    if (!this.searches.has(destination)) this.searches.set(destination, this.searchFrom(destination));
    const search = this.searches.get(destination);
    if (!search) return undefined;
    return search.bottlenecks.get(mote) ?? this.gapFor(mote, search);
  }

  /** The widest-path form of Dijkstra's search, outward from the destination, with a queue for each grade. */
  private searchFrom(destination: number): Search | undefined {
    const { network } = this;
    const ends = destination === ANY_SINK ? network.sinks : [network.get(destination)];
    const bottlenecks = new Map<Mote, Link | undefined>(ends.map((end) => [end, undefined]));
    const gradeAt = (mote: Mote): number =>
      bottlenecks.has(mote) ? (bottlenecks.get(mote)?.grade ?? GRADES.good) : GRADES.outOfRange;
    const queues = Object.values(GRADES).map((grade): Mote[] => (grade === GRADES.good ? [...ends] : []));
    for (let grade: number = GRADES.good; grade > GRADES.outOfRange; grade--)
      for (const near of queues[grade]!) {
        const behind = bottlenecks.get(near);
        if (gradeAt(near) > grade || (behind && !forwards(near))) continue;
        if (this.pairs > this.limit) return undefined;
        for (const far of neighboursOf(near)) {
          this.pairs++;
          if (gradeAt(far) >= grade) continue;
          const link = linkBetween(far, near);
          const worst = behind && behind.grade < link.grade ? behind : link;
          if (worst.grade <= gradeAt(far)) continue;
          bottlenecks.set(far, worst);
          queues[worst.grade]!.push(far);
        }
      }
    return { bottlenecks };
  }

  /** The mote's best link to any that could pass its packets on. Past the limit, another mote's stands in for it. */
  private gapFor(mote: Mote, search: Search): Link | undefined {
    if (search.gap && this.pairs > this.limit) return search.gap;
    // A link takes far longer to judge than a neighbour to list.
    this.pairs += 10 * search.bottlenecks.size;
    const relays = [...search.bottlenecks].filter(([other, link]) => !link || forwards(other));
    return (search.gap = bestOf(relays.map(([other]) => linkBetween(mote, other))));
  }
}
