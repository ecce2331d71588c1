import type { Observable } from 'rxjs';
import type { Owner } from '../../kernel/errors';
import type { DropReason } from '../../observe/drop-reasons';
import type { OutputSheet } from '../../observe/outputs';
import type { Headers } from './headers';
import type { Mote } from './mote';
import type { Packet } from './packet';

/** Anything on a mote that follows its sleep, waking and death. */
export interface Layer {
  /** At time 0, and on each waking. */
  start(): void;
  /** The mote's timers are already cancelled. On death a layer drops the packets it holds. */
  stop(state: 'asleep' | 'dead'): void;
  /** Must not change the run. A counter that was never touched is left out. */
  outputs?(sheet: OutputSheet): void;
}

/** All that runs above routing: sensing, test workloads, cameras, relays, gateways and scripts. It sends with `mote.send`. */
export interface Application extends Partial<Layer> {
  /** The element that is blamed if it throws. */
  readonly owner: Owner;
  /** Each packet that ends at the mote, once, unless it is for a transport agent's port. */
  receive?(packet: Packet): void;
  /** The parts of a fused packet that ends at the mote, if they are for others. True if it now holds them. */
  relay?(parts: readonly Packet[], fused: Packet): boolean;
}

/** What a layer above the MAC asks for one frame, in place of the radio's settings. */
export interface FrameOptions {
  /** Output power in dBm. */
  readonly power?: number | undefined;
  /** A channel of IEEE 802.15.4. */
  readonly channel?: number | undefined;
}

/** A packet on its way to a neighbour. */
export interface Hop {
  readonly packet: Packet;
  /** An address, or BROADCAST. */
  readonly to: number;
  readonly via: NetworkInterface;
  readonly headers: Headers;
  readonly options?: FrameOptions | undefined;
}

export interface Arrival {
  /** The receiver's own copy, unless overheard. */
  readonly packet: Packet;
  readonly from: number;
  readonly via: NetworkInterface;
  readonly headers: Headers;
  /** Received power in mW. */
  readonly signal: number;
}

/** Link feedback. After a failure the packet is the router's again, to send anew or to drop. */
export interface Outcome {
  readonly hop: Hop;
  /** Undefined when the neighbour acknowledged. */
  readonly failure: DropReason | undefined;
}

/** A radio, as the layers above its MAC may work it. Powers are in dBm, and channels are those of IEEE 802.15.4. */
export interface RadioControl {
  readonly state: 'listening' | 'sending' | 'asleep';
  /** Its MAC has nothing to send. */
  readonly isIdle: boolean;
  /** The one that it listens on. */
  readonly channel: number;
  readonly range: number;
  readonly symbolTime: number;
  /** The highest output whose draw is known. */
  readonly maxPower: number;
  /** Asleep, it still wakes while its MAC has something to send. It listens again when the mote starts. */
  setAsleep(isAsleep: boolean): void;
  /** Calls the action once, when `isIdle` next becomes true. It replaces an earlier one. */
  whenIdle(action: () => void): void;
  tune(channel: number): void;
  /** For an application, which makes no hop itself: how this mote sends the packet that has this body. */
  setOptions(body: object, options: FrameOptions | undefined): void;
  /** The least power whose frames typically carry this far; Infinity if none does. */
  powerFor(metres: number): number;
  airTime(frameBytes: number): number;
  rssi(): number | undefined;
  wasClearFor(duration: number): boolean;
}

/** A MAC and its radio, as routing sees them. A mote may have several. */
export interface NetworkInterface extends Layer {
  readonly owner: Owner;
  readonly arrivals: Observable<Arrival>;
  /** Packets for other motes. Subscribing turns the radio's address filter off. */
  readonly overheard: Observable<Arrival>;
  readonly outcomes: Observable<Outcome>;
  readonly queueLength: number;
  /** Metres to which its frames typically carry, if it is a radio. */
  readonly range?: number;
  /** The most bytes that one of its frames can have, if it is a radio. */
  readonly maxFrame?: number;
  /** The name of its protocol, if that chooses each packet's way itself, and so leaves no work for routing. */
  readonly routesItself?: string;
  /** That protocol also finds ways over several hops. */
  readonly relays?: boolean;
  /** What routing counts for it, if it is a wired link. */
  readonly cost?: number;
  /** A layer above has put its radio to sleep, so it hears nothing unless it is sending. */
  readonly isPutToSleep?: boolean;
  /** If it is a radio. It is made when first asked for. */
  readonly controlFromAbove?: RadioControl;
  send(hop: Hop): void;
  /** Takes out of the queue all that waits for this neighbour, in order. The packets are the router's again. */
  takeBack?(neighbour: number): Hop[];
  /** The most bytes, routing header included, that a frame like this hop's can carry, if there is a limit. */
  roomFor?(hop: Hop): number;
  /** False if no `Outcome` would tell that the neighbour is gone. */
  confirms?(hop: Hop): boolean;
  /** Whether the mote is on the same medium, in range or not. */
  reaches(mote: Mote): boolean;
  /** The chance that a typical frame with this signal survives noise: the radio's link quality indication. */
  linkQuality(signal: number): number;
  /** The same for its link to a mote, with no fading. Left out, every link is perfect. */
  qualityOfLinkTo?(address: number): number;
  /** The motes that hear this one well. Knowledge no real mote has, for routes worked out in advance. */
  neighbours(): number[];
  /** The motes that it can send to, if it raises its power for those beyond its neighbours. */
  reachable?(): number[];
}

export interface Route {
  /** An address, or ANY_SINK. */
  readonly destination: number;
  readonly nextHop: number;
  readonly cost?: number;
}

export interface Router extends Layer {
  readonly owner: Owner;
  readonly outgoing: Observable<Hop>;
  /** Packets that have reached their destination here. */
  readonly delivered: Observable<Packet>;
  /** The way to a sink just now, if it knows one. */
  readonly routeToSink: Route | undefined;
  /** False if it sends straight to the destination, and relays nothing for other motes. */
  readonly forwards: boolean;
  /** A packet from this mote's applications. */
  send(packet: Packet): void;
  receive(arrival: Arrival): void;
  conclude(outcome: Outcome): void;
  /** For showing. Must not change the run. */
  routes(): Route[];
}

/** Offered by a part wired into a node: gives each mote its own copy. */
export class PartTemplate {
  constructor(readonly fit: (mote: Mote) => void) {}
}

/** Offered by a node to a one-way stream that ends at it. */
export class PacketInlet {
  constructor(readonly take: (hop: Hop) => void) {}
}

/** Offered by a MAC. */
export class InterfaceTemplate {
  constructor(readonly attach: (mote: Mote) => NetworkInterface) {}
}

/** Offered by a routing element. The mote has its interfaces by the time of `attach`. */
export class RouterTemplate {
  constructor(
    readonly interfaces: () => InterfaceTemplate[],
    readonly attach: (mote: Mote) => Router,
  ) {}
}

/** Offered by a node. The list is filled when the first node is linked. */
export class MoteGroup {
  constructor(readonly motes: readonly Mote[]) {}
}

/** A mote's end of a wired link. */
export interface LinkInterface extends NetworkInterface {
  readonly mote: Mote;
  readonly peer: LinkInterface;
  readonly cost: number;
  /** The direction that leaves this end, in b/s, seconds and packets. The far end of a simplex link has none. */
  readonly line:
    | { readonly bandwidth: number; readonly delay: number; readonly queue: { readonly limit: number } }
    | undefined;
  readonly isUp: boolean;
  /** True when the link comes up, false when it goes down. */
  readonly changes: Observable<boolean>;
}

export const isWired = (via: NetworkInterface): via is LinkInterface => 'peer' in via;

/** Offered by a wired link to the nodes at both its ends. */
export class LinkTemplate {
  constructor(readonly ends: () => readonly LinkInterface[]) {}
}
