import { MAX_FRAME_BYTES } from '../../../codecs/ieee802154';
import { InputError } from '../../../kernel/errors';
import type { Ringer, Timer } from '../../../kernel/kernel';
import type { Random } from '../../../kernel/random';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Frame, Reception, Transmission } from '../../phy/frame';
import type { Radio } from '../../phy/radio';
import { traceFrame } from '../../phy/trace-frame';
import { linkParams, sleepsParam } from '../mac/link-layer';
import { Mac, type MacFactory, type MacGroup } from '../mac/mac';

/** The waits of IEEE 802.15.4, in symbols. */
const SYMBOLS = { backoffPeriod: 20, cca: 8, turnaround: 12, shortGap: 12, longGap: 40 } as const;
const MAX_SHORT_FRAME_BYTES = 18;
const ACK_BYTES = 5;
const NS2_OVERHEAD_BYTES = 7;

const COUNT = { quantity: 'count', min: '0' } as const;

const csmaParams = {
  acks: param.flag({
    label: 'Acknowledge',
    help: 'Unicast frames ask for an ACK, and are repeated if none comes.',
    default: true,
  }),
  retries: param.number({
    label: 'Retries',
    help: 'Repeats after a missing ACK (macMaxFrameRetries).',
    ...COUNT,
    default: '3',
    max: '7',
    when: { acks: ['true'] },
  }),
  ...linkParams('plain'),
  sleeps: sleepsParam,
  profile: param.choice({
    label: 'Profile',
    help: 'ns-2 has 7 bytes of header, passes a frame up only after its ACK and the gap, and never gives up on a busy channel.',
    choices: { standard: 'The standard', ns2: 'As in ns-2' },
    default: 'standard',
    advanced: true,
  }),
  minBe: param.number({
    label: 'First exponent',
    help: 'Of the backoff (macMinBE).',
    ...COUNT,
    default: '3',
    max: '8',
    advanced: true,
  }),
  maxBe: param.number({
    label: 'Largest exponent',
    help: 'Of the backoff (macMaxBE).',
    ...COUNT,
    default: '5',
    min: '3',
    max: '8',
    advanced: true,
  }),
  maxBackoffs: param.number({
    label: 'Backoffs',
    help: 'New tries after a busy channel (macMaxCSMABackoffs).',
    ...COUNT,
    default: '4',
    max: '5',
    advanced: true,
  }),
};

type CsmaConfig = Values<typeof csmaParams>;

/** `contending` covers a backoff and the channel check that ends it. */
type State = 'idle' | 'contending' | 'sending' | 'awaiting-ack' | 'spacing';

/** Unslotted CSMA-CA of IEEE 802.15.4. */
class CsmaMac extends Mac implements Ringer {
  private state: State = 'idle';
  private busyChecks = 0;
  private retries = 0;
  private readonly random: Random;
  private readonly checkTimer: Timer;
  private readonly ackTimer: Timer;
  private readonly gapTimer: Timer;

  constructor(
    radio: Radio,
    group: MacGroup,
    private readonly config: CsmaConfig,
  ) {
    super(radio, group, config, MAX_FRAME_BYTES);
    this.random = this.mote.random(`backoff ${this.mote.interfaces.length}`);
    this.checkTimer = this.mote.timer(group.owner, this);
    this.ackTimer = this.mote.timer(group.owner, this);
    this.gapTimer = this.mote.timer(group.owner, this);
  }

  ring(timer: Timer): void {
    if (timer === this.checkTimer) this.checkChannel();
    else if (timer === this.ackTimer) this.missAck();
    else this.rest();
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.state = 'idle';
    super.stop(state);
  }

  protected wantsAck({ to, packet }: Hop): boolean {
    return (packet.link?.acks ?? this.config.acks) && to !== BROADCAST;
  }

  protected override frameFor(hop: Hop, sequence: number): Frame {
    return super.frameFor(hop, sequence, this.config.profile === 'ns2' ? NS2_OVERHEAD_BYTES : undefined);
  }

  protected serveQueue(): void {
    if (this.state !== 'idle') return;
    if (!this.queue.first) return this.dozeIfIdle();
    this.retries = 0;
    this.contend();
  }

  protected onSent(transmission: Transmission): void {
    const { frame } = transmission;
    if (frame.type === 'ack') return this.dozeIfIdle();
    if (frame.wantsAck) {
      this.state = 'awaiting-ack';
      return this.ackTimer.start(this.symbols(SYMBOLS.backoffPeriod) + this.ackTime);
    }
    this.leaveGapAfter(frame, 0);
    this.finishUnconfirmed(transmission);
    this.dozeIfIdle();
  }

  protected onFrame(reception: Reception): void {
    const { frame } = reception;
    if (frame.type === 'ack') return this.takeAck(frame);
    if (frame.type !== 'data') return;
    if (frame.wantsAck) {
      this.acknowledge(frame);
      if (this.isRepeat(frame)) return;
    }
    const wait = this.config.profile === 'ns2' ? (frame.wantsAck ? this.ackTime : 0) + this.gapAfter(frame) : 0;
    this.passUp(reception, wait);
  }

  private symbols(count: number): number {
    return count * this.radio.symbolTime;
  }

  /** From the end of a frame to the end of its ACK. */
  private get ackTime(): number {
    return this.symbols(SYMBOLS.turnaround) + this.radio.airTime(ACK_BYTES);
  }

  private contend(): void {
    this.state = 'contending';
    this.busyChecks = 0;
    this.backOff();
  }

  private backOff(): void {
    const exponent = Math.min(this.config.minBe + this.busyChecks, this.config.maxBe);
    const wait = this.symbols(this.random.below(2 ** exponent) * SYMBOLS.backoffPeriod + SYMBOLS.cca);
    this.checkTimer.start(this.rouse() + wait);
  }

  private checkChannel(): void {
    if (this.radio.wasClearFor(this.symbols(SYMBOLS.cca))) {
      this.state = 'sending';
      this.radio.transmit(this.queue.first!, this.symbols(SYMBOLS.turnaround));
    } else if (++this.busyChecks <= this.config.maxBackoffs) this.backOff();
    else if (this.config.profile === 'ns2') this.contend();
    else this.giveUp('channel-busy');
  }

  private takeAck(ack: Frame): void {
    const frame = this.state === 'awaiting-ack' ? this.queue.first : undefined;
    if (frame?.sequence !== ack.sequence) return;
    traceFrame(this.mote, 'receive', ack);
    this.ackTimer.cancel();
    this.leaveGapAfter(frame, 0);
    this.finish(undefined);
    this.dozeIfIdle();
  }

  private missAck(): void {
    if (this.retries++ >= this.config.retries) return this.giveUp('no-ack');
    this.group.counts.retries++;
    this.contend();
  }

  private giveUp(reason: 'channel-busy' | 'no-ack'): void {
    this.finish(reason);
    this.rest();
  }

  private acknowledge(frame: Frame): void {
    // Only a channel without collisions hands a frame to a radio that is sending.
    if (this.radio.state !== 'listening') return;
    const { from, to, sequence, hop } = frame;
    const ack: Frame = {
      type: 'ack',
      from: to,
      to: from,
      size: ACK_BYTES,
      sequence,
      wantsAck: false,
      addresses: undefined,
      hop,
      body: undefined,
    };
    this.radio.transmit(ack, this.symbols(SYMBOLS.turnaround));
    // Otherwise forwarding this very packet would spend its first channel check on the mote's own ACK.
    if (this.state === 'idle' || this.state === 'spacing') this.leaveGapAfter(frame, this.ackTime);
  }

  private gapAfter({ size }: Frame): number {
    return this.symbols(size <= MAX_SHORT_FRAME_BYTES ? SYMBOLS.shortGap : SYMBOLS.longGap);
  }

  private leaveGapAfter(frame: Frame, wait: number): void {
    this.state = 'spacing';
    this.gapTimer.start(wait + this.gapAfter(frame));
  }

  private rest(): void {
    this.state = 'idle';
    this.serveQueue();
  }
}

export const csma = defineVariant({
  name: 'csma',
  label: '802.15.4 CSMA-CA',
  help: 'Unslotted CSMA-CA with acknowledgements and retries. The radio listens whenever it is not sending, unless set to sleep.',
  params: csmaParams,
  create(config): MacFactory {
    if (config.minBe > config.maxBe) throw new InputError(`minBe: ${config.minBe} is more than maxBe, ${config.maxBe}`);
    return (radio, group) => new CsmaMac(radio, group, config);
  },
});
