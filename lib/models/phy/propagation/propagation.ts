import type { OutputSheet } from '../../../observe/outputs';
import type { Position } from '../../core/position';
import type { Transmission } from '../../core/transmission';

export const LIGHT_SPEED = 3e8;

/** One end of a link. Gains here are plain ratios of power, and lengths are in metres. */
export interface Antenna {
  /** The address of its mote. */
  readonly address: number;
  readonly position: Position;
  readonly gain: number;
  /** Above the ground. */
  readonly height: number;
  readonly wavelength: number;
}

/** One loss on the way of a signal, such as shadowing or a wall. */
export interface LossModel {
  /** The share of the power that it leaves. This is cached, so it must depend on nothing but its arguments. */
  gain(from: Antenna, to: Antenna, metres: number): number;
  /** The most that `gain` can be, if that is over 1. */
  readonly maxGain?: number;
}

/** All the losses that stay the same while nothing moves. */
export interface Propagation extends Pick<LossModel, 'gain'> {
  /** The distance at which a typical link has this gain. */
  range(gain: number, from: Antenna, to: Antenna): number;
  /** The distance beyond which no link has this gain, if that is more than `range`. */
  reach?(gain: number, from: Antenna, to: Antenna): number;
}

/** A loss that changes from frame to frame. */
export interface Fading {
  /** It is asked once for each listener of a transmission, and holds for the whole frame. */
  gain(transmission: Transmission, to: Antenna): number;
  /** It is told of each transmission first. */
  begin?(transmission: Transmission): void;
  outputs?(sheet: OutputSheet): void;
}

/** What a variant of `wsn-channel` makes. */
export interface ChannelModel {
  readonly propagation: Propagation;
  readonly fading?: Fading | undefined;
  /** In mW. A weaker signal is ignored, even as interference. By default it is the least that each radio can sense. */
  readonly cutoff?: number | undefined;
  /** How radios receive, unless their own settings say otherwise. By default it is `snir`. */
  readonly reception?: 'snir' | 'threshold' | 'any-overlap' | 'no-collisions';
  /** The output power makes no difference, and levels would mislead if shown. */
  readonly ignoresPower?: boolean;
  /** The parameters of `wsn-radio` that the propagation makes no use of, each with what to change. */
  readonly ignores?: Readonly<Record<string, string>>;
}

export const reachOf = (propagation: Propagation, gain: number, from: Antenna, to: Antenna): number =>
  propagation.reach?.(gain, from, to) ?? propagation.range(gain, from, to);

export const NO_HEIGHT = { antennaHeight: 'only the two-ray channel uses it' };

/** Multiplies each link by a factor that follows from its two antennas alone. */
export function scaled(inner: Propagation, factor: (from: Antenna, to: Antenna) => number): Propagation {
  return {
    gain: (from, to, metres) => inner.gain(from, to, metres) * factor(from, to),
    range: (gain, from, to) => inner.range(gain / factor(from, to), from, to),
    reach: (gain, from, to) => reachOf(inner, gain / factor(from, to), from, to),
  };
}

/** A path loss, followed by further losses. */
export function chain(pathLoss: Propagation, ...losses: readonly LossModel[]): Propagation {
  const maxGain = losses.reduce((product, loss) => product * (loss.maxGain ?? 1), 1);
  return {
    gain(from, to, metres) {
      let gain = pathLoss.gain(from, to, metres);
      for (const loss of losses) gain *= loss.gain(from, to, metres);
      return gain;
    },
    range: (gain, from, to) => pathLoss.range(gain, from, to),
    reach: (gain, from, to) => reachOf(pathLoss, gain / maxGain, from, to),
  };
}
