import type { ChannelModel } from '../propagation/propagation';
import { CdmaReception } from './cdma-reception';
import { ERROR_MODELS } from './error-models';
import type { ReceiverSettings, ReceiverState, ReceptionModel } from './reception-model';
import { SnirReception, type SnirOptions } from './snir-reception';
import { ThresholdReception } from './threshold-reception';

/** Makes the reception model of one radio. */
export type ReceptionFactory = (receiver: ReceiverState) => ReceptionModel;

const NO_COLLISIONS: ReceptionModel = { isFullDuplex: true, lockOn: (_signal, candidate) => candidate !== undefined };

const snir =
  (options: SnirOptions): ReceptionFactory =>
  (receiver) =>
    new SnirReception(receiver, options);

/** The MAC has the first word, then the radio's settings, then the channel. */
export function chooseReception(settings: ReceiverSettings, { reception = 'snir' }: ChannelModel): ReceptionFactory {
  const { usesCdma, collisions, demodulators } = settings;
  if (usesCdma) return (receiver) => new CdmaReception(receiver);
  if (collisions !== 'channel') return snir({ demodulators: Infinity, interference: collisions, wholeBits: true });
  switch (reception) {
    case 'snir':
      return snir({ demodulators, interference: 'additive' });
    case 'any-overlap':
      return snir({ demodulators, interference: 'additive', errorModel: ERROR_MODELS.ideal });
    case 'threshold':
      return (receiver) => new ThresholdReception(receiver);
    case 'no-collisions':
      return () => NO_COLLISIONS;
  }
}
