import { ElementError, type Owner } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import { connect } from '../../../kernel/ports';
import type { Random } from '../../../kernel/random';
import { param } from '../../../scenario/params';
import { isWired, type Arrival, type LinkInterface, type Route } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { ANY_SINK, type Packet } from '../../core/packet';
import { BaseRouter, type NextHop } from './base-router';

const STARTUP_JITTER = 0.5;

export interface Path extends NextHop {
  readonly via: LinkInterface;
  readonly cost: number;
}

export const preferDirectParam = param.flag({
  label: 'Prefer direct links',
  help: 'As in ns-2, a packet for a neighbour takes the link to it, even if a way round costs less.',
  default: true,
  advanced: true,
});

/** What the protocols of wired networks share: neighbours that come and go, and periodic adverts. */
export abstract class WiredRouter extends BaseRouter {
  /** The cheapest working link to each neighbour that is awake. */
  protected neighbours = new Map<number, Path>();

  private readonly ends: LinkInterface[];
  private readonly random: Random;
  private readonly advertTimer: Timer;
  private ownPort: number | undefined;
  private hasStarted = false;

  /** The type of its packets in traces. */
  protected abstract readonly kind: string;

  constructor(mote: Mote, owner: Owner, advert: { readonly interval: number; readonly spread: number }) {
    super(mote, owner, 0);
    this.ends = wiredInterfacesOf(mote, owner);
    this.random = mote.random('routing');
    this.advertTimer = mote.timer(owner, () => {
      this.updateNeighbours();
      this.advertise();
      this.advertTimer.start(advert.interval * this.random.uniform(1 - advert.spread, 1 + advert.spread));
    });
    for (const { changes, peer } of this.ends)
      for (const events of [changes, peer.mote.stateChanges])
        connect<unknown>(mote.kernel, events, owner, () => this.updateNeighbours());
  }

  get routeToSink(): Route | undefined {
    const path = this.pathToSink();
    return path && { destination: ANY_SINK, nextHop: path.to, cost: path.cost };
  }

  override routes(): Route[] {
    const others = [...this.table()].map(([destination, { to, cost }]) => ({ destination, nextHop: to, cost }));
    return [...super.routes(), ...others];
  }

  override start(): void {
    this.updateNeighbours();
    this.hasStarted = true;
    this.advertTimer.start(this.random.uniform(0, STARTUP_JITTER));
  }

  override stop(): void {
    this.updateNeighbours();
  }

  override receive(arrival: Arrival): void {
    if (arrival.packet.kind === this.kind) this.receiveControl(arrival.packet.body, arrival.from);
    else super.receive(arrival);
  }

  /** The best path to each destination. */
  protected abstract table(): ReadonlyMap<number, Path>;
  protected abstract advertise(): void;
  protected abstract receiveControl(body: object, from: number): void;
  /** `neighbours` has changed. `gained` are the new ones among them. */
  protected abstract onNeighboursChanged(gained: readonly number[]): void;

  protected route(packet: Packet): void {
    this.forward(packet, packet.destination === ANY_SINK ? this.pathToSink() : this.pathTo(packet.destination));
  }

  /** A mote that has a base station is reached through it. */
  private pathTo(address: number): Path | undefined {
    const table = this.table();
    return table.get(address) ?? table.get(this.mote.network.find(address)?.station?.address ?? address);
  }

  /** Returns false if it sent nothing: at start-up, or to a neighbour that is gone or runs another protocol. */
  protected sendControl(neighbour: number, size: number, body: object): boolean {
    const { mote, kind } = this;
    const path = this.neighbours.get(neighbour);
    const other = path?.via.peer.mote.router;
    if (!this.hasStarted || !(other instanceof WiredRouter) || other.kind !== kind) return false;
    const connection = { sourcePort: this.port, destinationPort: other.port, flowId: 0 };
    this.forward(
      mote.network.ledger.control(mote.address, { kind, destination: neighbour, size, body, connection }),
      path,
    );
    return true;
  }

  /** Only traces show it. ns-2 puts its routing agent on the second port after the script's own. */
  private get port(): number {
    return (this.ownPort ??= this.mote.agents.length + 1);
  }

  private pathToSink(): Path | undefined {
    if (this.mote.isSink) return undefined;
    const paths = this.mote.network.sinks.flatMap(({ address }) => this.pathTo(address) ?? []);
    return paths.toSorted((a, b) => a.cost - b.cost)[0];
  }

  private updateNeighbours(): void {
    const before = this.neighbours;
    const now = new Map<number, Path>();
    for (const via of this.mote.state === 'awake' ? this.ends : []) {
      const { address: to, state } = via.peer.mote;
      if (via.isUp && state === 'awake' && via.cost < (now.get(to)?.cost ?? Infinity))
        now.set(to, { to, via, cost: via.cost });
    }
    const isSame = ({ to, via, cost }: Path): boolean => before.get(to)?.via === via && before.get(to)?.cost === cost;
    if (now.size === before.size && [...now.values()].every(isSame)) return;
    this.neighbours = now;
    this.onNeighboursChanged([...now.keys()].filter((address) => !before.has(address)));
  }
}

/** A mote's interfaces, which must all be wired links. */
export function wiredInterfacesOf(mote: Mote, owner: Owner): LinkInterface[] {
  const ends = mote.interfaces.filter(isWired);
  if (ends.length === mote.interfaces.length) return ends;
  throw new ElementError(
    owner,
    `this protocol needs wired links, which tell when they fail, but ${mote.kind.name} has a radio or a beam: choose the collection tree, static paths or AODV instead`,
  );
}
