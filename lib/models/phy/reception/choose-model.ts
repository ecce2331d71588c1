import type { ChannelModel } from '../propagation/propagation';
import { cdmaReception } from './cdma-reception';
import { ERROR_MODELS } from './error-models';
import type { ReceiverSettings, ReceptionModel } from './reception-model';
import { SnirReception } from './snir-reception';
import { ThresholdReception } from './threshold-reception';

/** Gives the reception model of one radio. */
export type ReceptionFactory = () => ReceptionModel;

const NO_COLLISIONS: ReceptionModel = {
  isFullDuplex: true,
  lockOn: (_receiver, _signal, candidate) => candidate !== undefined,
};

const shared =
  (model: ReceptionModel): ReceptionFactory =>
  () =>
    model;

/** The MAC has the first word, then the radio's settings, then the channel. */
export function chooseReception(settings: ReceiverSettings, { reception = 'snir' }: ChannelModel): ReceptionFactory {
  const { usesCdma, collisions, demodulators } = settings;
  if (usesCdma) return shared(cdmaReception);
  if (collisions !== 'channel')
    return shared(new SnirReception({ demodulators: Infinity, interference: collisions, wholeBits: true }));
  switch (reception) {
    case 'snir':
      return shared(new SnirReception({ demodulators, interference: 'additive' }));
    case 'any-overlap':
      return shared(new SnirReception({ demodulators, interference: 'additive', errorModel: ERROR_MODELS.ideal }));
    case 'threshold':
      return () => new ThresholdReception();
    case 'no-collisions':
      return shared(NO_COLLISIONS);
  }
}
