import { InputError } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import type { Random } from '../../../kernel/random';
import { defineVariant } from '../../../scenario/element';
import { headerBytes } from '../../core/headers';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Frame, Reception, Transmission } from '../../phy/frame';
import type { Radio } from '../../phy/radio';
import { traceFrame } from '../../phy/trace-frame';
import { Mac, type MacFactory, type MacGroup } from '../mac/mac';
import { Backoff } from './backoff';
import { dcfParams, type DcfConfig } from './dcf-params';

const BYTES = { rts: 20, cts: 14, ack: 14, dataOverhead: 34 } as const;
/** An answer may be this late: the way there and back. */
const GRACE = 4e-6;

/** Of the mote's own frame. `cleared` is the gap between the CTS and the data. */
type State = 'idle' | 'contending' | 'awaiting-cts' | 'cleared' | 'awaiting-ack' | 'broadcasting';

/** The distributed coordination function of IEEE 802.11, as ns-2 has it. */
class DcfMac extends Mac {
  private state: State = 'idle';
  private window: number;
  private shortFailures = 0;
  private longFailures = 0;
  /** The CTS or ACK that goes out after SIFS. */
  private answer: Frame | undefined = undefined;
  /** After a CTS, the mote is kept for the data until then. */
  private promisedUntil = -Infinity;

  private readonly backoff: Backoff;
  private readonly random: Random;
  /** `step` ends the present state. */
  private readonly timers: Record<'step' | 'answer', Timer>;
  /** From the end of a frame to the end of its CTS or ACK. */
  private readonly answerTime: number;

  constructor(
    radio: Radio,
    group: MacGroup,
    private readonly config: DcfConfig,
  ) {
    super(radio, group, config, Infinity);
    const { slot, sifs, basicRate } = config;
    const difs = sifs + 2 * slot;
    this.window = config.minWindow;
    this.answerTime = sifs + radio.airTime(BYTES.ack, basicRate);
    this.backoff = radio.watch = new Backoff(this.mote.kernel, slot, difs, this.answerTime + difs);
    this.random = this.mote.random(`backoff ${this.mote.interfaces.length}`);
    this.timers = {
      step: this.mote.timer(group.owner, () => this.step()),
      answer: this.mote.timer(group.owner, () => this.sendAnswer()),
    };
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.answer = undefined;
    this.reset();
    super.stop(state);
  }

  protected wantsAck({ to }: Hop): boolean {
    return to !== BROADCAST;
  }

  protected override frameFor(hop: Hop, sequence: number): Frame {
    const wantsAck = this.wantsAck(hop);
    const size = BYTES.dataOverhead + headerBytes(hop.headers) + hop.packet.size;
    const wifi = wantsAck
      ? { reservation: this.answerTime, bitRate: this.radio.spec.bitRate }
      : { reservation: 0, bitRate: this.config.basicRate };
    return {
      type: 'data',
      from: this.mote.address,
      to: hop.to,
      size,
      sequence,
      wantsAck,
      addresses: undefined,
      hop,
      wifi,
    };
  }

  protected serveQueue(): void {
    if (this.state !== 'idle' || !this.queue.first) return;
    if (!this.backoff.isCounting) this.drawBackoff();
    this.awaitBackoff();
  }

  protected onSent(transmission: Transmission): void {
    const { type, wantsAck } = transmission.frame;
    if (type === 'rts' || wantsAck) return this.timers.step.start(this.answerTime + GRACE);
    if (type !== 'data') return;
    this.reset();
    this.drawBackoff();
    this.finishUnconfirmed(transmission);
    this.serveQueue();
  }

  protected onFrame(reception: Reception): void {
    const { frame } = reception;
    if (frame.type === 'data') return this.takeData(reception);
    if (frame.type === 'rts') return this.takeRts(frame);
    if (this.state !== (frame.type === 'cts' ? 'awaiting-cts' : 'awaiting-ack'))
      return traceFrame(this.mote, 'drop', frame, 'state');
    traceFrame(this.mote, 'receive', frame);
    if (frame.type === 'ack') return this.conclude(undefined);
    this.shortFailures = 0;
    this.state = 'cleared';
    this.timers.step.start(this.config.sifs);
  }

  private get canAnswer(): boolean {
    return (this.state === 'idle' || this.state === 'contending') && !this.answer && this.radio.state === 'listening';
  }

  private needsRts({ wantsAck, size }: Frame): boolean {
    return wantsAck && size >= this.config.rtsThreshold;
  }

  private drawBackoff(): void {
    this.backoff.start(this.random.below(this.window));
  }

  private awaitBackoff(): void {
    this.state = 'contending';
    this.timers.step.startAt(this.backoff.deadline);
  }

  private step(): void {
    const frame = this.queue.first!;
    if (this.state === 'contending') {
      // The timer is not moved with each frame on the air; it finds out here that the count was frozen.
      if (this.backoff.isCounting) this.awaitBackoff();
      else if (!this.canAnswer) this.tryAgain();
      else if (this.needsRts(frame)) this.sendRts(frame);
      else this.sendData(frame);
    } else if (this.state !== 'cleared') this.missAnswer(frame);
    else if (this.backoff.isMediumIdle) this.sendData(frame);
    else this.tryAgain();
  }

  private sendRts(data: Frame): void {
    const reservation = 2 * this.answerTime + this.config.sifs + this.radio.airTime(data.size);
    this.state = 'awaiting-cts';
    this.radio.transmitAtOnce(this.control('rts', data.to, data, reservation));
  }

  private sendData(frame: Frame): void {
    this.state = frame.wantsAck ? 'awaiting-ack' : 'broadcasting';
    this.radio.transmitAtOnce(frame);
  }

  private missAnswer(frame: Frame): void {
    const isSpent =
      this.state === 'awaiting-ack' && this.needsRts(frame)
        ? ++this.longFailures >= this.config.longAttempts
        : ++this.shortFailures >= this.config.shortAttempts;
    if (isSpent) return this.conclude('no-ack');
    this.group.counts.retries++;
    this.tryAgain();
  }

  private tryAgain(): void {
    this.window = Math.min(2 * this.window + 1, this.config.maxWindow);
    this.drawBackoff();
    this.awaitBackoff();
  }

  private conclude(failure: 'no-ack' | undefined): void {
    this.reset();
    if (!failure) this.drawBackoff();
    this.finish(failure);
    this.serveQueue();
  }

  private reset(): void {
    this.timers.step.cancel();
    this.state = 'idle';
    this.window = this.config.minWindow;
    this.shortFailures = this.longFailures = 0;
  }

  private takeRts(rts: Frame): void {
    if (!this.canAnswer || this.mote.kernel.now < this.promisedUntil) return traceFrame(this.mote, 'drop', rts, 'busy');
    traceFrame(this.mote, 'receive', rts);
    this.answerWith(this.control('cts', rts.from, rts, rts.wifi!.reservation - this.answerTime));
  }

  private takeData(reception: Reception): void {
    const { frame } = reception;
    if (frame.wantsAck) {
      if (!this.canAnswer) return traceFrame(this.mote, 'drop', frame, 'busy');
      this.answerWith(this.control('ack', frame.from, frame, 0));
      if (this.isRepeat(frame)) return;
    }
    this.passUp(reception);
  }

  private answerWith(frame: Frame): void {
    this.answer = frame;
    this.timers.answer.start(this.config.sifs);
  }

  private sendAnswer(): void {
    const frame = this.answer!;
    this.answer = undefined;
    if (frame.type === 'cts') {
      if (!this.backoff.isMediumIdle) return traceFrame(this.mote, 'drop', frame, 'busy');
      // The CTS itself and the reservation, less the ACK: the end of the data.
      this.promisedUntil = this.mote.kernel.now + frame.wifi!.reservation - this.config.sifs + GRACE;
      this.backoff.busyUntil(this.promisedUntil);
    }
    this.radio.transmitAtOnce(frame);
  }

  private control(type: 'rts' | 'cts' | 'ack', to: number, { sequence, hop }: Frame, reservation: number): Frame {
    const wifi = { reservation, bitRate: this.config.basicRate };
    return {
      type,
      from: this.mote.address,
      to,
      size: BYTES[type],
      sequence,
      wantsAck: false,
      addresses: undefined,
      hop,
      wifi,
    };
  }
}

export const dcf = defineVariant({
  name: 'dcf',
  label: '802.11 DCF',
  help: 'Carrier sense with RTS, CTS and acknowledgements. The defaults are those of ns-2, with its ARP and priority queue.',
  params: dcfParams,
  create(config): MacFactory {
    if (config.minWindow > config.maxWindow)
      throw new InputError(`minWindow: ${config.minWindow} is more than maxWindow, ${config.maxWindow}`);
    return (radio, group) => new DcfMac(radio, group, config);
  },
});
