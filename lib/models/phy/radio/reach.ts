// Converts between a frame's power and the distance at which it typically arrives at the receiver's sensitivity.
import { toMilliwatts } from '../../core/decibels';
import type { Endpoint } from '../medium/endpoint';
import type { ChannelModel } from '../propagation/propagation';

/** In dBm. */
export const LOWEST_POWER = -200;
export const HIGHEST_POWER = 60;
/** In dB. It keeps rounding from leaving a frame just short of its addressee. */
const MARGIN = 1e-9;

/** In metres. Where the channel has one range for all, the power is taken to go with the square of the distance. */
export function reachAt(dBm: number, { antenna, settings }: Endpoint, model: ChannelModel): number {
  const power = toMilliwatts(dBm);
  const range = model.propagation.range(settings.sensitivity / power, antenna, antenna);
  return model.ignoresPower ? range * Math.sqrt(power / settings.outputPower) : range;
}

/** In dBm, or Infinity. A channel tells only the range for a power, so this searches. */
export function powerFor(metres: number, sender: Endpoint, model: ChannelModel): number {
  if (reachAt(HIGHEST_POWER, sender, model) < metres) return Infinity;
  let [low, high] = [LOWEST_POWER, HIGHEST_POWER];
  while (high - low > MARGIN) {
    const middle = (low + high) / 2;
    if (reachAt(middle, sender, model) < metres) low = middle;
    else high = middle;
  }
  return Math.min(HIGHEST_POWER, high + MARGIN);
}
