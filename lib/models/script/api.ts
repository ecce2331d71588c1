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

export interface Position {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** Where another mote is just now. */
export interface Place {
  readonly address: number;
  readonly isSink: boolean;
  readonly position: Position;
  /** From this mote. */
  readonly distance: number;
}

export interface LinkedPlace extends Place {
  /** The chance, up to 1, that it receives a typical frame of this mote's on a quiet channel. */
  readonly quality: number;
}

/** The mote that this copy of the script runs on. */
export interface Mote {
  readonly address: number;
  readonly isSink: boolean;
  /** Simulated seconds since the run began. */
  readonly now: number;
  /** The same by the mote's own clock, which may drift. Its timers run on that. */
  readonly clock: number;
  readonly position: Position;
  /** Joules. Without a battery, `initial` and `remaining` are Infinity. */
  readonly energy: { readonly initial: number; readonly consumed: number; readonly remaining: number };
  readonly radio: Radio;
  /** The frames that wait in its MAC's queue. */
  readonly queueLength: number;
  /** How many motes the network has, dead or alive. Sinks are not counted. */
  readonly moteCount: number;
  /** The living motes that hear this one well at its usual power, the nearest first. Knowing them costs nothing. */
  neighbours(): LinkedPlace[];
  /** All sinks, the nearest first. */
  sinks(): Place[];
  /** Where the mote with this address is, and how far away. */
  locate(address: number): Place;
  /** Takes joules from the battery for the processor's work. If that empties it, the mote dies after this handler. */
  spend(joules: number): void;
  /** Pays for this many instructions, by the node's processor settings. They take no time. */
  compute(instructions: number): void;
  /**
   * Puts the whole mote to sleep once its MAC has sent what is queued; in a MAC script, right after this handler.
   * It wakes this many seconds from now, with `start`. Without a duration, only the command `wake` wakes it.
   */
  sleep(duration?: number): void;
  /**
   * Marks the mote on the map: a `head` gets a ring, and a name other than `member` a label. A line is drawn to the
   * address `head`. With no role, the mark is removed.
   */
  showRole(role?: 'head' | 'member' | (string & {}), head?: number): void;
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
  /**
   * Runs the action at the start of each round, with its number. Round 0 begins at time 0. This also declares the
   * length of a round, so that histories are shown against the round.
   */
  everyRound(length: number, action: (round: number) => void): Timer;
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
  /** How many packets were fused into this one; 1 for any other. */
  readonly parts: number;
  /** What a script, an application node or a msg sent, the list of readings in a report, or what `fuse` was given. */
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

/** What every layer can do with the packets that it holds. They count as pending, until the mote dies. */
export interface Holder {
  /** Holds the packet beyond this handler, until it is passed on, fused or dropped. */
  keep(packet: Packet): void;
  /**
   * Makes one packet of this size from several for one destination, and keeps that in their place. When it is
   * delivered or lost, each of them is, with its own delay, hops and readings. To pay for the work, call `mote.spend`.
   */
  fuse(packets: readonly Packet[], size: number, data?: Data): Packet;
  drop(packet: Packet, reason?: DropReason): void;
}

export interface ApplicationEvents extends LayerEvents {
  /** A packet for this mote, or a broadcast. */
  receive: (packet: Packet) => void;
  /** A sensor took a reading. With this handler, the mote no longer reports readings by itself. */
  reading: (reading: Reading) => void;
  /** A packet that was sent `via` this mote. Unless the handler forwards, fuses or keeps it, it is dropped. */
  relay: (packet: Packet, sender: { readonly from: number }) => void;
}

/** `power` and `channel` hold for the first hop. */
export interface SendOptions extends TransmitOptions {
  /** The packet goes first to the `relay` handler of this mote, such as a cluster head. That may be the sender itself. */
  readonly via?: number | undefined;
  /** A higher one goes first in a MAC's queue. The usual one is 0. */
  readonly priority?: number | undefined;
}

export interface Application extends Layer<ApplicationEvents>, Holder {
  /** Sends a packet. Without `size`, it is as long as the data: a Buffer's bytes, text, or JSON. */
  send(to: Destination, data: Data, size?: number, options?: SendOptions): void;
  /** Sends readings that the `reading` handler was given, so that they count as delivered. Without `size`, the node's applies. */
  report(to: Destination, readings: Reading | readonly Reading[], size?: number, options?: SendOptions): void;
  /** Sends a relayed or fused packet on toward its destination. */
  forward(packet: Packet, options?: SendOptions): void;
}

/** The last hop of something received. */
export interface Link {
  readonly from: number;
  /** dBm. */
  readonly rssi: number;
  /** The chance, up to 1, that a typical frame of this strength survives the noise. */
  readonly quality: number;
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
  /** A neighbour acknowledged a packet or a control packet, or the MAC gave up on it. A MAC without ACKs tells nothing. */
  feedback: (neighbour: number, wasAcknowledged: boolean) => void;
  /** A packet on its way to another mote. It can be read, but is not yours. */
  overhear: (packet: Packet, link: Link) => void;
}

/** A packet that its handler does not forward, deliver, fuse, drop or keep is dropped as `discarded`. */
export interface Routing extends Layer<RoutingEvents>, Holder {
  /** Whether this mote is the packet's destination. True for a broadcast. */
  isForMe(packet: Packet): boolean;
  /** Hands the packet to the MAC. It may be called for several neighbours. */
  forward(packet: Packet, to: Neighbour, header?: Data, headerSize?: number, options?: TransmitOptions): void;
  /** Hands the packet to this mote's applications. */
  deliver(packet: Packet): void;
  /** Takes the packets that still wait for this neighbour out of the MAC's queue, and keeps them. */
  takeBack(neighbour: number): Packet[];
  /** Sends a packet of the protocol's own, which the packet counts leave out. */
  sendControl(to: Neighbour, data: Data, size?: number, options?: TransmitOptions): void;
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
  /** The application's packet in a data frame, to read. Undefined in any other, and for a packet of routing's own. */
  readonly packet: Packet | undefined;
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
  readonly channel?: number | undefined;
  /** dBm, as from `mote.radio.powerFor`. The first-order radio pays for the distance that it reaches. */
  readonly power?: number | undefined;
}

export interface Radio {
  readonly state: 'listening' | 'sending' | 'asleep';
  /** The number of the channel that it is tuned to. */
  readonly channel: number;
  /** How far its frames typically carry at its usual power. */
  readonly range: number;
  /** The least power, in dBm, with which a frame typically carries this far. Infinity if there is none. */
  powerFor(distance: number): number;
  /** The power on its channel just now, in dBm. Undefined unless it is listening. */
  rssi(): number | undefined;
  /** Changes to a channel from 0 to 26, in no time. A frame being received is lost. */
  tune(channel: number): void;
  /** Whether it has listened for this long, 8 symbols unless told otherwise, and heard nothing. */
  isClear(duration?: number): boolean;
  /** How long a frame of this size is on the air. */
  airTime(size: number): number;
  /**
   * Stops listening until `listen`, or until the mote next starts. Under routing or an application, the radio still
   * wakes while its MAC has something to send. A MAC script must itself call `listen` before it sends.
   */
  sleep(): void;
  /** Ends `sleep`. A MAC with a duty cycle then listens by its own schedule again. */
  listen(): void;
}

export interface MacEvents extends LayerEvents {
  /** A frame has reached the head of the queue. It stays there until `done`, `drop` or `take`. */
  ready: (frame: Frame) => void;
  /** The radio has finished sending a frame, and listens again. */
  sent: (frame: Frame) => void;
  /** A frame for this mote or for all, with its strength in dBm. */
  receive: (frame: Frame, rssi: number, signal: Signal) => void;
  /** A frame for another mote. */
  overhear: (frame: Frame, rssi: number, signal: Signal) => void;
}

export interface DataFrameOptions extends TransmitOptions {
  /** Asks for an ACK, unless it is a broadcast. */
  readonly ack?: boolean;
  readonly header?: Data;
  readonly headerSize?: number;
  /** The addressee, in place of the one that routing chose. */
  readonly to?: Neighbour | undefined;
  /** One from `take` or `fuse`. Sending lets go of it; with `ack` it is held until `done` or `drop`. */
  readonly packet?: Packet | undefined;
}

/** The radio must be listening for anything to be sent. It turns round in 12 symbols. */
export interface Mac extends Layer<MacEvents>, Holder {
  /** The same as `mote.radio`. */
  readonly radio: Radio;
  /** The frame at the head of the queue. */
  readonly head: Frame | undefined;
  readonly queueLength: number;
  /** Sends the frame at the head of the queue, or a `packet` that the MAC holds. */
  transmit(options?: DataFrameOptions): void;
  /**
   * Takes the head off the queue and keeps its packet, to fuse it or send it later. In the `receive` handler it does
   * so with the frame received, in place of `deliver`, and gives undefined if that repeats the sender's last.
   */
  take(frame?: Frame): Packet | undefined;
  /** Sends a frame of the protocol's own, of this size in all. TunableMAC understands the type `beacon`. */
  transmitControl(type: string, to: Neighbour, size: number, data?: Data, options?: TransmitOptions): void;
  /** In the `receive` handler: answers a data frame with an ACK of IEEE 802.15.4. */
  acknowledge(frame: Frame): void;
  /** In the `receive` handler: passes a data frame up, unless it repeats the sender's last. */
  deliver(frame: Frame): void;
  /** Takes the head off the queue, as sent; or lets go of a packet that waited for its ACK. */
  done(packet?: Packet): void;
  /** Takes the head off the queue, and tells routing that it failed. */
  drop(reason?: DropReason): void;
  /** Drops a packet that the MAC holds. */
  drop(packet: Packet, reason?: DropReason): void;
}

/** What a package exports to add a protocol. `setup` is the script: it runs once on each mote. */
export type Protocol =
  | { readonly layer: 'application'; setup(mote: Mote, app: Application): void }
  | { readonly layer: 'routing'; setup(mote: Mote, routing: Routing): void }
  | { readonly layer: 'mac'; setup(mote: Mote, mac: Mac): void };
