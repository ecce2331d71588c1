import type { PathLossMap } from '../../../scenario/inputs';
import { toRatio } from '../../core/decibels';
import { reachOf, type Propagation } from './propagation';

/** A link that the map lists has its measured loss, at any distance. The others keep their computed one. */
export function withMeasuredLinks(computed: Propagation, map: PathLossMap): Propagation {
  return {
    gain(from, to, metres) {
      const loss = map.get(from.address)?.get(to.address);
      return loss === undefined ? computed.gain(from, to, metres) : toRatio(-loss);
    },
    range: (gain, from, to) => computed.range(gain, from, to),
    reach: (gain, from, to) => (map.has(from.address) ? Infinity : reachOf(computed, gain, from, to)),
  };
}
