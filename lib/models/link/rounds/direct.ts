import { defineVariant } from '../../../scenario/element';
import type { IdealProtocol } from '../ideal/ideal-medium';
import type { RoundLink } from './round-link';
import { RoundModel } from './round-model';
import { roundParam, type Turn } from './round-protocol';

export const straightToSink = (awake: readonly RoundLink[]): Turn[] =>
  awake.map((link) => ({ link, role: 'member', to: undefined }));

export const directRounds = defineVariant({
  name: 'direct-rounds',
  label: 'Direct sending, round model',
  help: 'In each round every mote sends straight to the sink, with no losses and no idle cost. It needs no routing and no channel.',
  params: { round: roundParam },
  create:
    ({ round }, context): IdealProtocol =>
    (radio) =>
      new RoundModel(radio, context, { round, fusion: 0 }, { name: 'Direct sending', plan: straightToSink }),
});
