import type { Owner } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import type { RoutingProtocol } from './base-router';
import { preferDirectParam, WiredRouter, type Path } from './wired-router';

const params = {
  advertInterval: param.number({
    label: 'Advertise every',
    help: 'Each interval varies by up to a tenth. A change is advertised at once.',
    quantity: 'time',
    default: '2 s',
    min: '1 ms',
  }),
  infinity: param.number({
    label: 'Infinity',
    help: 'A path that costs this much counts as none.',
    quantity: 'count',
    default: '32',
    min: '2',
    max: '1e4',
    advanced: true,
  }),
  preferDirect: preferDirectParam,
};

class DistanceVector {
  /** `costs` holds the cost to each destination that can be reached. */
  constructor(readonly costs: ReadonlyMap<number, number>) {}
}

/** Distributed Bellman-Ford with poisoned reverse and triggered updates, as ns-2's `rtproto DV`. */
class DistanceVectorRouter extends WiredRouter {
  protected readonly kind = 'rtProtoDV';

  private readonly neighbourVectors = new Map<number, DistanceVector>();
  private paths = new Map<number, Path>();

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly values: Values<typeof params>,
  ) {
    super(mote, owner, { interval: values.advertInterval, spread: 0.1 });
  }

  protected table(): ReadonlyMap<number, Path> {
    return this.paths;
  }

  protected advertise(neighbours: Iterable<number> = this.neighbours.keys()): void {
    for (const neighbour of neighbours) {
      const costs = new Map([[this.mote.address, 0]]);
      for (const [destination, { to, cost }] of this.paths) if (to !== neighbour) costs.set(destination, cost);
      this.sendControl(neighbour, this.mote.network.motes.length, new DistanceVector(costs));
    }
  }

  protected receiveControl(body: object, from: number): void {
    if (!(body instanceof DistanceVector) || !this.neighbours.has(from)) return;
    this.neighbourVectors.set(from, body);
    if (this.recompute()) this.advertise();
  }

  protected onNeighboursChanged(gained: readonly number[]): void {
    for (const address of this.neighbourVectors.keys())
      if (!this.neighbours.has(address)) this.neighbourVectors.delete(address);
    this.advertise(this.recompute() ? this.neighbours.keys() : gained);
  }

  /** Returns true if a next hop or a cost changed. */
  private recompute(): boolean {
    const { paths: before, neighbours, values } = this;
    const paths = new Map(neighbours);
    for (const link of neighbours.values()) {
      for (const [destination, beyond] of this.neighbourVectors.get(link.to)?.costs ?? []) {
        if (destination === this.mote.address || (values.preferDirect && neighbours.has(destination))) continue;
        const cost = link.cost + beyond;
        const best = paths.get(destination)?.cost ?? Infinity;
        const wins = cost < best || (cost === best && before.get(destination)?.to === link.to);
        if (wins && cost < values.infinity) paths.set(destination, { ...link, cost });
      }
    }
    this.paths = paths;
    return (
      paths.size !== before.size ||
      [...paths].some(([address, { to, cost }]) => before.get(address)?.to !== to || before.get(address)?.cost !== cost)
    );
  }
}

export const distanceVectorRouting = defineVariant({
  name: 'distance-vector',
  label: 'Distance vector (wired)',
  help: 'Neighbours tell each other what every destination costs them, and so find a way round a failed link.',
  params,
  create: (values, { owner }): RoutingProtocol => ({
    createRouter: (mote) => new DistanceVectorRouter(mote, owner, values),
  }),
});
