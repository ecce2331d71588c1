import type { Mote } from '../../core/mote';
import type { Channel, Mode, Transmission } from '../../core/transmission';
import type { Antenna } from '../propagation/propagation';

/** What a radio is set to, with levels in mW. */
export interface EndpointSettings {
  readonly channel: Channel;
  readonly mode: Mode;
  readonly outputPower: number;
  readonly noise: number;
  readonly sensitivity: number;
  readonly ccaThreshold: number;
}

/** A transmission as it arrives at one radio. */
export interface Signal {
  readonly transmission: Transmission;
  readonly listener: Endpoint;
  /** In mW, whatever the radio is tuned to. */
  readonly power: number;
  /** For the listener, which keeps its signals in a linked list. */
  next: Signal | undefined;
}

/** A radio, as the medium knows it. */
export interface Endpoint {
  readonly mote: Mote;
  readonly address: number;
  readonly antenna: Antenna;
  readonly settings: EndpointSettings;
  /** Its place among the medium's endpoints. Listeners are told of a signal in this order. */
  readonly index: number;
  /** The channel that it has had all along; undefined once it has been retuned. */
  readonly fixedChannel: Channel | undefined;
  signalBegins(signal: Signal): void;
  signalEnds(signal: Signal): void;
  /** The chance that a typical frame of this power survives on a quiet channel. */
  linkQuality(power: number): number;
}

/** A transmission that has begun, with its signal at each radio that was told of it. */
export interface OnAir {
  readonly sender: Endpoint;
  readonly transmission: Transmission;
  readonly signals: Signal[];
}
