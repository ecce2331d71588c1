import type { Timer } from '../../kernel/kernel';
import type { OutputSheet } from '../../observe/outputs';
import type { LinkConfig } from '../link/mac/link-layer';
import { Mac, type MacGroup } from '../link/mac/mac';
import { BROADCAST } from '../core/packet';
import { toDbm } from '../phy/bit-errors';
import type { Frame, Reception, Transmission } from '../phy/frame';
import type { Radio } from '../phy/radio';
import type * as api from './api';
import { Instance, type Script } from './instance';
import { byteCount, copyOf, dropReason, neighbour, refuse, seconds, showNeighbour } from './values';

const TURNAROUND_SYMBOLS = 12;
const CHECK_SYMBOLS = 8;
const ACK_BYTES = 5;
const EMPTY_QUEUE = 'the queue is empty: see mac.head';

/** Except for a beacon, a script's own type is kept out of `type`, where another MAC would expect its own fields. */
interface ScriptFrame extends Frame {
  readonly script?: { readonly type: string; readonly data: unknown };
}

function showFrame({ type, from, to, size, sequence, wantsAck, script }: ScriptFrame): api.Frame {
  return {
    type: script?.type ?? type,
    from,
    to: showNeighbour(to),
    size,
    sequence,
    wantsAck,
    data: copyOf(script?.data),
  };
}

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

  constructor(script: Script, radio: Radio, group: MacGroup, link: LinkConfig) {
    super(radio, group, link, Infinity);
    this.instance = new Instance(script, this.mote, ['ready', 'sent', 'receive', 'overhear']);
    this.mac = this.createMac();
    this.announcer = this.mote.timer(group.owner, () => {
      if (!this.queue.first || this.isAnnounced) return;
      this.isAnnounced = true;
      this.instance.fire('ready', showFrame(this.queue.first));
    });
    script.context.connect(radio.received, ({ frame, signal }) => {
      if (!radio.isAddressed(frame)) this.instance.fire('overhear', showFrame(frame), toDbm(signal));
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

  protected wantsAck(): boolean {
    return false;
  }

  protected onSent(transmission: Transmission): void {
    this.sending = undefined;
    if (transmission.frame.type === 'data') this.lastTry = transmission;
    this.instance.fire('sent', showFrame(transmission.frame));
  }

  protected onFrame(reception: Reception): void {
    const { frame, signal } = reception;
    const arriving = (this.arriving = { shown: showFrame(frame), reception, isDelivered: false });
    this.instance.fire('receive', arriving.shown, toDbm(signal));
    this.arriving = undefined;
    if (frame.type === 'data' && frame.hop && !arriving.isDelivered)
      this.mote.network.ledger.anticipate(frame.hop.packet, this.mote.address, 'discarded');
  }

  private get radioState(): api.Radio['state'] {
    if (this.sending) return 'sending';
    return this.radio.state === 'asleep' || this.radio.state === 'dead' ? 'asleep' : 'listening';
  }

  private get head(): Frame {
    if (!this.queue.first) throw new Error(EMPTY_QUEUE);
    return this.queue.first;
  }

  private putOnAir(frame: ScriptFrame): void {
    if (this.radioState !== 'listening')
      throw new Error(`the radio is ${this.radioState}, and must be listening to send`);
    this.sending = frame;
    this.radio.transmit(frame, TURNAROUND_SYMBOLS * this.radio.symbolTime);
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
    if (failure || !lastTry) this.finish(dropReason(failure));
    else if (lastTry.frame.wantsAck && !lastTry.loss) this.finish(undefined);
    else this.finishUnconfirmed(lastTry);
    this.serveQueue();
  }

  private createRadio(): api.Radio {
    const { radio, instance } = this;
    const state = (): api.Radio['state'] => this.radioState;
    return {
      get state(): api.Radio['state'] {
        return state();
      },
      isClear: (duration = CHECK_SYMBOLS * radio.symbolTime) => radio.wasClearFor(seconds('the duration', duration)),
      airTime: (size) => radio.airTime(byteCount('the size', size)),
      sleep(): void {
        if (state() === 'sending') throw new Error("the radio is sending: wait for 'sent'");
        if (instance.mayAct() && state() === 'listening') radio.deafen('asleep', 'sleep', radio.spec.sleepDraw);
      },
      listen(): void {
        if (instance.mayAct() && state() === 'asleep') radio.listen();
      },
    };
  }

  private createMac(): api.Mac {
    const { instance, queue, mote } = this;
    const bare = { from: mote.address, sequence: 0, wantsAck: false, addresses: undefined, hop: undefined };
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
      transmit: ({ ack = false, header, headerSize = 0 } = {}) => {
        if (!instance.mayAct()) return;
        const { head } = this;
        const size = head.size + byteCount('the header size', headerSize);
        this.putOnAir({
          ...head,
          size,
          wantsAck: ack && head.to !== BROADCAST,
          script: { type: 'data', data: copyOf(header) },
        });
      },
      transmitControl: (type, to, size, data: unknown) => {
        if (!instance.mayAct()) return;
        if (typeof type !== 'string' || type === 'data' || type === 'ack')
          refuse('the type', "a name other than 'data' and 'ack'", type);
        const script = { type, data: copyOf(data) };
        this.putOnAir({
          ...bare,
          type: type === 'beacon' ? type : 'script',
          to: neighbour(to, mote.network),
          size: byteCount('the size', size),
          script,
        });
      },
      acknowledge: (shown) => {
        const { from, sequence, hop } = this.received(shown).reception.frame;
        // Only a channel without collisions hands a frame to a radio that is sending.
        if (instance.mayAct() && !this.sending)
          this.putOnAir({ ...bare, type: 'ack', to: from, size: ACK_BYTES, sequence, hop });
      },
      deliver: (shown) => {
        const arriving = this.received(shown);
        arriving.isDelivered = true;
        const { reception } = arriving;
        if (instance.mayAct() && reception.frame.hop && !this.isRepeat(reception.frame)) this.passUp(reception);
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
