import type { Owner } from '../../../kernel/errors';
import { Fifo } from '../../../kernel/fifo';
import type { Timer } from '../../../kernel/kernel';
import { quoted } from '../../../scenario/read-params';
import type { ElementContext } from '../../../scenario/element';
import type { Values } from '../../../scenario/params';
import { packetBytes } from '../capture/frame-bytes';
import { Mac } from '../../link/mac/mac';
import type { Application } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { Datagram, type LinkAddress, type LinkRequest, type Packet, type PacketContent } from '../../core/packet';
import type { Frame } from '../../core/frame';
import { Camera } from '../../video/camera';
import { CameraMessage } from '../../video/messages';
import { commandCamera } from '../../video/relay-commands';
import { CommandReader, isCommandLine, linkAddressText, parseLinkAddress } from './command-line';
import type { Platform } from './profiles';
import type { relayParams } from './relay-params';

/** What all the motes of one `wsn-mote-relay` share. */
export interface RelayGroup {
  readonly config: Values<typeof relayParams>;
  readonly platform: Platform;
  readonly defaultHop: LinkAddress;
  readonly counts: { relayed: number; dropped: number; failed: number };
  print(mote: Mote, text: string): void;
}

interface Job {
  readonly packet: Packet;
  /** The id of the packet that brought it. */
  readonly cause: number;
  fromExtended: boolean;
}

/** Seconds from a packet's arrival at an idle relay to its handing over to the MAC. */
export function serviceTime({ config, platform }: RelayGroup, bytes: number, from64: boolean, to64: boolean): number {
  const stage = (fixed: number | undefined, perByte: number | undefined, extended: boolean): number => {
    const usual = platform.transferTime(0, extended);
    return (
      (fixed ?? usual) + (perByte === undefined ? platform.transferTime(bytes, extended) - usual : perByte * bytes)
    );
  };
  const processing = config.processTime + config.processPerByte * bytes;
  return (
    stage(config.readTime, config.readPerByte, from64) + processing + stage(config.sendTime, config.sendPerByte, to64)
  );
}

/** One server with a queue: it sends on whatever reaches its mote, and is busy until the MAC has done with it. */
export class MoteRelay implements Application {
  readonly owner: Owner;
  readonly serial = this.commandReader();

  private nextHop: LinkAddress;
  private acks: boolean | undefined;
  private extendedSource: boolean | undefined;
  private state: 'idle' | 'serving' | 'sending' = 'idle';
  /** The first is the one being served, until it goes to the MAC. */
  private readonly jobs = new Fifo<Job>();
  private newest: Job | undefined;
  private readonly timer: Timer;

  constructor(
    readonly mote: Mote,
    private readonly group: RelayGroup,
    private readonly context: ElementContext,
  ) {
    this.nextHop = group.defaultHop;
    this.timer = mote.timer(context.owner, () => this.handOver());
    this.owner = context.owner;
  }

  get link(): LinkRequest {
    return { to: this.nextHop, acks: this.acks, extendedSource: this.extendedSource };
  }

  /** Once the mote has its interfaces. */
  watchRadios(): void {
    for (const via of this.mote.interfaces)
      if (via instanceof Mac) this.context.connect(via.receptions, ({ frame }) => this.noteSource(frame));
  }

  start(): void {
    if (this.state !== 'sending') this.serve();
  }

  stop(state: 'asleep' | 'dead'): void {
    if (state === 'dead') for (const { packet } of this.jobs.drain()) this.mote.drop(packet, 'dead');
  }

  private commandReader(): CommandReader {
    const print = (text: string): void => this.group.print(this.mote, text);
    return new CommandReader((command) => print(this.execute(command)), print);
  }

  /** Returns what the console says. */
  private execute(command: string): string {
    const { platform, defaultHop } = this.group;
    const value = command.slice(1);
    if (command.startsWith('D')) {
      const address = parseLinkAddress(value);
      this.nextHop = (typeof address === 'number' || platform.hasExtendedAddresses ? address : undefined) ?? defaultHop;
      return `Set dest MAC addr to ${linkAddressText(this.nextHop)}`;
    }
    if (/^R\d{1,16}$/.test(command)) {
      this.acks = Number(value) !== 0;
      return `MAC ack ${this.acks ? 'on' : 'off'}`;
    }
    if (/^Y\d{1,16}$/.test(command) && platform.hasExtendedAddresses) {
      this.extendedSource = Number(value) === 0;
      return `Short address ${this.extendedSource ? 'off' : 'on'}`;
    }
    const camera = this.mote.findApplication(Camera);
    return (camera && commandCamera(camera, command)) ?? `Skipped the command ${quoted(command)}`;
  }

  receive(arrived: Packet): void {
    const { mote, group } = this;
    if (arrived.body instanceof CameraMessage) return;
    const bytes = packetBytes(arrived);
    if (isCommandLine(bytes)) return this.commandReader().push(bytes);
    const body = arrived.body instanceof Datagram ? arrived.body : new Datagram(bytes, bytes);
    const isTooLarge = bytes.length > group.platform.maxPayload;
    const isFull = this.jobs.length + Number(this.state === 'sending') > group.config.queue;
    // The onward packet is opened now, so that the account shows it while it waits, or as lost.
    const content: PacketContent = {
      flow: arrived.flow,
      kind: 'data',
      destination: mote.network.resolve(this.nextHop),
      size: bytes.length,
      body,
      link: isTooLarge || isFull ? this.link : { ...this.link, done: (failure) => this.finish(failure !== undefined) },
    };
    const packet = mote.network.ledger.open(mote.address, content, mote.statistics);
    mote.counts.sent++;
    if (isTooLarge || isFull) {
      group.counts.dropped++;
      return mote.drop(packet, isTooLarge ? 'too-large' : 'queue-full');
    }
    this.jobs.push((this.newest = { packet, cause: arrived.id, fromExtended: false }));
    if (this.state === 'idle') this.serve();
  }

  /** A packet does not tell how its frame was addressed. The frame follows in the same instant. */
  private noteSource({ hop, addresses }: Frame): void {
    const job = this.newest;
    if (!job || job.fromExtended || job.cause !== hop?.packet.id || typeof addresses?.source !== 'bigint') return;
    job.fromExtended = true;
    if (this.state === 'serving' && this.jobs.first === job) this.serve();
  }

  private serve(): void {
    const job = this.jobs.first;
    this.state = job ? 'serving' : 'idle';
    if (!job) return;
    const { size, link } = job.packet;
    this.timer.start(serviceTime(this.group, size, job.fromExtended, typeof link!.to === 'bigint'));
  }

  private handOver(): void {
    this.state = 'sending';
    this.mote.router!.send(this.jobs.shift()!.packet);
  }

  private finish(failed: boolean): void {
    this.group.counts[failed ? 'failed' : 'relayed']++;
    this.state = 'idle';
    if (this.mote.state === 'awake') this.serve();
  }
}
