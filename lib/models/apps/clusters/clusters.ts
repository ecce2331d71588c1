import { InputError } from '../../../kernel/errors';
import type { Shape, ShapeRequest } from '../../../observe/shapes';
import type { Simulation } from '../../../scenario/simulation';
import type { Mote } from '../../core/mote';
import { Network } from '../../core/network';
import { ANY_SINK, BROADCAST, type Packet } from '../../core/packet';
import { INSTRUCTIONS_PER_STEP, isPassingThrough, Report, Reporter } from '../sensing/reporter';
import { nearestTo } from '../../world/placement/nearest';

const LAYER = 'Clusters';

export const isHead = (mote: Mote | undefined): boolean => mote?.kind.role === 'cluster-head';

/** The cluster heads, and who belongs to them. Reach it by `simulation.shared(Clusters)`. */
export class Clusters {
  private readonly network: Network;
  private readonly children = new Map<number, Set<number>>();
  private readonly parents = new Map<number, number>();
  private known: readonly Mote[] | undefined;

  constructor(simulation: Simulation) {
    this.network = simulation.shared(Network);
  }

  /** Read it only after the motes are deployed. */
  get heads(): readonly Mote[] {
    return (this.known ??= this.network.motes.filter(isHead));
  }

  /** The motes whose latest report to any head came to this one. */
  childrenOf({ address }: Mote): number[] {
    return [...(this.children.get(address) ?? [])];
  }

  /** A destination that follows the nearest living head, and is a sink when none is left. */
  nearestTo(mote: Mote): () => number {
    let head: Mote | undefined;
    let version = NaN;
    return () => {
      if (version !== this.network.placesVersion || !head || head.state === 'dead') {
        version = this.network.placesVersion;
        const living = this.heads.filter(({ state }) => state !== 'dead');
        head = nearestTo(mote.position, living);
      }
      return head?.address ?? ANY_SINK;
    };
  }

  /** Where a mote's reports end, past any heads. */
  endOfChain(mote: Mote): number {
    let at = mote;
    for (let steps = 0; steps <= this.heads.length; steps++) {
      const destination = Reporter.of(at).destination();
      const next = this.network.find(destination);
      if (!next || !isHead(next)) return destination;
      at = next;
    }
    throw new InputError(`destination: reports would go round in a circle through cluster head ${at.address}`);
  }

  /** Handles a packet at a cluster head. An answer to a request is passed on at once, unprocessed. */
  receive(head: Mote, packet: Packet): void {
    const { body, source } = packet;
    if (!(body instanceof Report) || !isPassingThrough(packet, head)) return;
    const reporter = Reporter.of(head);
    this.adopt(head.address, source);
    reporter.events?.next({ type: 'collect', peer: source });
    head.compute(INSTRUCTIONS_PER_STEP);
    const readings = body.readings.map((reading) => ({ ...reading, origin: reading.origin ?? source }));
    if (body.answers) reporter.send(readings, answerAddress(head, body.answers.sink), body.answers);
    else reporter.collect(readings);
  }

  /** A ring round each of these motes that is a head, and a line from each member to its head. */
  shapes(motes: readonly Mote[], request: ShapeRequest): Shape[] {
    if (this.heads.length === 0 || !request.wants(LAYER, true)) return [];
    const living = motes.filter(({ state }) => state !== 'dead');
    const points = living.flatMap((mote) => {
      const head = this.network.find(Reporter.of(mote).destination());
      return head && isHead(head) ? [mote.position.x, mote.position.y, head.position.x, head.position.y] : [];
    });
    const rings = living.filter(isHead).flatMap(({ position: { x, y } }) => [x, y, 2]);
    const shapes: Shape[] = [];
    if (points.length > 0)
      shapes.push({ layer: LAYER, key: 'to its head', tone: 'accent', kind: 'segments', points, dashed: true });
    if (rings.length > 0)
      shapes.push({ layer: LAYER, key: 'cluster head', sign: 'head', tone: 'accent', kind: 'circles', points: rings });
    return shapes;
  }

  private adopt(head: number, child: number): void {
    const former = this.parents.get(child);
    if (former === head) return;
    if (former !== undefined) this.children.get(former)!.delete(child);
    this.parents.set(child, head);
    this.children.set(head, (this.children.get(head) ?? new Set<number>()).add(child));
  }
}

/** An answer goes the way of the mote's reports, but to the sink that asked where any other might be nearer. */
export function answerAddress(mote: Mote, sink: number): number {
  const usual = Reporter.of(mote).destination();
  return usual === BROADCAST || (usual === ANY_SINK && mote.network.sinks.length > 1) ? sink : usual;
}
