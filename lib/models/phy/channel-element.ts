import { counted } from '../../observe/counted';
import { createVariant, defineElement, type Variant } from '../../scenario/element';
import { variantChoice } from '../../scenario/params';
import { channelShapes } from './channel-shapes';
import { disk } from './disk';
import { Medium, type ChannelModel } from './medium';
import { freeSpace, twoRay } from './path-loss';
import { shadowing } from './shadowing';

const models: readonly Variant<ChannelModel | Promise<ChannelModel>>[] = [shadowing, disk, freeSpace, twoRay];

export const channelElement = defineElement({
  type: 'wsn-channel',
  summary: 'The air between the radios of every MAC wired to it.',
  params: { model: variantChoice(models, { label: 'Model', help: 'How signals travel and are received.' }) },
  variants: { selector: 'model', list: models },
  input: { label: 'from MACs', accepts: ['frames'] },
  outputs: [],
  commands: {},
  async create(values, context) {
    const medium = new Medium(await createVariant(models, values.model, values, context), context);
    return {
      offers: [medium],
      outputs: (sheet) => medium.model.outputs?.(sheet),
      shapes: (request) => channelShapes(medium, request),
      status: () => ({
        level: medium.frames > 0 ? 'ok' : 'idle',
        text: `${counted(medium.frames, 'frame')}, ${medium.collisions} collided`,
      }),
    };
  },
});
