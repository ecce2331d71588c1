import { InputError, onBehalfOf, type Owner } from '../../../kernel/errors';
import { reachOf, type ChannelModel, type Fading, type Propagation } from './propagation';

function ratio(gain: number): number {
  if (gain >= 0) return gain;
  throw new InputError(`its model gave a gain of ${gain}, where a ratio of powers is needed`);
}

function guardedPropagation(inner: Propagation, owner: Owner): Propagation {
  return {
    gain: (from, to, metres) => onBehalfOf(owner, () => ratio(inner.gain(from, to, metres))),
    range: (gain, from, to) => onBehalfOf(owner, () => inner.range(gain, from, to)),
    reach: (gain, from, to) =>
      onBehalfOf(owner, () => {
        const metres = reachOf(inner, gain, from, to);
        if (metres >= 0) return metres;
        throw new InputError(`its model gave a range of ${metres}, where metres are needed`);
      }),
  };
}

const guardedFading = (inner: Fading, owner: Owner): Fading => ({
  gain: (transmission, to) => onBehalfOf(owner, () => ratio(inner.gain(transmission, to))),
  begin: (transmission) => onBehalfOf(owner, () => inner.begin?.(transmission)),
  outputs: (sheet) => inner.outputs?.(sheet),
});

/** The model of another package, with its answers checked and its faults pinned on the channel's node. */
export function guarded(model: ChannelModel, owner: Owner): ChannelModel {
  const { propagation, fading } = model ?? {};
  if (typeof propagation?.gain !== 'function' || typeof propagation.range !== 'function')
    throw new InputError('its model must give a propagation that has gain and range, as logDistance and chain do');
  return {
    ...model,
    propagation: guardedPropagation(propagation, owner),
    fading: fading && guardedFading(fading, owner),
  };
}
