import { traceFrame } from '../../core/frame';
import { BROADCAST } from '../../core/packet';
import type { Signal } from '../medium/endpoint';
import type { LockedFrame, ReceiverState, ReceptionModel } from './reception-model';

/**
 * Reception as in ns-2, with no noise and no bit errors. The first signal occupies the receiver, even one too weak to
 * decode, and survives only those that are weaker by the capture ratio. A signal of another mode only interferes.
 */
export class ThresholdReception implements ReceptionModel {
  private occupying: Signal | undefined = undefined;

  constructor(private readonly receiver: ReceiverState) {}

  lockOn(signal: Signal, candidate: LockedFrame | undefined): boolean {
    const { receiver, occupying } = this;
    const isOwnMode = receiver.modeFor(signal) !== undefined;
    if (occupying === undefined) {
      this.occupying = isOwnMode ? signal : undefined;
      if (candidate && receiver.detector.signals > 0 && this.isDrowned(signal)) candidate.destroy();
      return candidate !== undefined;
    }
    if (candidate) this.traceCollision(candidate);
    if (this.survives(occupying, signal)) return false;
    const [frame] = receiver.locked;
    if (frame) {
      this.traceCollision(frame);
      receiver.abandon(frame);
    }
    if (isOwnMode && signal.transmission.end > occupying.transmission.end) this.occupying = signal;
    return false;
  }

  signalEnds(signal: Signal): void {
    if (signal === this.occupying) this.occupying = undefined;
  }

  restart(): void {
    this.occupying = this.receiver.signals
      .filter((signal) => this.receiver.modeFor(signal))
      .toSorted((a, b) => b.transmission.end - a.transmission.end)[0];
  }

  private survives(wanted: Signal, other: Signal): boolean {
    return wanted.power >= this.receiver.inBand(other) * this.receiver.settings.captureRatio;
  }

  private isDrowned(wanted: Signal): boolean {
    return this.receiver.signals.some((other) => !this.receiver.modeFor(other) && !this.survives(wanted, other));
  }

  private traceCollision({ frame }: LockedFrame): void {
    const { mote } = this.receiver;
    if (frame.to === mote.address || frame.to === BROADCAST) traceFrame(mote, 'drop', frame, 'collision');
  }
}
