import type { Owner } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import type { RoutingProtocol } from './base-router';
import { shortestPaths, type Edge } from './shortest-paths';
import { preferDirectParam, WiredRouter, type Path } from './wired-router';

const BYTES = { advert: 100, database: 200, receipt: 20 };
/** The wait for a receipt is three crossings of the link, each behind a full queue of 1000-byte packets. */
const WAIT = { crossings: 3, packetBits: 8000, usualQueue: 50 };
const DATABASE = 'database';

const params = {
  refreshInterval: param.number({
    label: 'Refresh every',
    help: 'Give or take half. A change is flooded at once.',
    quantity: 'time',
    default: '1800 s',
    min: '1 ms',
  }),
  preferDirect: preferDirectParam,
};

/** One mote's working links. */
interface Advert {
  readonly origin: number;
  readonly sequence: number;
  readonly edges: readonly Edge[];
}

/** One advert, or all that the sender knows. A later update on the same subject replaces it. */
class Update {
  constructor(
    readonly subject: number | typeof DATABASE,
    readonly adverts: readonly Advert[],
  ) {}
}

class Receipt {
  constructor(readonly update: Update) {}
}

interface Outbox {
  readonly unconfirmed: Map<Update['subject'], Update>;
  readonly timer: Timer;
}

/** Reliable flooding of each mote's links, and Dijkstra's algorithm over them, as ns-2's `rtproto LS`. */
class LinkStateRouter extends WiredRouter {
  protected readonly kind = 'rtProtoLS';

  private readonly database = new Map<number, Advert>();
  private readonly outboxes = new Map<number, Outbox>();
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
    this.learn({ origin: this.mote.address, sequence: this.sequence++, edges }, undefined);
  }

  protected hear(body: object, from: number): void {
    if (body instanceof Update) {
      this.tell(from, BYTES.receipt, new Receipt(body));
      for (const advert of body.adverts) this.learn(advert, from);
    } else if (body instanceof Receipt) {
      const outbox = this.outboxes.get(from);
      if (outbox?.unconfirmed.get(body.update.subject) !== body.update) return;
      outbox.unconfirmed.delete(body.update.subject);
      if (outbox.unconfirmed.size === 0) outbox.timer.cancel();
    }
  }

  protected onNeighbours(gained: readonly number[]): void {
    for (const [address, { unconfirmed }] of this.outboxes) if (!this.neighbours.has(address)) unconfirmed.clear();
    this.advertise();
    for (const address of gained) this.sendReliably(address, new Update(DATABASE, [...this.database.values()]));
  }

  private learn(advert: Advert, from: number | undefined): void {
    const { origin, sequence } = advert;
    if (sequence <= (this.database.get(origin)?.sequence ?? -1)) return;
    this.database.set(origin, advert);
    this.paths = undefined;
    const update = new Update(origin, [advert]);
    for (const address of this.neighbours.keys())
      if (address !== from && address !== origin) this.sendReliably(address, update);
  }

  private sendReliably(address: number, update: Update): void {
    if (!this.tell(address, update.subject === DATABASE ? BYTES.database : BYTES.advert, update)) return;
    const { unconfirmed, timer } = this.outboxFor(address);
    const { queue, bandwidth, delay } = this.neighbours.get(address)!.via.line!;
    unconfirmed.set(update.subject, update);
    timer.start(WAIT.crossings * (((queue.limit || WAIT.usualQueue) * WAIT.packetBits) / bandwidth + delay));
  }

  private outboxFor(address: number): Outbox {
    let outbox = this.outboxes.get(address);
    if (!outbox) {
      const unconfirmed: Outbox['unconfirmed'] = new Map();
      const timer = this.mote.timer(this.owner, () => unconfirmed.forEach((each) => this.sendReliably(address, each)));
      this.outboxes.set(address, (outbox = { unconfirmed, timer }));
    }
    return outbox;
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
