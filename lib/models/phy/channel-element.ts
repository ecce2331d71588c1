import { counted } from '../../observe/counted';
import { createVariant, defineElement, type Variant } from '../../scenario/element';
import { variantChoice } from '../../scenario/params';
import { toRoundedDbm } from '../core/decibels';
import { Medium } from './medium/medium';
import { channelShapes } from './medium/shapes';
import { diskChannel } from './propagation/disk-channel';
import { guarded } from './propagation/guarded';
import type { ChannelModel } from './propagation/propagation';
import { shadowingChannel } from './propagation/shadowing-channel';
import { freeSpaceChannel, twoRayChannel } from './propagation/threshold-channels';

const models = [shadowingChannel, diskChannel, freeSpaceChannel, twoRayChannel] as const satisfies Variant<
  ChannelModel | Promise<ChannelModel>
>[];

const dBm = (milliwatts: number): string => `${toRoundedDbm(milliwatts)} dBm`;

export const channelElement = defineElement({
  type: 'wsn-channel',
  label: 'channel',
  labelledBy: 'model',
  summary: 'The air between the radios of every MAC wired to it.',
  params: { model: variantChoice(models, { label: 'Model', help: 'How signals travel and are received.' }) },
  variants: { selector: 'model', list: models },
  input: { label: 'from MACs', accepts: ['frames'] },
  outputs: [],
  commands: {},
  async create(values, context) {
    const made = await createVariant<ChannelModel | Promise<ChannelModel>>(models, values.model, values, context);
    const model = models.some(({ name }) => name === values.model) ? made : guarded(made, context.owner);
    const medium = new Medium(model, context);
    return {
      offers: [medium],
      start() {
        const { cutoff = 0 } = model;
        for (const { sensitivity } of new Set(medium.moteRadios.map(({ settings }) => settings)))
          if (sensitivity < cutoff)
            context.warn(
              `a radio hears down to ${dBm(sensitivity)}, but the weakest signal (cutoff) is ${dBm(cutoff)}; lower it`,
              'conflicting-settings',
            );
      },
      outputs: (sheet) => model.fading?.outputs?.(sheet),
      shapes: (request) => channelShapes(medium, request),
      status: () => ({
        level: medium.frames > 0 ? 'ok' : 'idle',
        text: `${counted(medium.frames, 'frame')}, ${medium.collisions} collided`,
      }),
    };
  },
});
