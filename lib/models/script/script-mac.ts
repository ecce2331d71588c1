import type { Timer } from '../../kernel/kernel';
import type { OutputSheet } from '../../observe/outputs';
import type { Frame } from '../core/frame';
import { BROADCAST } from '../core/packet';
import type { Radio } from '../core/radio';
import type { Reception, Transmission } from '../core/transmission';
import { PROFILES, SYMBOLS } from '../link/ieee802154/profiles';
import { Mac, type MacGroup } from '../link/mac/mac';
import type { MacConfig } from '../link/mac/params';
import { refuse } from '../core/refuse';
import type * as api from './api';
import { Instance, type Script } from './instance';
import { byteCount, copyOf, dropReason, neighbour, seconds, showNeighbour } from './values';

const EMPTY_QUEUE = 'the queue is empty: see mac.head';

/** Except for a beacon, a script's own type is kept out of the frame's, where another MAC would expect its own fields. */
class ScriptBody {
  constructor(
    readonly type: string,
    readonly data: unknown,
  ) {}
}

function showFrame({ type, from, to, size, sequence, wantsAck, body }: Frame): api.Frame {
  const own = body instanceof ScriptBody ? body : undefined;
  return { type: own?.type ?? type, from, to: showNeighbour(to), size, sequence, wantsAck, data: copyOf(own?.data) };
}

const showSignal = ({ rssi, snr, timestamp }: Reception): api.Signal => ({ rssi, snr, timestamp });

/** The queue and the accounts stay here; the script decides when to send and when a frame is finished. */
export class ScriptMac extends Mac {
  private readonly instance: Instance;
  private readonly mac: api.Mac;
  private readonly announcer: Timer;
  private isAnnounced = false;
  /** From `transmit` until the radio listens again. */
  private sending: Frame | undefined;
  /** The head's latest time on the air. */
  private lastTry: Transmission | undefined;
  /** Only within the handler: after it, the sender may have closed the packet's account. */
  private arriving: { readonly shown: api.Frame; readonly reception: Reception; isDelivered: boolean } | undefined;

  constructor(script: Script, radio: Radio, group: MacGroup, config: MacConfig) {
    super(radio, group, config, 'instant');
    this.instance = new Instance(script, this.mote, ['ready', 'sent', 'receive', 'overhear']);
    this.mac = this.createMac();
    this.announcer = this.timer(() => {
      if (!this.queue.first || this.isAnnounced) return;
      this.isAnnounced = true;
      this.instance.fire('ready', showFrame(this.queue.first));
    });
  }

  override start(): void {
    super.start();
    this.instance.start(this.mac);
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.sending = undefined;
    this.isAnnounced = false;
    super.stop(state);
    this.instance.stop(state);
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
    if (transmission.frame.type === 'data') this.lastTry = transmission;
    this.instance.fire('sent', showFrame(transmission.frame));
  }

  protected override onFrame(reception: Reception): void {
    const { frame } = reception;
    const arriving = (this.arriving = { shown: showFrame(frame), reception, isDelivered: false });
    this.instance.fire('receive', arriving.shown, reception.rssi, showSignal(reception));
    this.arriving = undefined;
    if (frame.type === 'data' && frame.hop && !arriving.isDelivered)
      this.mote.network.ledger.noteLoss(frame.hop.packet, this.mote.address, 'discarded');
  }

  protected override onOverheard(reception: Reception): void {
    this.instance.fire('overhear', showFrame(reception.frame), reception.rssi, showSignal(reception));
  }

  private get radioState(): api.Radio['state'] {
    if (this.sending) return 'sending';
    return this.radio.state === 'sleep' || this.radio.state === 'off' ? 'asleep' : 'listening';
  }

  private get head(): Frame {
    if (!this.queue.first) throw new Error(EMPTY_QUEUE);
    return this.queue.first;
  }

  private putOnAir(frame: Frame, { channel, power }: api.TransmitOptions = {}): void {
    if (this.radioState !== 'listening')
      throw new Error(`the radio is ${this.radioState}, and must be listening to send`);
    this.transmit(frame, { turnaround: SYMBOLS.turnaround * this.radio.symbolTime, channel, power });
    this.sending = frame;
  }

  private received(shown: api.Frame): NonNullable<ScriptMac['arriving']> {
    if (!this.arriving || this.arriving.shown !== shown)
      throw new Error("only the 'receive' handler can use its frame so");
    if (shown.type !== 'data') refuse("the frame's type", "'data'", shown.type);
    return this.arriving;
  }

  /** Without a failure, the script holds that the head was sent. */
  private endHead(failure: api.DropReason | undefined): void {
    const { lastTry } = this;
    if (!this.queue.first) throw new Error(EMPTY_QUEUE);
    if (this.sending?.type === 'data') throw new Error("the frame is still being sent: wait for 'sent'");
    this.lastTry = undefined;
    this.isAnnounced = false;
    if (failure || !lastTry) this.confirm(dropReason(failure));
    else if (lastTry.frame.wantsAck && !lastTry.loss) this.confirm();
    else {
      const { frame, loss } = lastTry;
      if (frame.wantsAck && loss) this.mote.network.ledger.noteLoss(frame.hop!.packet, this.mote.address, loss);
      this.dequeue();
    }
    this.serveQueue();
  }

  private createRadio(): api.Radio {
    const { radio, instance } = this;
    const state = (): api.Radio['state'] => this.radioState;
    return {
      get state(): api.Radio['state'] {
        return state();
      },
      get channel(): number {
        return radio.channel.number;
      },
      tune: (number) => radio.tune(number),
      isClear: (duration = SYMBOLS.cca * radio.symbolTime) => radio.wasClearFor(seconds('the duration', duration)),
      airTime: (size) => radio.airTime(byteCount('the size', size)),
      sleep(): void {
        if (state() === 'sending') throw new Error("the radio is sending: wait for 'sent'");
        if (instance.mayAct() && state() === 'listening') radio.sleep();
      },
      listen(): void {
        if (instance.mayAct() && state() === 'asleep') radio.listen();
      },
    };
  }

  private createMac(): api.Mac {
    const { instance, queue, mote } = this;
    return {
      on: (event, handler) => {
        instance.on(event, handler);
        if (event === 'overhear') this.radio.promiscuous = true;
      },
      radio: this.createRadio(),
      get head(): api.Frame | undefined {
        return queue.first && showFrame(queue.first);
      },
      get queueLength(): number {
        return queue.length;
      },
      transmit: ({ ack = false, header, headerSize = 0, ...options } = {}) => {
        if (!instance.mayAct()) return;
        const { head } = this;
        const size = head.size + byteCount('the header size', headerSize);
        const body = new ScriptBody('data', copyOf(header));
        this.putOnAir({ ...head, size, wantsAck: ack && head.to !== BROADCAST, body }, options);
      },
      transmitControl: (type, to, size, data: unknown, options) => {
        if (!instance.mayAct()) return;
        if (typeof type !== 'string' || type === 'data' || type === 'ack')
          refuse('the type', "a name other than 'data' and 'ack'", type);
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
      done: () => {
        if (instance.mayAct()) this.endHead(undefined);
      },
      drop: (reason = 'discarded') => {
        dropReason(reason);
        if (instance.mayAct()) this.endHead(reason);
      },
    };
  }
}
