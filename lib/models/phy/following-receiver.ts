import type { OutputSheet } from '../../observe/outputs';
import { frameQuality } from './bit-errors';
import {
  CLEAN,
  DESPITE_INTERFERENCE,
  isReceived,
  LOST_TO_INTERFERENCE,
  LOST_TO_NOISE,
  NO_VERDICT,
  NOT_LISTENING,
  OTHER_MODULATION,
  TOO_WEAK,
  type Followers,
} from './followers';
import type { Transmission } from './frame';
import type { Radio } from './radio';
import { Receiver } from './receiver';
import { IDLE } from './signal-sums';

/** One radio among the medium's `Followers`. It adds the address filter, and the reasons for losses. */
export class FollowingReceiver extends Receiver {
  constructor(
    radio: Radio,
    private readonly followers: Followers,
  ) {
    super(radio);
    followers.addSeat(this.seat, this.figures);
  }

  interrupt(): void {
    for (let lost; (lost = this.followers.abandonOne(this.seat));) this.note(lost, this.deafness());
    this.sums.setAttention(this.seat, IDLE);
  }

  quality(signal: number): number {
    return signal < this.figures.sensitivity ? 0 : frameQuality(this.figures.bitErrorRate(signal / this.figures.noise));
  }

  override outputs(sheet: OutputSheet): void {
    const { followers, sums, seat } = this;
    function show(label: string, verdict: number, absorbed = 0): void {
      const count = followers.countOf(seat, verdict) + absorbed;
      if (count > 0) sheet.value('radio', 'RX pkt breakdown', label, count);
    }
    show('Failed, non RX state', NOT_LISTENING, sums.missedAt(seat));
    show('Failed, below sensitivity', TOO_WEAK, sums.faintAt(seat));
    show('Failed, wrong modulation', OTHER_MODULATION);
    show('Received with NO interference', CLEAN);
    show('Received despite interference', DESPITE_INTERFERENCE);
    show('Failed with NO interference', LOST_TO_NOISE);
    show('Failed with interference', LOST_TO_INTERFERENCE);
  }

  protected override get ignoresSignalsAsleep(): boolean {
    return true;
  }

  protected override get faintBelow(): number {
    return this.figures.sensitivity;
  }

  protected override standBy(allowed: number): number {
    return allowed;
  }

  protected begin(transmission: Transmission, signal: number): void {
    const verdict = this.followers.begin(this.seat, transmission, signal);
    if (verdict === OTHER_MODULATION) this.note(transmission, 'other-network');
    else if (verdict === NOT_LISTENING && signal >= this.figures.sensitivity) this.note(transmission, this.deafness());
  }

  protected end(transmission: Transmission): boolean {
    const verdict = this.followers.end(this.seat, transmission);
    if (verdict === NO_VERDICT) return false;
    if (isReceived(verdict) && this.wants(transmission.frame)) return true;
    const failure = verdict === LOST_TO_NOISE ? 'bit-errors' : 'collision';
    this.note(transmission, isReceived(verdict) ? 'other-network' : failure);
    return false;
  }
}
