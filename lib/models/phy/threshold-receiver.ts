import type { DropReason } from '../../observe/drop-reasons';
import type { Transmission } from './frame';
import type { Radio } from './radio';
import { Receiver } from './receiver';
import { traceFrame } from './trace-frame';

/**
 * Reception as in ns-2: no noise and no bit errors. The first signal occupies the receiver, even one too weak to
 * decode, and survives only those that are weaker by the capture ratio.
 */
export class ThresholdReceiver extends Receiver {
  private readonly sensitivity = this.figures.sensitivity;
  private readonly captureRatio: number;
  private held: Transmission | undefined = undefined;
  private heldSignal = 0;
  private intact = false;

  constructor(radio: Radio) {
    super(radio);
    this.captureRatio = 10 ** (radio.spec.capture / 10);
  }

  interrupt(): void {
    if (this.held && this.intact) this.note(this.held, this.deafness());
    this.intact = false;
  }

  quality(signal: number): number {
    return signal < this.sensitivity ? 0 : 1;
  }

  protected begin(transmission: Transmission, signal: number): void {
    const { held } = this;
    const decodable = signal >= this.sensitivity;
    const listening = this.radio.state === 'listening';
    if (held === undefined) {
      this.held = transmission;
      this.heldSignal = signal;
      this.intact = decodable && listening;
      if (decodable && !listening) this.note(transmission, this.deafness());
      return;
    }
    if (decodable) this.lose(transmission, listening ? 'collision' : this.deafness());
    if (this.heldSignal >= signal * this.captureRatio) return;
    if (this.intact) this.lose(held, 'collision');
    this.intact = false;
    if (transmission.due <= held.due) return;
    this.held = transmission;
    this.heldSignal = signal;
  }

  protected end(transmission: Transmission): boolean {
    if (this.held !== transmission) return false;
    this.held = undefined;
    if (!this.intact) return false;
    const { radio } = this;
    if (this.wants(transmission.frame) && transmission.sender.spec.bitRate === radio.spec.bitRate) return true;
    this.note(transmission, 'other-network');
    return false;
  }

  private lose(transmission: Transmission, reason: DropReason): void {
    const { radio } = this;
    this.note(transmission, reason);
    if (reason === 'collision' && radio.isAddressed(transmission.frame))
      traceFrame(radio.mote, 'drop', transmission.frame, reason);
  }
}
