import { toDb, toDbm } from '../../core/decibels';
import type { Frame } from '../../core/frame';
import type { Mote } from '../../core/mote';
import type { Mode, Reception, Transmission } from '../../core/transmission';
import type { EndpointSettings, Signal } from '../medium/endpoint';

export type CollisionModel = 'channel' | 'additive' | 'simple' | 'none';

/** What reception needs to know of a radio. Levels are in mW. */
export interface ReceiverSettings extends EndpointSettings {
  readonly noiseBandwidth: number;
  /** The seconds over which the RSSI is averaged. */
  readonly ccaTime: number;
  readonly captureRatio: number;
  /** How many frames it can receive at once. */
  readonly demodulators: number;
  /** `channel` leaves the choice of the reception model to the channel. The others are Castalia's. */
  readonly collisions: CollisionModel;
  /** Its MAC divides the channel by spreading codes. */
  readonly usesCdma: boolean;
}

/** A frame that a demodulator has locked on to. */
export class LockedFrame implements Reception {
  /** The chance that no bit has been wrong up to `accountedUntil`. */
  survival = 1;
  accountedUntil: number;
  wasInterfered = false;

  constructor(
    readonly signal: Signal,
    /** The receiver's own mode, which matches the transmission's. */
    readonly mode: Mode,
    /** A frame that the address filter will refuse occupies the demodulator, but its bits need no decoding. */
    readonly needsDecoding: boolean,
  ) {
    this.accountedUntil = signal.transmission.start;
  }

  get transmission(): Transmission {
    return this.signal.transmission;
  }

  get frame(): Frame {
    return this.signal.transmission.frame;
  }

  get power(): number {
    return this.signal.power;
  }

  get rssi(): number {
    return toDbm(this.power);
  }

  get snr(): number {
    return toDb(this.power / this.signal.listener.settings.noise);
  }

  get timestamp(): number {
    return this.signal.listener.mote.clock.at(this.transmission.start);
  }

  /** A collision that no draw survives. The frame keeps its demodulator to its end. */
  destroy(): void {
    this.survival = 0;
    this.wasInterfered = true;
  }
}

/** A receiver, as its reception model sees it. */
export interface ReceiverState {
  readonly mote: Mote;
  readonly settings: ReceiverSettings;
  /** All that arrives, on any channel. */
  readonly signals: readonly Signal[];
  readonly locked: readonly LockedFrame[];
  /** How many signals are in its band, and their sum in mW. */
  readonly detector: { readonly signals: number; readonly power: number };
  /** The part of a signal that is in its band, in mW. */
  inBand(signal: Signal): number;
  /** Its own mode for this signal; undefined if it cannot demodulate it, however strong. */
  modeFor(signal: Signal): Mode | undefined;
  /** Frees a demodulator, and counts its frame as lost to a collision. */
  abandon(frame: LockedFrame): void;
}

/** Decides which frames a radio receives. One that keeps no state of its own serves many radios. */
export interface ReceptionModel {
  /** It goes on receiving while it sends. */
  readonly isFullDuplex?: boolean;
  /**
   * A signal begins in the band, and has not yet joined the sum. `candidate` is its frame, if the radio is listening
   * and can demodulate it. Returns whether a demodulator locks on to that. It may destroy or abandon other frames.
   */
  lockOn(receiver: ReceiverState, signal: Signal, candidate: LockedFrame | undefined): boolean;
  /** Accounts for the interference that a frame has met since the signals last changed. */
  interfere?(receiver: ReceiverState, frame: LockedFrame): void;
  /** The chance that a frame would have survived on a quiet channel. 1, if the model has no noise. */
  survivalAlone?(settings: ReceiverSettings, frame: LockedFrame): number;
  signalEnds?(signal: Signal): void;
  /** The radio has woken or been retuned, so it did not see the present signals begin. */
  rescan?(receiver: ReceiverState): void;
  /** The chance that a typical frame of this power, at or over the sensitivity, survives on a quiet channel. */
  linkQuality?(settings: ReceiverSettings, power: number): number;
}
