import { traceFrame } from '../../core/frame';
import { BROADCAST } from '../../core/packet';
import type { Signal } from '../medium/endpoint';
import type { LockedFrame, ReceiverState, ReceptionModel } from './reception-model';

function survives(receiver: ReceiverState, wanted: Signal, other: Signal): boolean {
  return wanted.power >= receiver.inBand(other) * receiver.settings.captureRatio;
}

function isDrowned(receiver: ReceiverState, wanted: Signal): boolean {
  return receiver.signals.some((other) => !receiver.modeFor(other) && !survives(receiver, wanted, other));
}

function traceCollision({ mote }: ReceiverState, { frame }: LockedFrame): void {
  if (frame.to === mote.address || frame.to === BROADCAST) traceFrame(mote, 'drop', frame, 'collision');
}

/**
 * Reception as in ns-2, with no noise and no bit errors. The first signal occupies the receiver, even one too weak to
 * decode, and survives only those that are weaker by the capture ratio. A signal of another mode only interferes.
 */
export class ThresholdReception implements ReceptionModel {
  private occupying: Signal | undefined = undefined;

  lockOn(receiver: ReceiverState, signal: Signal, candidate: LockedFrame | undefined): boolean {
    const { occupying } = this;
    const isOwnMode = candidate !== undefined || receiver.modeFor(signal) !== undefined;
    if (occupying === undefined) {
      if (isOwnMode) this.occupying = signal;
      if (candidate && receiver.detector.signals > 0 && isDrowned(receiver, signal)) candidate.destroy();
      return candidate !== undefined;
    }
    if (candidate) traceCollision(receiver, candidate);
    if (survives(receiver, occupying, signal)) return false;
    for (const frame of receiver.locked) {
      traceCollision(receiver, frame);
      receiver.abandon(frame);
    }
    if (isOwnMode && signal.transmission.end > occupying.transmission.end) this.occupying = signal;
    return false;
  }

  signalEnds(signal: Signal): void {
    if (signal === this.occupying) this.occupying = undefined;
  }

  rescan(receiver: ReceiverState): void {
    const own = receiver.signals.filter((signal) => receiver.modeFor(signal));
    [this.occupying] = own.toSorted((a, b) => b.transmission.end - a.transmission.end);
  }
}
