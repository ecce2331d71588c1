import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { createFrame, traceFrame, type Frame } from '../../core/frame';
import { headerBytes } from '../../core/headers';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Mode, Reception, Transmission } from '../../core/transmission';
import type { Radio } from '../../core/radio';
import { Mac, type MacFactory, type MacGroup } from '../mac/mac';
import { Backoff } from './backoff';
import { dcfParams, type DcfConfig } from './dcf-params';

export const IEEE_80211 = '802.11';

const BYTES = { rts: 20, cts: 14, ack: 14, dataOverhead: 34 } as const;
/** An answer may be this late, as in ns-2: the propagation there and back. */
const ROUND_TRIP = 4e-6;

/** Of the mote's own frame. `cleared` is the SIFS between the CTS and the data. */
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
  private dataDueBy = -Infinity;

  private readonly backoff: Backoff;
  /** Ends the present state. */
  private readonly stateTimer = this.timer(() => this.endState());
  private readonly answerTimer = this.timer(() => this.sendAnswer());
  /** That of RTS, CTS, ACK and broadcasts. */
  private readonly basicMode: Mode;
  /** From the end of a frame to the end of its CTS or ACK. */
  private readonly answerTime: number;
  private readonly eifs: number;

  constructor(
    radio: Radio,
    group: MacGroup,
    private readonly config: DcfConfig,
  ) {
    super(radio, group, config, 'instant');
    const { slot, sifs, basicRate } = config;
    const difs = sifs + 2 * slot;
    this.window = config.minWindow;
    this.basicMode = basicRate === radio.mode.bitRate ? radio.mode : { ...radio.mode, announcedRate: basicRate };
    this.answerTime = sifs + radio.airTime(BYTES.ack, this.basicMode);
    this.eifs = this.answerTime + difs;
    this.backoff = new Backoff(this.mote.kernel, slot, difs);
    // The NAV is set from frames for others.
    radio.promiscuous = true;
  }

  onChannelBusy(until: number): void {
    this.backoff.busyUntil(until);
  }

  onReceiveError(): void {
    this.backoff.busyUntil(this.mote.kernel.now + this.eifs);
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.answer = undefined;
    this.reset();
    super.stop(state);
  }

  protected override wantsAck({ to }: Hop): boolean {
    return to !== BROADCAST;
  }

  protected override frameFor(hop: Hop, sequence: number): Frame {
    const wantsAck = this.wantsAck(hop);
    const size = BYTES.dataOverhead + headerBytes(hop.headers) + hop.packet.size;
    const duration = wantsAck ? this.answerTime : 0;
    return createFrame({ type: 'data', from: this.mote.address, to: hop.to, size, sequence, wantsAck, duration, hop });
  }

  protected serveQueue(): void {
    if (this.state !== 'idle' || !this.queue.first) return;
    if (!this.backoff.isCounting) this.drawBackoff();
    this.awaitBackoff();
  }

  protected override onSent({ frame: { type, wantsAck } }: Transmission): void {
    if (type === 'rts' || wantsAck) return this.stateTimer.start(this.answerTime + ROUND_TRIP);
    if (type !== 'data') return;
    this.reset();
    this.drawBackoff();
    this.dequeue();
    this.serveQueue();
  }

  protected override onFrame(reception: Reception): void {
    const { frame } = reception;
    // A frame that was too weak for the CCA is still followed by DIFS.
    if (frame.to === BROADCAST) this.backoff.busyUntil(this.mote.kernel.now);
    if (frame.type === 'data') return this.takeData(reception);
    if (frame.type === 'rts') return this.takeRts(frame);
    if (this.state !== (frame.type === 'cts' ? 'awaiting-cts' : 'awaiting-ack'))
      return traceFrame(this.mote, 'drop', frame, 'state');
    traceFrame(this.mote, 'receive', frame);
    if (frame.type === 'ack') return this.conclude(undefined);
    this.shortFailures = 0;
    this.state = 'cleared';
    this.stateTimer.start(this.config.sifs);
  }

  /** Virtual carrier sense: sets the NAV. */
  protected override onOverheard({ frame }: Reception): void {
    this.backoff.busyUntil(this.mote.kernel.now + frame.duration);
  }

  private get canAnswer(): boolean {
    return (this.state === 'idle' || this.state === 'contending') && !this.answer && this.radio.state === 'rx';
  }

  private needsRts({ wantsAck, size }: Frame): boolean {
    return wantsAck && size >= this.config.rtsThreshold;
  }

  private drawBackoff(): void {
    this.backoff.start(this.random.below(this.window));
  }

  private awaitBackoff(): void {
    this.state = 'contending';
    this.stateTimer.startAt(this.backoff.deadline);
  }

  private endState(): void {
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
    const duration = 2 * this.answerTime + this.config.sifs + this.radio.airTime(data.size);
    this.state = 'awaiting-cts';
    this.sendNow(this.control('rts', data.to, data, duration));
  }

  private sendData(frame: Frame): void {
    this.state = frame.wantsAck ? 'awaiting-ack' : 'broadcasting';
    this.sendNow(frame);
  }

  private missAnswer(frame: Frame): void {
    const isSpent =
      this.state === 'awaiting-ack' && this.needsRts(frame)
        ? ++this.longFailures >= this.config.longAttempts
        : ++this.shortFailures >= this.config.shortAttempts;
    if (isSpent) return this.conclude('no-ack');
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
    this.confirm(failure);
    this.serveQueue();
  }

  private reset(): void {
    this.stateTimer.cancel();
    this.state = 'idle';
    this.window = this.config.minWindow;
    this.shortFailures = this.longFailures = 0;
  }

  private takeRts(rts: Frame): void {
    if (!this.canAnswer || this.mote.kernel.now < this.dataDueBy) return traceFrame(this.mote, 'drop', rts, 'busy');
    traceFrame(this.mote, 'receive', rts);
    this.answerWith(this.control('cts', rts.from, rts, rts.duration - this.answerTime));
  }

  private takeData(reception: Reception): void {
    const { frame } = reception;
    if (frame.wantsAck) {
      if (!this.canAnswer) return traceFrame(this.mote, 'drop', frame, 'busy');
      this.answerWith(this.control('ack', frame.from, frame, 0));
      if (this.isDuplicate(frame)) return;
    }
    this.passUp(reception);
  }

  private answerWith(frame: Frame): void {
    this.answer = frame;
    this.answerTimer.start(this.config.sifs);
  }

  private sendAnswer(): void {
    const frame = this.answer!;
    this.answer = undefined;
    if (frame.type === 'cts') {
      if (!this.backoff.isMediumIdle) return traceFrame(this.mote, 'drop', frame, 'busy');
      // The CTS itself and its duration, less the ACK: the end of the data.
      this.dataDueBy = this.mote.kernel.now + frame.duration - this.config.sifs + ROUND_TRIP;
      this.backoff.busyUntil(this.dataDueBy);
    }
    this.sendNow(frame);
  }

  private sendNow(frame: Frame): void {
    const mode = frame.wantsAck ? this.radio.mode : this.basicMode;
    this.transmit(frame, { mode, atOnce: true });
    this.backoff.busyUntil(this.mote.kernel.timeAfter(this.radio.airTime(frame.size, mode)));
  }

  private control(type: 'rts' | 'cts' | 'ack', to: number, { sequence, hop }: Frame, duration: number): Frame {
    return this.controlFrame(type, to, BYTES[type], { sequence, hop, duration });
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
