import { NEVER } from 'rxjs';
import { blame, type Owner } from '../../../kernel/errors';
import type { Kernel, Timer } from '../../../kernel/kernel';
import { Port } from '../../../kernel/ports';
import type { DropReason } from '../../../observe/drop-reasons';
import type { LinkEvent, Trace } from '../../../observe/trace';
import { routingFields } from '../../core/headers';
import type { Arrival, Hop, NetworkInterface } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { PacketsInTransit } from './in-transit';
import type { PacketQueue } from './queue';

/** One direction of a link. A script may change these during the run. */
export interface SimplexLink {
  bandwidth: number;
  delay: number;
  cost: number;
  readonly hopLimit: number;
  readonly queue: PacketQueue;
  /** Whether this packet is damaged on the way. */
  corrupts: ((hop: Hop) => boolean) | undefined;
  /** Like `corrupts`, but applied before the queue, so that a lost packet uses no room and no bandwidth. */
  corruptsOnEntry?: ((hop: Hop) => boolean) | undefined;
}

export const transmissionTime = (bytes: number, bitRate: number): number => (8 * bytes) / bitRate;

/** Gives links of the same bandwidth and delay one `PacketsInTransit`, which keeps the event queue short. */
export class TransitByLinkType {
  private readonly byKind = new Map<string, PacketsInTransit>();

  constructor(private readonly simulation: { readonly kernel: Kernel }) {}

  inTransit(owner: Owner, { bandwidth, delay }: Pick<SimplexLink, 'bandwidth' | 'delay'>): PacketsInTransit {
    const kind = `${bandwidth} ${delay}`;
    if (!this.byKind.has(kind)) this.byKind.set(kind, new PacketsInTransit(this.simulation.kernel, owner, arrive));
    return this.byKind.get(kind)!;
  }
}

/** Links share timers, so a fault has to be put down to its own link here. */
function arrive(hop: Hop): void {
  try {
    if (hop.via instanceof WiredInterface) hop.via.arrive(hop);
  } catch (error) {
    throw blame(hop.via.owner, error);
  }
}

/**
 * A mote's end of a wired link. `line` is the direction that leaves it, which the far end of a simplex link lacks.
 * Events come in ns-2's order, ties included. The end of a transmission is an event only if a packet is waiting.
 */
export class WiredInterface implements NetworkInterface {
  readonly arrivals = new Port<Arrival>();
  readonly overheard = NEVER;
  readonly outcomes = NEVER;
  /** True when the link comes up, false when it goes down. */
  readonly changes = new Port<boolean>();
  readonly counts = { departures: 0, bytes: 0, drops: 0 };
  isUp = true;
  peer!: WiredInterface;

  private readonly kernel: Kernel;
  private readonly trace: Trace;
  private readonly txTimer: Timer;
  private txEndsAt = -Infinity;
  /** The place among simultaneous events that the end of the transmission has, whether or not its timer runs. */
  private txEndTurn = 0;

  constructor(
    readonly mote: Mote,
    readonly owner: Owner,
    readonly line: SimplexLink | undefined,
    private readonly inTransit: PacketsInTransit,
  ) {
    this.kernel = mote.kernel;
    this.trace = mote.network.trace;
    this.txTimer = this.kernel.timer(owner, () => this.transmitNext());
  }

  get queueLength(): number {
    return this.line?.queue.length ?? 0;
  }

  get cost(): number {
    return this.line?.cost ?? Infinity;
  }

  start(): void {}

  stop(state: 'asleep' | 'dead'): void {
    this.dropQueued(state);
  }

  reaches(mote: Mote): boolean {
    return this.line !== undefined && mote === this.peer.mote;
  }

  confirms(): boolean {
    return false;
  }

  /** The bits that have left so far, with part of the packet that is being sent. */
  get bitsSent(): number {
    return 8 * this.counts.bytes - Math.max(0, this.txEndsAt - this.kernel.now) * (this.line?.bandwidth ?? 0);
  }

  linkQuality(): number {
    return 1;
  }

  neighbours(): number[] {
    return this.line ? [this.peer.mote.address] : [];
  }

  /** Affects this direction alone. */
  setUp(isUp: boolean): void {
    if (isUp === this.isUp) return;
    this.isUp = isUp;
    if (this.line && this.trace.linkStates.observed) {
      this.trace.linkStates.next({ time: this.kernel.now, from: this.mote.address, to: this.peer.mote.address, isUp });
    }
    if (isUp) return;
    this.dropQueued('link-down');
    for (const hop of this.inTransit.removeFrom(this)) this.drop(hop, 'link-down');
  }

  send(hop: Hop): void {
    const { line } = this;
    if (!line || !this.isUp) return this.mote.drop(hop.packet, line ? 'link-down' : 'no-route');
    if (line.corruptsOnEntry?.(hop)) return this.drop(hop, 'bit-errors');
    if (this.trace.links.observed) this.record('enqueue', hop);
    if (line.queue.canBeBypassed && this.kernel.hasPassed(this.txEndsAt, this.txEndTurn)) return this.transmit(hop);
    const dropped = line.queue.enqueue(hop);
    if (dropped) this.drop(dropped, 'queue-full');
    if (this.txTimer.running) return;
    if (this.kernel.hasPassed(this.txEndsAt, this.txEndTurn)) this.transmitNext();
    else if (line.queue.length > 0) this.txTimer.startInTurn(this.txEndsAt, this.txEndTurn);
  }

  private transmitNext(): void {
    const hop = this.line!.queue.dequeue();
    if (hop) this.transmit(hop);
  }

  private transmit(hop: Hop): void {
    const line = this.line!;
    const txTime = transmissionTime(hop.packet.size, line.bandwidth);
    if (this.trace.links.observed) this.record('dequeue', hop);
    this.counts.departures++;
    this.counts.bytes += hop.packet.size;
    this.inTransit.add(hop, txTime + line.delay);
    this.txEndsAt = this.kernel.timeAfter(txTime);
    this.txEndTurn = this.kernel.takeTurn();
    if (line.queue.length > 0) this.txTimer.startInTurn(this.txEndsAt, this.txEndTurn);
  }

  /** Called when the packet's last bit reaches the far end. */
  arrive(hop: Hop): void {
    const { peer } = this;
    const line = this.line!;
    const loss = peer.mote.state !== 'awake' ? peer.mote.state : line.corrupts?.(hop) ? 'bit-errors' : undefined;
    if (this.trace.frames.observed) this.recordFrame(hop, loss);
    if (loss) return this.drop(hop, loss);
    if (hop.packet.hops + 1 >= line.hopLimit) return this.drop(hop, 'hop-limit');
    if (this.trace.links.observed) this.record('receive', hop);
    hop.packet.noteLink(line.bandwidth);
    const packet = this.mote.network.ledger.moveTo(hop.packet, peer.mote.address);
    peer.arrivals.next({ packet, from: this.mote.address, via: peer, headers: hop.headers, signal: 1 });
  }

  private dropQueued(reason: DropReason): void {
    for (let hop = this.line?.queue.dequeue(); hop; hop = this.line!.queue.dequeue()) this.drop(hop, reason);
  }

  private drop(hop: Hop, reason: DropReason): void {
    this.counts.drops++;
    if (this.trace.links.observed) this.record('drop', hop);
    this.mote.drop(hop.packet, reason);
  }

  private record(type: LinkEvent['type'], { packet, headers }: Hop): void {
    const header = routingFields(headers);
    const [from, to] = [this.mote.address, this.peer.mote.address];
    this.trace.links.next({ type, time: this.kernel.now, from, to, packet, header });
  }

  private recordFrame({ packet }: Hop, loss: DropReason | undefined): void {
    const { bandwidth, delay } = this.line!;
    const time = this.kernel.now;
    const start = time - delay - transmissionTime(packet.size, bandwidth);
    this.trace.frames.next({
      start,
      time,
      type: 'data',
      from: this.mote.address,
      to: this.peer.mote.address,
      size: packet.size,
      packet,
      loss,
      detail: undefined,
    });
  }
}
