import { InputError } from '../../kernel/errors';
import type { Kernel } from '../../kernel/kernel';
import type { DropReason } from '../../observe/drop-reasons';
import {
  MAX_TRACED_FUSIONS,
  showsPackets,
  type Connection,
  type Flow,
  type PacketEvent,
  type Trace,
} from '../../observe/trace';
import type { MoteStatistics } from './mote-statistics';
import { BROADCAST, Packet, type Fate, type PacketContent } from './packet';
import { PacketAccount } from './packet-account';
import { Parts, type NestedParts } from './parts';

const MAX_PENDING = 5_000_000;
/** Fused packets are numbered apart, so that the numbers from 0 are all those of packets that were sent. */
const FIRST_FUSED_ID = 1_000_000_000;
const CONTROL_FLOW: Flow = { index: -1, name: 'control' };

/** As in ns-2, these show the number 0 in traces. Scripts that count packets by their numbers rely on it. */
const UNNUMBERED = new Set(['AODV', 'ARP']);

const NO_PARTS: NestedParts = { parts: new Parts([]), hops: 0, bitRate: 0 };

interface OuterHeader {
  readonly source: number;
  readonly destination: number;
  /** Its bytes. */
  readonly extra: number;
  readonly connection: Connection | undefined;
}

type FusedContent = Pick<PacketContent, 'size' | 'body' | 'priority'> & { readonly destination?: number };

function recast(packet: Packet, content: PacketContent, source: number, hops = packet.hops): Packet {
  return new Packet(content, packet.flow, packet.id, packet.serial, source, packet.createdAt, packet.fate, hops);
}

/** The parts of a fused packet, with the hops that they have made in it. */
function partsOf(parts: Parts, fusedHops: number): Packet[] {
  const copies: Packet[] = [];
  parts.forEach((part, hops, bitRate) => {
    part.noteLink(bitRate);
    copies.push(recast(part, part, part.source, part.hops + hops + fusedHops));
  });
  return copies;
}

function newFate(statistics: MoteStatistics | undefined, parts?: Parts): Fate {
  return { statistics, copies: 1, delivered: false, bitRate: 0, loss: undefined, parts };
}

/**
 * Accounts for every application packet. Whoever holds a copy must end it with `deliver`, `drop` or `release`;
 * a packet is lost when its last copy ends undelivered.
 */
export class Ledger extends PacketAccount {
  /** The account of the packets sent since the end of the warm-up, if there is one. */
  readonly afterWarmUp = new PacketAccount();

  /** Told of each unicast packet that is delivered. It must not keep the packet, which may be used again. */
  onDelivered: ((packet: Packet, mote: number) => void) | undefined = undefined;

  private serials = 0;
  private fusedIds = FIRST_FUSED_ID;

  constructor(
    private readonly kernel: Kernel,
    private readonly trace: Trace,
    private readonly warmUp: number,
    private readonly onLost: (packet: Packet) => void,
  ) {
    super();
  }

  /** A packet counts by when it was sent, so that those delivered, dropped and pending still add up to those sent. */
  isAfterWarmUp({ createdAt }: Packet): boolean {
    return this.warmUp > 0 && createdAt >= this.warmUp;
  }

  open(source: number, content: PacketContent, statistics?: MoteStatistics): Packet {
    if (this.pending >= MAX_PENDING)
      throw new InputError(
        `${MAX_PENDING} packets are on their way at once: lower the rate, or the queue limits and delays`,
      );
    const fate = content.destination === BROADCAST ? undefined : newFate(statistics);
    const id = this.sent + this.broadcastsSent;
    const packet = new Packet(content, content.flow, id, this.serials++, source, this.kernel.now, fate);
    this.countSent(packet);
    if (this.isAfterWarmUp(packet)) this.afterWarmUp.countSent(packet);
    if (fate && statistics) {
      statistics.sent++;
      if (statistics.afterWarmUp) statistics.afterWarmUp.sent++;
      statistics.destination = content.destination;
    }
    this.record('sent', packet, source);
    return packet;
  }

  /** A protocol's own packet, such as a beacon, which is not counted. */
  control(source: number, content: Omit<PacketContent, 'flow'>): Packet {
    const serial = UNNUMBERED.has(content.kind) ? 0 : this.serials++;
    return new Packet(content, CONTROL_FLOW, -1, serial, source, this.kernel.now, undefined);
  }

  /**
   * Ends the holder's copies in one fused packet, which has their destination unless it is for a relay. Each of them
   * is delivered or lost when it is. There must be at least one, and no broadcast among them.
   */
  fuse(mote: number, packets: readonly Packet[], given: FusedContent): Packet {
    const { flow, kind, destination } = packets[0]!;
    const parts = new Parts(packets.map((packet) => (packet.parts ? this.nest(packet, mote) : packet)));
    const [content, fate] = [{ kind, destination, ...given }, newFate(undefined, parts)];
    return new Packet(content, flow, this.fusedIds++, this.serials++, mote, this.kernel.now, fate);
  }

  /** Ends a copy of a fused packet, and gives the holder its parts. A repeat has none. */
  unpack(fused: Packet, mote: number): Packet[] {
    const { parts, hops, bitRate } = this.nest(fused, mote);
    const copies = partsOf(parts, hops);
    for (const copy of copies) copy.noteLink(bitRate);
    return copies;
  }

  /** The copy that a receiver now holds, while the sender keeps its own. */
  copyAt(packet: Packet, mote: number): Packet {
    const copy = recast(packet, packet, packet.source, packet.hops + 1);
    if (copy.fate) copy.fate.copies++;
    this.record('forwarded', copy, mote);
    return copy;
  }

  /** Hands a copy over to the next mote. Unless someone else may hold the object, it is used again. */
  moveTo(packet: Packet, mote: number): Packet {
    if (packet.fate?.copies === 1 && !packet.link && !showsPackets(this.trace)) {
      packet.hops++;
      return packet;
    }
    const copy = this.copyAt(packet, mote);
    this.release(packet, mote);
    return copy;
  }

  /** The same copy, inside a further header. */
  wrap(inner: Packet, { source, destination, extra, connection }: OuterHeader): Packet {
    const { flow, kind, body, sequence, priority } = inner;
    const content = { flow, kind, body, sequence, priority, destination, size: inner.size + extra, connection, inner };
    return recast(inner, content, source);
  }

  unwrap(packet: Packet): Packet {
    return recast(packet, packet.inner!, packet.inner!.source);
  }

  /** The same copy, with other content. */
  amend(packet: Packet, body: object, size: number): Packet {
    const inner = packet.inner && this.amend(packet.inner, body, Math.max(0, packet.inner.size + size - packet.size));
    // oxlint-disable-next-line typescript/no-misused-spread -- only its content is wanted
    return recast(packet, { ...packet, body, size, inner }, packet.source);
  }

  /** Turns one copy into several, for as many paths. */
  fork({ fate }: Packet, paths: number): void {
    if (fate) fate.copies += paths - 1;
  }

  /** Ends a copy at its destination. False for a repeat, which the application must not see. */
  deliver(packet: Packet, mote: number): boolean {
    const { fate } = packet;
    const isNew = !fate?.delivered;
    if (isNew) {
      if (fate) fate.delivered = true;
      this.countReceived(packet, this.kernel.now);
      fate?.statistics?.addDelivery(packet.hops);
      if (this.isAfterWarmUp(packet)) {
        this.afterWarmUp.countReceived(packet, this.kernel.now);
        fate?.statistics?.afterWarmUp?.addDelivery(packet.hops);
      }
      if (fate) this.onDelivered?.(packet, mote);
      this.record('delivered', packet, mote);
    }
    this.release(packet, mote);
    return isNew;
  }

  /** Gives the reason to count if nothing comes of this copy, as when it is flooded. */
  noteLoss({ fate, hops }: Packet, mote: number, reason: DropReason): void {
    if (fate && hops >= (fate.loss?.hops ?? 0)) fate.loss = { reason, hops, mote };
  }

  drop(packet: Packet, mote: number, reason: DropReason): void {
    this.noteLoss(packet, mote, reason);
    this.record('dropped', packet, mote, reason);
    this.release(packet, mote);
  }

  /** Ends a copy that was handed on, or that repeats one already seen. */
  release(packet: Packet, mote: number): void {
    const { fate } = packet;
    if (!fate || --fate.copies > 0 || fate.delivered) return;
    const reason = fate.loss?.reason ?? 'duplicate';
    if (fate.parts) return this.loseParts(packet, fate.loss?.mote ?? mote, reason);
    this.countLost(reason);
    this.onLost(packet);
    fate.statistics?.addDrop(reason, fate.loss?.mote ?? mote);
    if (this.isAfterWarmUp(packet)) {
      this.afterWarmUp.countLost(reason);
      if (fate.statistics?.afterWarmUp) fate.statistics.afterWarmUp.dropped++;
    }
    this.record('lost', packet, fate.loss?.mote ?? mote, reason);
  }

  /** Ends a copy of a fused packet, and gives its parts, still together. A repeat has none. */
  private nest(fused: Packet, mote: number): NestedParts {
    const fate = fused.fate!;
    const nested = fate.delivered ? NO_PARTS : { parts: fate.parts!, hops: fused.hops, bitRate: fate.bitRate };
    fate.delivered = true;
    this.release(fused, mote);
    return nested;
  }

  private loseParts(fused: Packet, mote: number, reason: DropReason): void {
    for (const part of partsOf(fused.parts!, fused.hops)) {
      this.noteLoss(part, mote, reason);
      this.release(part, mote);
    }
  }

  private record(type: PacketEvent['type'], packet: Packet, mote: number, reason?: DropReason): void {
    if (!this.trace.packets.observed || packet.id < 0) return;
    if (type === 'forwarded' && packet.parts && packet.parts.depth > MAX_TRACED_FUSIONS) return;
    for (const each of packet.parts ? partsOf(packet.parts, packet.hops) : [packet])
      this.trace.packets.next({ type, time: this.kernel.now, mote, packet: each, reason });
  }
}
