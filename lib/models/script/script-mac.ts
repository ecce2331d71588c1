import type { Timer } from '../../kernel/kernel';
import type { OutputSheet } from '../../observe/outputs';
import { traceFrame, type Frame } from '../core/frame';
import type { Hop } from '../core/layers';
import { BROADCAST } from '../core/packet';
import type { Radio } from '../core/radio';
import type { Reception, Transmission } from '../core/transmission';
import { PROFILES, SYMBOLS } from '../link/ieee802154/profiles';
import { Mac, type MacGroup } from '../link/mac/mac';
import type { MacConfig } from '../link/mac/params';
import { refuse } from '../core/refuse';
import type * as api from './api';
import { copyOf } from './copy';
import { HeldPackets, isAtHopLimit } from './held-packets';
import { Instance, type Script } from './instance';
import { FRAME_OPTIONS, frameOptions, scriptRadio, warnOfUnknown, type RadioSwitch } from './script-radio';
import { applicationPacketIn, ScriptBody, ShownFrame, ShownPacket } from './shown';
import { byteCount, dropReason, neighbour } from './values';

const DATA_OPTIONS = ['ack', 'header', 'headerSize', 'to', 'packet', ...FRAME_OPTIONS];
const EMPTY_QUEUE = 'the queue is empty: see mac.head';

/** What a MAC needs to send a packet that it holds outside its queue. */
interface Taken {
  readonly hop: Hop;
  /** Set when it is first sent, so that a receiver can tell a repeat. */
  sequence?: number;
}

const showSignal = ({ rssi, snr, timestamp }: Reception): api.Signal => ({ rssi, snr, timestamp });

/** The queue and the accounts stay here; the script decides when to send and when a frame is finished. */
export class ScriptMac extends Mac {
  private readonly instance: Instance;
  private readonly mac: api.Mac;
  private readonly announcer: Timer;
  private readonly packets: HeldPackets;
  private readonly taken = new WeakMap<api.Packet, Taken>();
  private isAnnounced = false;
  /** By the script's own wish. A layer above may put the radio to sleep too, which does not keep it from sending. */
  private isAsleep = false;
  /** From `transmit` until the radio listens again. */
  private sending: Frame | undefined;
  /** The head's latest time on the air. */
  private lastTry: Transmission | undefined;
  /** Only within the handler: after it, the sender may have closed the packet's account. */
  private arriving: { readonly shown: api.Frame; readonly reception: Reception; isDelivered: boolean } | undefined;

  constructor(script: Script, radio: Radio, group: MacGroup, config: MacConfig) {
    super(radio, group, config, 'instant');
    this.instance = new Instance(script, this.mote, ['ready', 'sent', 'receive', 'overhear']);
    this.packets = new HeldPackets(this.instance, 'mac');
    this.instance.radio = scriptRadio([this.controlFromAbove], this.instance, this.createSwitch());
    this.mac = this.createMac();
    this.announcer = this.timer(() => {
      if (!this.queue.first || this.isAnnounced) return;
      this.isAnnounced = true;
      this.instance.fire('ready', new ShownFrame(this.queue.first));
    });
  }

  override start(): void {
    super.start();
    this.instance.start(this.mac);
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.sending = undefined;
    this.isAnnounced = this.isAsleep = false;
    super.stop(state);
    this.instance.stop(state);
    this.packets.stop(state);
  }

  override outputs(sheet: OutputSheet): void {
    super.outputs(sheet);
    this.instance.outputs(sheet);
  }

  /** By a timer, so that `ready` never runs in the middle of another handler. */
  protected serveQueue(): void {
    if (!this.isAnnounced && this.queue.length > 0 && this.mote.state === 'awake') this.announcer.start(0);
  }

  protected override onSent(transmission: Transmission): void {
    this.sending = undefined;
    const { frame, loss } = transmission;
    if (frame.type === 'data' && this.queue.isSending(frame)) this.lastTry = transmission;
    // This counts if the script holds the packet for sent, although no ACK came.
    else if (frame.type === 'data' && frame.wantsAck && loss)
      this.mote.network.ledger.noteLoss(frame.hop!.packet, this.mote.address, loss);
    this.instance.fire('sent', new ShownFrame(frame));
  }

  protected override onFrame(reception: Reception): void {
    const { frame } = reception;
    const arriving = (this.arriving = { shown: new ShownFrame(frame), reception, isDelivered: false });
    this.instance.fire('receive', arriving.shown, reception.rssi, showSignal(reception));
    this.arriving = undefined;
    if (frame.type === 'data' && frame.hop && !arriving.isDelivered)
      this.mote.network.ledger.noteLoss(frame.hop.packet, this.mote.address, 'discarded');
  }

  protected override onOverheard(reception: Reception): void {
    this.instance.fire('overhear', new ShownFrame(reception.frame), reception.rssi, showSignal(reception));
  }

  private get radioState(): api.Radio['state'] {
    if (this.sending) return 'sending';
    return this.isAsleep || this.radio.state === 'off' ? 'asleep' : 'listening';
  }

  private get head(): Frame {
    if (!this.queue.first) throw new Error(EMPTY_QUEUE);
    return this.queue.first;
  }

  private putOnAir(frame: Frame, options: api.TransmitOptions = {}): void {
    if (this.radioState !== 'listening')
      throw new Error(`the radio is ${this.radioState}, and must be listening to send`);
    this.transmit(frame, {
      turnaround: SYMBOLS.turnaround * this.radio.symbolTime,
      ...frameOptions(options, this.instance),
    });
    this.sending = frame;
  }

  private received(shown: api.Frame): NonNullable<ScriptMac['arriving']> {
    if (!this.arriving || this.arriving.shown !== shown)
      throw new Error("only the 'receive' handler can use its frame so");
    if (shown.type !== 'data') refuse("the frame's type", "'data'", shown.type);
    return this.arriving;
  }

  private leaveHead(): void {
    const { sending, queue } = this;
    if (!queue.first) throw new Error(EMPTY_QUEUE);
    if (sending?.type === 'data' && queue.isSending(sending))
      throw new Error("the frame is still being sent: wait for 'sent'");
    this.lastTry = undefined;
    this.isAnnounced = false;
  }

  /** Without a failure, the script holds that the head was sent. */
  private endHead(failure: api.DropReason | undefined): void {
    const { lastTry } = this;
    this.leaveHead();
    if (failure || !lastTry) this.confirm(dropReason(failure));
    else if (lastTry.frame.wantsAck && !lastTry.loss) this.confirm();
    else {
      const { frame, loss } = lastTry;
      if (frame.wantsAck && loss) this.mote.network.ledger.noteLoss(frame.hop!.packet, this.mote.address, loss);
      this.dequeue();
    }
    this.serveQueue();
  }

  private sendData({ packet, to, ack = false, header, headerSize = 0, ...options }: api.DataFrameOptions): void {
    const held = packet === undefined ? undefined : this.packets.use(packet);
    const plain = held ? this.frameOfTaken(this.taken.get(packet!)!) : this.head;
    const hop = plain.hop!;
    const addressed =
      to === undefined ? plain : this.frameFor({ ...hop, to: neighbour(to, this.mote.network) }, plain.sequence);
    const size = addressed.size + byteCount('the header size', headerSize);
    if (held && size > this.maxFrame) refuse("the frame's size", `at most the radio's ${this.maxFrame} bytes`, size);
    if (held && isAtHopLimit(held.packet)) throw new Error('that packet has made 255 hops: it goes round in a circle');
    const wantsAck = ack && addressed.to !== BROADCAST;
    this.putOnAir({ ...addressed, hop, size, wantsAck, body: new ScriptBody('data', copyOf(header)) }, options);
    if (to === 'broadcast') this.mote.network.ledger.noteLoss(hop.packet, this.mote.address, 'out-of-range');
    if (!held) return;
    if (held.isPassedOn && wantsAck) this.mote.statistics.retries++;
    held.isPassedOn = true;
    held.isKept = wantsAck;
  }

  private frameOfTaken(taken: Taken): Frame {
    return this.frameFor(taken.hop, (taken.sequence ??= this.takeSequenceNumber()));
  }

  private take(shown: api.Frame | undefined): api.Packet | undefined {
    const isHead = shown === undefined || (shown !== this.arriving?.shown && ShownFrame.shows(shown, this.queue.first));
    const arriving = isHead ? undefined : this.received(shown);
    const frame = arriving?.reception.frame ?? this.head;
    if (!applicationPacketIn(frame)) throw new Error("that frame holds no application's packet: see frame.packet");
    if (!arriving) {
      this.leaveHead();
      this.takeFirst();
      this.serveQueue();
      return this.hold(frame.hop!);
    }
    arriving.isDelivered = true;
    if (this.isDuplicate(frame)) return undefined;
    traceFrame(this.mote, 'receive', frame);
    const packet = this.copyFrom(arriving.reception);
    return this.hold({ packet, to: frame.hop!.to, via: this, headers: frame.hop!.headers });
  }

  private hold(hop: Hop): api.Packet {
    const shown = this.packets.add(hop.packet);
    this.taken.set(shown, { hop });
    return shown;
  }

  /** The fused packet has the next hop and the routing header of the first. */
  private fuse(list: readonly api.Packet[], size: number, data: unknown): api.Packet {
    const shown = this.packets.fuse(list, size, data);
    const held = this.packets.use(shown);
    if (held) this.taken.set(shown, { hop: { ...this.taken.get(list[0]!)!.hop, packet: held.packet } });
    return shown;
  }

  private createSwitch(): RadioSwitch {
    const { radio, instance } = this;
    const state = (): api.Radio['state'] => this.radioState;
    return {
      get state(): api.Radio['state'] {
        return state();
      },
      sleep: () => {
        if (this.sending) throw new Error("the radio is sending: wait for 'sent'");
        if (!instance.mayAct()) return;
        this.isAsleep = true;
        radio.sleep();
      },
      listen: () => {
        if (!instance.mayAct() || !this.isAsleep) return;
        this.isAsleep = false;
        radio.listen();
      },
    };
  }

  private createMac(): api.Mac {
    const { instance, packets, queue, mote } = this;
    return {
      on: (event, handler) => {
        instance.on(event, handler);
        if (event === 'overhear') this.radio.promiscuous = true;
      },
      radio: instance.radio!,
      get head(): api.Frame | undefined {
        return queue.first && new ShownFrame(queue.first);
      },
      get queueLength(): number {
        return queue.length;
      },
      // As a handler of `ready`, it is given the frame.
      transmit: (options = {}) => {
        const given = options instanceof ShownFrame ? {} : options;
        warnOfUnknown(given, DATA_OPTIONS, instance);
        if (instance.mayAct()) this.sendData(given);
      },
      take: (shown) => (instance.mayAct() ? this.take(shown) : undefined),
      keep: packets.keep,
      fuse: (list, size, data: unknown) => this.fuse(list, size, data),
      transmitControl: (type, to, size, data: unknown, options) => {
        if (!instance.mayAct()) return;
        if (typeof type !== 'string' || type === 'data' || type === 'ack')
          refuse('the type', "a name other than 'data' and 'ack'", type);
        warnOfUnknown(options, FRAME_OPTIONS, instance);
        const body = new ScriptBody(type, copyOf(data));
        const shownType = type === 'beacon' ? type : 'script';
        const frame = this.controlFrame(shownType, neighbour(to, mote.network), byteCount('the size', size), { body });
        this.putOnAir(frame, options);
      },
      acknowledge: (shown) => {
        const { from, sequence, hop } = this.received(shown).reception.frame;
        // Only a channel without collisions hands a frame to a radio that is sending.
        if (instance.mayAct() && !this.sending)
          this.putOnAir(this.controlFrame('ack', from, PROFILES.standard.ackSize, { sequence, hop }));
      },
      deliver: (shown) => {
        const arriving = this.received(shown);
        arriving.isDelivered = true;
        const { reception } = arriving;
        if (instance.mayAct() && reception.frame.hop && !this.isDuplicate(reception.frame)) this.passUp(reception);
      },
      done: (shown) => {
        if (shown instanceof ShownPacket) {
          const held = packets.use(shown);
          if (held) held.isKept = false;
        } else if (instance.mayAct()) this.endHead(undefined);
      },
      drop: (first: api.Packet | api.DropReason = 'discarded', reason?: api.DropReason) => {
        if (typeof first === 'object') return packets.drop(first, reason);
        dropReason(first);
        if (instance.mayAct()) this.endHead(first);
      },
    };
  }
}
