import type { DropReason } from '../../observe/drop-reasons';
import type { Connection, Flow, TracedPacket } from '../../observe/trace';
import type { MoteStatistics } from './mote-statistics';
import type { Parts } from './parts';

export const BROADCAST = -1;
/** Whichever sink the routing finds nearest. */
export const ANY_SINK = -2;

/** The destination of a frame whose link address belongs to no mote. */
export const NOBODY = 2 ** 31;

/** A number is a 16-bit address of IEEE 802.15.4, and a bigint a 64-bit one. */
export type LinkAddress = number | bigint;

/** Makes a packet a bare frame: it goes one hop to this address, past any routing, with no header but the MAC's. */
export interface LinkRequest {
  readonly to: LinkAddress;
  /** These three replace the MAC's own settings. */
  readonly acks?: boolean | undefined;
  readonly extendedSource?: boolean | undefined;
  readonly pan?: number | undefined;
  /** Told once how the MAC fared, as a real radio tells its host. */
  readonly done?: (failure: DropReason | undefined) => void;
}

/** Shared by all copies of a unicast application packet, so that it is counted once however often it is repeated. */
export interface Fate {
  /** Its source's statistics, unless that is no mote of the network. */
  readonly statistics: MoteStatistics | undefined;
  copies: number;
  delivered: boolean;
  /** That of the slowest link that it has crossed; 0 before the first. */
  bitRate: number;
  /** The loss of the copy that got furthest: a lost ACK upstream does not hide a full queue downstream. */
  loss: { readonly reason: DropReason; readonly hops: number; readonly mote: number } | undefined;
  /** The packets that a fused packet stands for. They share its fate, and are counted in its place. */
  readonly parts: Parts | undefined;
}

/** A rate of 0 stands for no link at all. */
export const slower = (a: number, b: number): number => (a > 0 && b > 0 ? Math.min(a, b) : a + b);

export interface PacketContent {
  readonly flow: Flow;
  readonly kind: string;
  readonly destination: number;
  readonly size: number;
  readonly body: object;
  readonly connection?: Connection | undefined;
  readonly sequence?: number;
  /** A higher one goes first in a MAC's queue. 0, if left out. */
  readonly priority?: number;
  readonly link?: LinkRequest | undefined;
  readonly inner?: Packet | undefined;
}

/** One copy of a packet, as one mote holds it. Only the ledger makes them. It never changes once a trace event holds it. */
export class Packet implements TracedPacket {
  readonly kind: string;
  readonly destination: number;
  readonly size: number;
  readonly body: object;
  readonly connection: Connection | undefined;
  readonly sequence: number;
  readonly priority: number;
  /** Only on the sender's own copy. */
  readonly link: LinkRequest | undefined;
  /** What this packet is with its outermost header taken off, as at the end of a tunnel. */
  readonly inner: Packet | undefined;
  readonly #fate: Fate | undefined;

  constructor(
    content: Omit<PacketContent, 'flow'>,
    readonly flow: Flow,
    readonly id: number,
    readonly serial: number,
    readonly source: number,
    readonly createdAt: number,
    fate: Fate | undefined,
    public hops = 0,
  ) {
    this.#fate = fate;
    this.kind = content.kind;
    this.destination = content.destination;
    this.size = content.size;
    this.body = content.body;
    this.connection = content.connection;
    this.sequence = content.sequence ?? -1;
    this.priority = content.priority ?? 0;
    this.link = hops === 0 ? content.link : undefined;
    this.inner = content.inner;
  }

  /** It changes, so it is no property that an observer would list or copy. */
  get fate(): Fate | undefined {
    return this.#fate;
  }

  get parts(): Parts | undefined {
    return this.#fate?.parts;
  }

  noteLink(bitRate: number): void {
    const fate = this.#fate;
    if (fate) fate.bitRate = slower(fate.bitRate, bitRate);
  }
}

/** The body of a packet that holds the user's own data. */
export class Datagram {
  constructor(
    readonly bytes: Uint8Array,
    /** What those bytes were in the msg they came from. */
    readonly payload: unknown,
    readonly topic?: unknown,
  ) {}
}
