import { gridSlack } from '../../../kernel/kernel';
import { toRatio } from '../../core/decibels';
import type { Mode } from '../../core/transmission';
import type { Signal } from '../medium/endpoint';
import { ERROR_MODELS, type ErrorModel } from './error-models';
import type { CollisionModel, LockedFrame, ReceiverSettings, ReceiverState, ReceptionModel } from './reception-model';

const PREAMBLE_BITS = 32;
const TYPICAL_FRAME_BITS = 8 * 56;
/** In Castalia's simple model, a signal destroys frames from this share of the sensitivity on. */
const DESTRUCTIVE_SHARE = toRatio(-6);

export interface SnirOptions {
  readonly demodulators: number;
  /** Other signals add to the noise, destroy the frame, or do nothing. */
  readonly interference: Exclude<CollisionModel, 'channel'>;
  /** As in Castalia, a part of a bit counts as a whole one. */
  readonly wholeBits?: boolean;
  /** Replaces that of the radio's modulation. */
  readonly errorModel?: ErrorModel;
}

/** Reception by the signal over noise and interference, stretch by stretch. One wrong bit loses the frame. */
export class SnirReception implements ReceptionModel {
  constructor(private readonly options: SnirOptions) {}

  lockOn(receiver: ReceiverState, { power }: Signal, candidate: LockedFrame | undefined): boolean {
    const { locked, detector, settings } = receiver;
    const { interference, demodulators } = this.options;
    if (interference === 'simple') {
      if (power > settings.sensitivity * DESTRUCTIVE_SHARE) for (const frame of locked) frame.destroy();
      if (detector.signals > 0) candidate?.destroy();
    }
    return candidate !== undefined && (locked.length < demodulators || this.captures(receiver, candidate));
  }

  interfere(receiver: ReceiverState, frame: LockedFrame): void {
    const { mote, detector, settings } = receiver;
    const { now } = mote.kernel;
    const seconds = now - frame.accountedUntil;
    const { bitRate } = frame.mode;
    // The clock's grid may stretch a whole number of bits by one step.
    const bits = this.options.wholeBits ? Math.ceil((seconds - 3 * gridSlack(now)) * bitRate) : seconds * bitRate;
    if (bits <= 0) return;
    frame.accountedUntil = now;
    const adds = this.options.interference === 'additive' && detector.signals > 1;
    frame.wasInterfered ||= adds;
    if (frame.survival === 0) return;
    const interference = adds ? Math.max(0, detector.power - frame.power) : 0;
    const errorRate = this.bitErrorRate(settings, frame.power / (settings.noise + interference), frame.mode);
    if (errorRate > 0) frame.survival *= Math.exp(bits * Math.log1p(-errorRate));
  }

  survivalAlone(settings: ReceiverSettings, { power, mode, transmission: { start, end } }: LockedFrame): number {
    return (1 - this.bitErrorRate(settings, power / settings.noise, mode)) ** ((end - start) * mode.bitRate);
  }

  linkQuality(settings: ReceiverSettings, power: number): number {
    return (1 - this.bitErrorRate(settings, power / settings.noise, settings.mode)) ** TYPICAL_FRAME_BITS;
  }

  /** A stronger frame takes the demodulator of one that is still in its preamble. */
  private captures(receiver: ReceiverState, { power }: LockedFrame): boolean {
    const { locked, mote } = receiver;
    const weaker = locked.find(
      (other) =>
        other.power < power && (mote.kernel.now - other.transmission.start) * other.mode.bitRate < PREAMBLE_BITS,
    );
    if (weaker) receiver.abandon(weaker);
    return weaker !== undefined;
  }

  private bitErrorRate({ noiseBandwidth }: ReceiverSettings, snir: number, { modulation, bitRate }: Mode): number {
    const errorModel = this.options.errorModel ?? ERROR_MODELS[modulation];
    return errorModel(snir, noiseBandwidth / bitRate);
  }
}
