import type { Owner } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import type { RoutingProtocol } from './base-router';
import { shortestPaths, type Edge } from './shortest-paths';
import { preferDirectParam, WiredRouter, type Path } from './wired-router';

const BYTES = { advert: 100, database: 200, receipt: 20 };
/** The wait for an ACK is three crossings of the link, each behind a full queue of 1000-byte packets. */
const ACK_TIMEOUT = { crossings: 3, packetBits: 8000, usualQueue: 50 };
const DATABASE = 'database';

const params = {
  refreshInterval: param.number({
    label: 'Refresh every',
    help: 'Each interval varies by up to half. A change is flooded at once.',
    quantity: 'time',
    default: '1800 s',
    min: '1 ms',
  }),
  preferDirect: preferDirectParam,
};

/** One mote's working links. */
interface LinkStateAdvertisement {
  readonly origin: number;
  readonly sequence: number;
  readonly edges: readonly Edge[];
}

/** One advert, or all that the sender knows. A later update on the same subject replaces it. */
class LinkStateUpdate {
  constructor(
    readonly subject: number | typeof DATABASE,
    readonly adverts: readonly LinkStateAdvertisement[],
  ) {}
}

class LinkStateAck {
  constructor(readonly update: LinkStateUpdate) {}
}

interface RetransmissionList {
  readonly unacknowledged: Map<LinkStateUpdate['subject'], LinkStateUpdate>;
  readonly timer: Timer;
}

/** Reliable flooding of each mote's links, and Dijkstra's algorithm over them, as ns-2's `rtproto LS`. */
class LinkStateRouter extends WiredRouter {
  protected readonly kind = 'rtProtoLS';

  private readonly database = new Map<number, LinkStateAdvertisement>();
  private readonly retransmissions = new Map<number, RetransmissionList>();
  private paths: Map<number, Path> | undefined;
  private sequence = 0;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly values: Values<typeof params>,
  ) {
    super(mote, owner, { interval: values.refreshInterval, spread: 0.5 });
  }

  protected table(): ReadonlyMap<number, Path> {
    return (this.paths ??= this.findPaths());
  }

  protected advertise(): void {
    const edges = [...this.neighbours.values()].map(({ to, cost }) => ({ to, cost }));
    this.installAndFlood({ origin: this.mote.address, sequence: this.sequence++, edges }, undefined);
  }

  protected receiveControl(body: object, from: number): void {
    if (body instanceof LinkStateUpdate) {
      this.sendControl(from, BYTES.receipt, new LinkStateAck(body));
      for (const advert of body.adverts) this.installAndFlood(advert, from);
    } else if (body instanceof LinkStateAck) {
      const list = this.retransmissions.get(from);
      if (list?.unacknowledged.get(body.update.subject) !== body.update) return;
      list.unacknowledged.delete(body.update.subject);
      if (list.unacknowledged.size === 0) list.timer.cancel();
    }
  }

  protected onNeighboursChanged(gained: readonly number[]): void {
    for (const [address, { unacknowledged }] of this.retransmissions)
      if (!this.neighbours.has(address)) unacknowledged.clear();
    this.advertise();
    for (const address of gained)
      this.sendReliably(address, new LinkStateUpdate(DATABASE, [...this.database.values()]));
  }

  private installAndFlood(advert: LinkStateAdvertisement, from: number | undefined): void {
    const { origin, sequence } = advert;
    if (sequence <= (this.database.get(origin)?.sequence ?? -1)) return;
    this.database.set(origin, advert);
    this.paths = undefined;
    const update = new LinkStateUpdate(origin, [advert]);
    for (const address of this.neighbours.keys())
      if (address !== from && address !== origin) this.sendReliably(address, update);
  }

  private sendReliably(address: number, update: LinkStateUpdate): void {
    if (!this.sendControl(address, update.subject === DATABASE ? BYTES.database : BYTES.advert, update)) return;
    const { unacknowledged, timer } = this.retransmissionListFor(address);
    const { queue, bandwidth, delay } = this.neighbours.get(address)!.via.line!;
    unacknowledged.set(update.subject, update);
    timer.start(
      ACK_TIMEOUT.crossings * (((queue.limit || ACK_TIMEOUT.usualQueue) * ACK_TIMEOUT.packetBits) / bandwidth + delay),
    );
  }

  private retransmissionListFor(address: number): RetransmissionList {
    let list = this.retransmissions.get(address);
    if (!list) {
      const unacknowledged: RetransmissionList['unacknowledged'] = new Map();
      const timer = this.mote.timer(this.owner, () =>
        unacknowledged.forEach((each) => this.sendReliably(address, each)),
      );
      this.retransmissions.set(address, (list = { unacknowledged, timer }));
    }
    return list;
  }

  private findPaths(): Map<number, Path> {
    const { neighbours, database, mote } = this;
    const found = shortestPaths(mote.address, (address) => database.get(address)?.edges ?? []);
    const paths = [...found].map(([address, { first, cost }]): [number, Path] => [
      address,
      { ...neighbours.get(first.to)!, cost },
    ]);
    return new Map(this.values.preferDirect ? [...paths, ...neighbours] : paths);
  }
}

export const linkStateRouting = defineVariant({
  name: 'link-state',
  label: 'Link state (wired)',
  help: 'Every mote floods the state of its links, and works out shortest paths from all that it has heard.',
  params,
  create: (values, { owner }): RoutingProtocol => ({
    createRouter: (mote) => new LinkStateRouter(mote, owner, values),
  }),
});
