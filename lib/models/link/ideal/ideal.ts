import { defineVariant } from '../../../scenario/element';
import { IdealMedium, type IdealProtocol } from './ideal-medium';

export const ideal = defineVariant({
  name: 'ideal',
  label: 'Ideal link',
  help: "The link of the round models, for any routing: a frame costs the first-order radio's energy for its distance, takes no time and is never lost. It needs no channel.",
  params: {},
  create:
    (_config, context): IdealProtocol =>
    (radio) =>
      new IdealMedium(radio, context),
});
