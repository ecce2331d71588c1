import type { DropReason } from './drop-reasons';
import { Stream } from './stream';

/** A named stream of packets, which the view gives a colour and a line in the throughput chart. */
export interface Flow {
  /** Its place among the simulation's flows; -1 for the protocols' own packets. */
  readonly index: number;
  readonly name: string;
  readonly colour?: string | undefined;
}

/** The transport header that all the packets of one agent share. */
export interface Connection {
  readonly sourcePort: number;
  readonly destinationPort: number;
  readonly flowId: number;
}

/** What observers may know of a packet. */
export interface TracedPacket {
  /** Application packets count from 0. A protocol's own packets have -1. */
  readonly id: number;
  /** Counts all packets from 0, the protocols' own too, but for those of AODV and ARP, which have 0. */
  readonly serial: number;
  readonly connection: Connection | undefined;
  /** The transport's sequence number, or -1. */
  readonly sequence: number;
  /** The content; its class tells which application or protocol it is for. */
  readonly body: object;
  readonly flow: Flow;
  readonly kind: string;
  readonly source: number;
  readonly destination: number;
  readonly size: number;
  readonly hops: number;
  /** The packets that it stands for, if it is a fused one. */
  readonly parts?: TracedParts | undefined;
}

export interface TracedParts {
  readonly count: number;
  readonly firstId: number;
  /** The most times that any of them was fused. */
  readonly depth: number;
  forEach(visit: (part: TracedPacket) => void): void;
}

/** Parts are traced through so many fusions, and then only at their end. A long chain would cost its length squared. */
export const MAX_TRACED_FUSIONS = 200;

export interface PacketEvent {
  /** `dropped` is about one copy of the packet at one mote. `lost` follows when no copy is left. */
  readonly type: 'sent' | 'forwarded' | 'delivered' | 'dropped' | 'lost';
  readonly time: number;
  readonly mote: number;
  readonly packet: TracedPacket;
  readonly reason?: DropReason;
}

/** The circumstances of a lost frame at its addressee. Levels are in dBm, where the channel has levels. */
export interface LossDetail {
  readonly metres: number;
  /** The sender stopped in the middle. */
  readonly cutShort: boolean;
  readonly signal?: number;
  readonly noise?: number;
  readonly sensitivity?: number;
  /** Others that were sending, strongest first. */
  readonly rivals: readonly { readonly mote: number; readonly level?: number }[];
}

/** A frame as it leaves the air, with how it fared at the mote it was meant for. */
export interface FrameEvent {
  readonly start: number;
  readonly time: number;
  readonly type: string;
  readonly from: number;
  readonly to: number;
  /** Bytes, without the preamble. */
  readonly size: number;
  readonly packet: TracedPacket | undefined;
  /** A radio's frame has the number of its channel, the centre frequency in Hz, and the output power in dBm. */
  readonly channel?: number;
  readonly frequency?: number;
  readonly power?: number;
  readonly loss: DropReason | undefined;
  readonly detail: LossDetail | undefined;
}

/** A step of a frame through one mote's MAC, or its end in the queue or the ARP table above it. */
export interface MacEvent {
  readonly type: 'send' | 'receive' | 'drop';
  readonly time: number;
  readonly mote: number;
  /** `data`, `ack`, `rts` or `cts`. ARP travels in data frames, as packets of the kind `ARP`. */
  readonly frame: string;
  readonly from: number;
  readonly to: number;
  /** Bytes, without the preamble. */
  readonly size: number;
  /** The Duration field: seconds after the frame's end for which those who overhear it set their NAV. */
  readonly duration: number;
  /** @deprecated The same as `duration`. */
  readonly reservation: number;
  /** What a data frame carries, or what another frame is about. */
  readonly packet: TracedPacket | undefined;
  readonly header: object | undefined;
  readonly headerSize: number;
  /** Of a drop. In ns-2's words: COL, DUP, RET, BSY and STA at the MAC; --- and ARP at the interface queue. */
  readonly cause: 'collision' | 'duplicate' | 'retries' | 'busy' | 'state' | 'queue-full' | 'unresolved' | undefined;
}

/** A measurement that an element wants charted. */
export interface SampleEvent {
  readonly id: string;
  readonly name: string;
  readonly unit: string;
  readonly time: number;
  readonly value: number;
  /** If the value is a rate: the seconds over which it is the mean. */
  readonly interval?: number;
}

/** A step of a packet through one direction of a wired link. */
export interface LinkEvent {
  readonly type: 'enqueue' | 'dequeue' | 'receive' | 'drop';
  readonly time: number;
  readonly from: number;
  readonly to: number;
  readonly packet: TracedPacket;
  readonly header: object | undefined;
}

/** ns-2's names: no route, link failed, hop limit, routing loop, too long in the send buffer, send buffer full. */
export type RoutingDrop = 'NRTE' | 'CBK' | 'TTL' | 'LOOP' | 'TOUT' | 'IFQ';

/** A step of a packet through the routing layer of a mote with a radio. */
export interface RoutingEvent {
  /** `send` is at the packet's source, and `forward` anywhere else. */
  readonly type: 'send' | 'forward' | 'receive' | 'drop';
  readonly time: number;
  readonly mote: number;
  readonly packet: TracedPacket;
  /** The neighbour that it was received from; undefined if it came from this mote's applications. */
  readonly from?: number;
  readonly nextHop?: number | undefined;
  readonly header?: object | undefined;
  /** Bytes beside the packet's own. */
  readonly headerSize: number;
  /** Where the protocol has one. */
  readonly ttl?: number | undefined;
  readonly reason?: RoutingDrop;
}

export interface LinkStateEvent {
  readonly time: number;
  readonly from: number;
  readonly to: number;
  readonly isUp: boolean;
}

type Point = Readonly<Record<'x' | 'y' | 'z', number>>;

/** A mote sets off on a straight leg. */
export interface TravelEvent {
  readonly time: number;
  readonly mote: number;
  readonly from: Point;
  readonly target: Point;
  readonly speed: number;
}

export interface MoteEvent {
  readonly time: number;
  readonly mote: number;
  readonly state: 'awake' | 'asleep' | 'dead';
}

/**
 * What happens in a simulation, as streams. A model builds an event only when its stream is `observed`, and never
 * changes anything that an event holds.
 */
export class Trace {
  readonly packets = new Stream<PacketEvent>();
  readonly frames = new Stream<FrameEvent>();
  readonly macs = new Stream<MacEvent>();
  readonly motes = new Stream<MoteEvent>();
  readonly links = new Stream<LinkEvent>();
  readonly routing = new Stream<RoutingEvent>();
  readonly linkStates = new Stream<LinkStateEvent>();
  readonly travels = new Stream<TravelEvent>();
  readonly samples = new Stream<SampleEvent>();
}

/** Whether an observer may hold a packet, which must then never change. */
export const showsPackets = ({ packets, frames, macs, links, routing }: Trace): boolean =>
  packets.wasObserved || frames.wasObserved || macs.wasObserved || links.wasObserved || routing.wasObserved;
