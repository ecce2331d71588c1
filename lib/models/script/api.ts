// All that a script or a protocol package sees. It imports nothing, because the editor completes from this text.
// Times are in seconds, sizes in bytes, distances in metres.

/** What a packet, a header or a msg holds. Each receiver gets its own copy. */
// oxlint-disable-next-line typescript/no-explicit-any -- only the script knows the shape of its data
export type Data = any;

/** A mote's address, or everyone in range. */
export type Neighbour = number | 'broadcast';
/** `sink` is any mote with that role. */
export type Destination = Neighbour | 'sink';

export type DropReason =
  | 'discarded'
  | 'duplicate'
  | 'no-route'
  | 'hop-limit'
  | 'queue-full'
  | 'too-large'
  | 'channel-busy'
  | 'no-ack';

/** Runs on the mote's own clock, and is cancelled when the mote sleeps or dies. */
export interface Timer {
  readonly running: boolean;
  /** Starting a running timer moves it. */
  start(delay: number): void;
  cancel(): void;
}

/** Seeded, and separate for each mote. */
export interface Random {
  /** From 0 to 1, unless told otherwise. */
  uniform(low?: number, high?: number): number;
  /** A whole number from 0 to `bound` - 1. */
  below(bound: number): number;
  normal(mean: number, deviation: number): number;
  exponential(mean: number): number;
}

/** The mote that this copy of the script runs on. */
export interface Mote {
  readonly address: number;
  readonly isSink: boolean;
  /** Simulated seconds since the run began. */
  readonly now: number;
  readonly position: { readonly x: number; readonly y: number; readonly z: number };
  /** Joules. Without a battery, `remaining` is Infinity. */
  readonly energy: { readonly consumed: number; readonly remaining: number };
  /** The latest reading of each data generator, by its quantity, such as `temperature`. */
  readonly sensors: Readonly<Record<string, number | undefined>>;
  /** The node's Settings. */
  readonly settings: Data;
  readonly random: Random;
  /** Takes a reading now, from the mote's first data generator, and pays for it. It is not reported. */
  sense(): number | undefined;
  /** A timer that is not yet started. */
  timer(action: () => void): Timer;
  /** Runs the action once, after this many seconds. */
  after(delay: number, action: () => void): Timer;
  /** Runs the action at each interval, until cancelled. */
  every(interval: number, action: () => void): Timer;
  /** Adds to a counter, 1 unless told otherwise. Its total over all motes is the metric `script.NAME`. */
  count(name: string, amount?: number): void;
  /**
   * Records one value, in a unit such as `s`, `J` or `m`. The metric `script.NAME` is the mean of all such values, and
   * `script.NAME.min` and `script.NAME.max` are the least and the greatest.
   */
  measure(name: string, value: number, unit?: string): void;
  /** Sends a msg with this payload from output 2. */
  output(payload: Data, topic?: string): void;
  /** Sends a line of text from output 3. */
  log(...values: unknown[]): void;
}

/** An application's packet, from its source to its destination. */
export interface Packet {
  /** The same in every copy, and unique in the run. */
  readonly id: number;
  readonly source: number;
  readonly destination: Destination;
  readonly size: number;
  readonly hops: number;
  readonly sentAt: number;
  /** What a script, an application node or a msg sent, or the list of readings in a report. */
  readonly data: Data;
}

export interface Reading {
  readonly kind: string;
  readonly value: number;
  readonly time: number;
}

export interface LayerEvents {
  /** The mote is switched on, or wakes: the place to start timers. */
  start: () => void;
  /** The mote falls asleep or dies. It can no longer send. */
  stop: (state: 'asleep' | 'dead') => void;
  /** A msg came to the node's input. It goes to the motes in `msg.mote`, or to all. */
  message: (msg: Data) => void;
}

export interface Layer<Events> {
  /** Sets the handler of an event. */
  on<Name extends keyof Events>(event: Name, handler: Events[Name]): void;
}

export interface ApplicationEvents extends LayerEvents {
  /** A packet for this mote, or a broadcast. */
  receive: (packet: Packet) => void;
  /** A sensor took a reading. With this handler, the mote no longer reports readings by itself. */
  reading: (reading: Reading) => void;
}

export interface Application extends Layer<ApplicationEvents> {
  /** Sends a packet. Without `size`, it is as long as the data: a Buffer's bytes, text, or JSON. */
  send(to: Destination, data: Data, size?: number): void;
}

/** The last hop of something received. */
export interface Link {
  readonly from: number;
  /** dBm. */
  readonly rssi: number;
  /** What the sender gave to `forward`. */
  readonly header: Data;
}

export interface RoutingEvents extends LayerEvents {
  /** A packet from this mote's applications. */
  send: (packet: Packet) => void;
  /** A packet from a neighbour. */
  receive: (packet: Packet, link: Link) => void;
  /** What a neighbour gave to `sendControl`. */
  control: (data: Data, link: Link) => void;
  /** The MAC gave up, and the packet is yours again. */
  failed: (packet: Packet, failure: { readonly to: Neighbour; readonly reason: string }) => void;
}

/** A packet that its handler does not forward, deliver, drop or keep is dropped as `discarded`. */
export interface Routing extends Layer<RoutingEvents> {
  /** Whether this mote is the packet's destination. True for a broadcast. */
  isForMe(packet: Packet): boolean;
  /** Hands the packet to the MAC. It may be called for several neighbours. */
  forward(packet: Packet, to: Neighbour, header?: Data, headerSize?: number): void;
  /** Hands the packet to this mote's applications. */
  deliver(packet: Packet): void;
  drop(packet: Packet, reason?: DropReason): void;
  /** Holds the packet beyond this handler, until it is forwarded, delivered or dropped. */
  keep(packet: Packet): void;
  /** Sends a packet of the protocol's own, which the packet counts leave out. */
  sendControl(to: Neighbour, data: Data, size?: number): void;
  /** Draws the next hop toward the sink on the map. */
  showRoute(nextHop: number | undefined): void;
}

export interface Frame {
  /** `data`, `ack`, or what was given to `transmitControl`. */
  readonly type: string;
  readonly from: number;
  readonly to: Neighbour;
  /** With the MAC's header and checksum. */
  readonly size: number;
  /** An ACK has the number of the frame that it answers. */
  readonly sequence: number;
  readonly wantsAck: boolean;
  /** What was given to `transmitControl`, or as the header of a data frame. */
  readonly data: Data;
}

/** How a frame arrived. */
export interface Signal {
  /** dBm. */
  readonly rssi: number;
  /** dB over the noise floor. */
  readonly snr: number;
  /** When the frame began, by this mote's own clock. */
  readonly timestamp: number;
}

/** What one frame is sent with, in place of the radio's settings. */
export interface TransmitOptions {
  /** From 0 to 26. The radio then listens on its own channel again. */
  readonly channel?: number;
  /** dBm. */
  readonly power?: number;
}

export interface Radio {
  readonly state: 'listening' | 'sending' | 'asleep';
  /** The number of the channel that it is tuned to. */
  readonly channel: number;
  /** Changes to a channel from 0 to 26, in no time. A frame being received is lost. */
  tune(channel: number): void;
  /** Whether it has listened for this long, 8 symbols unless told otherwise, and heard nothing. */
  isClear(duration?: number): boolean;
  /** How long a frame of this size is on the air. */
  airTime(size: number): number;
  sleep(): void;
  listen(): void;
}

export interface MacEvents extends LayerEvents {
  /** A frame has reached the head of the queue. It stays there until `done` or `drop`. */
  ready: (frame: Frame) => void;
  /** The radio has finished sending a frame, and listens again. */
  sent: (frame: Frame) => void;
  /** A frame for this mote or for all, with its strength in dBm. */
  receive: (frame: Frame, rssi: number, signal: Signal) => void;
  /** A frame for another mote. */
  overhear: (frame: Frame, rssi: number, signal: Signal) => void;
}

/** The radio must be listening for anything to be sent. It turns round in 12 symbols. */
export interface Mac extends Layer<MacEvents> {
  readonly radio: Radio;
  /** The frame at the head of the queue. */
  readonly head: Frame | undefined;
  readonly queueLength: number;
  /** Sends the frame at the head of the queue. `ack` asks for an ACK, unless it is a broadcast. */
  transmit(
    options?: TransmitOptions & { readonly ack?: boolean; readonly header?: Data; readonly headerSize?: number },
  ): void;
  /** Sends a frame of the protocol's own, of this size in all. TunableMAC understands the type `beacon`. */
  transmitControl(type: string, to: Neighbour, size: number, data?: Data, options?: TransmitOptions): void;
  /** In the `receive` handler: answers a data frame with an ACK of IEEE 802.15.4. */
  acknowledge(frame: Frame): void;
  /** In the `receive` handler: passes a data frame up, unless it repeats the sender's last. */
  deliver(frame: Frame): void;
  /** Takes the head off the queue, as sent. */
  done(): void;
  /** Takes the head off the queue, and tells routing that it failed. */
  drop(reason?: DropReason): void;
}

/** What a package exports to add a protocol. `setup` is the script: it runs once on each mote. */
export type Protocol =
  | { readonly layer: 'application'; setup(mote: Mote, app: Application): void }
  | { readonly layer: 'routing'; setup(mote: Mote, routing: Routing): void }
  | { readonly layer: 'mac'; setup(mote: Mote, mac: Mac): void };
