import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import { toMilliwatts } from '../../core/decibels';
import { contentParam } from '../../core/file-content';
import { betweenCells, cellParams } from './cells';
import { TemporalFading } from './fading';
import { withMeasuredLinks } from './measured-links';
import { logDistance, losslessWithin } from './path-loss';
import { chain, type ChannelModel } from './propagation';
import { logNormalShadowing } from './shadowing';

export const shadowingChannel = defineVariant({
  name: 'shadowing',
  label: 'Log-normal shadowing',
  help: 'Path loss with a fixed random offset for each pair of motes, summed interference, and bit errors.',
  params: {
    exponent: param.number({
      label: 'Loss exponent',
      help: '2 in free space, up to 4 indoors.',
      quantity: 'number',
      default: '2.4',
      min: '1',
      max: '10',
    }),
    sigma: param.number({
      label: 'Shadowing',
      help: "Standard deviation of each pair's offset.",
      quantity: 'gain',
      default: '4 dB',
      min: '0 dB',
      max: '20 dB',
    }),
    referenceLoss: param.number({
      label: 'Reference loss',
      help: 'At the reference distance, and nearer.',
      quantity: 'gain',
      default: '55 dB',
      min: '0 dB',
      max: '200 dB',
    }),
    referenceDistance: param.number({
      label: 'Reference distance',
      help: 'Where the reference loss was measured.',
      quantity: 'length',
      default: '1 m',
      min: '1 mm',
      max: '1000 km',
      advanced: true,
    }),
    cutoff: param.number({
      label: 'Weakest signal',
      help: 'Weaker ones are ignored, even as interference. Lower is truer and slower.',
      quantity: 'level',
      default: '-100 dBm',
      min: '-200 dBm',
      max: '0 dBm',
      advanced: true,
    }),
    asymmetry: param.number({
      label: 'Asymmetry',
      help: "Standard deviation of what is added to a pair's loss one way, and taken off it the other way.",
      quantity: 'gain',
      default: '0 dB',
      min: '0 dB',
      max: '20 dB',
      advanced: true,
    }),
    lossMap: param.text({
      label: 'Path-loss map',
      help: 'A file of measured losses, with lines such as 0>1:56,2:40. Other links keep their computed loss.',
      default: '',
      blank: 'none',
      file: true,
      advanced: true,
    }),
    lossMapText: contentParam('Map content'),
    fading: param.text({
      label: 'Fading model',
      help: "A file in Castalia's format that says how each link's signal varies over time.",
      default: '',
      blank: 'none',
      file: true,
      advanced: true,
    }),
    fadingText: contentParam('Model content'),
    countOwnFade: param.flag({
      label: 'Count own fade',
      help: "As in Castalia, the histogram of fades also has a sample for each sender's link to itself.",
      default: false,
      advanced: true,
    }),
    nearField: param.flag({
      label: 'Less loss nearby',
      help: 'As in Castalia, the law also holds inside the reference distance, and within a tenth of it nothing is lost.',
      default: false,
      advanced: true,
    }),
    ...cellParams,
  },
  async create(config, { seed, inputs, kernel }): Promise<ChannelModel> {
    const { sigma, asymmetry, lossMap, lossMapText, fading, fadingText } = config;
    const shadowing = logNormalShadowing({ seed, sigma, asymmetry, minDistance: losslessWithin(config) });
    let propagation = chain(logDistance(config), shadowing);
    if (lossMap || lossMapText)
      propagation = withMeasuredLinks(propagation, await inputs.pathLossMap(lossMap || 'lossMapText', lossMapText));
    if (config.cells) propagation = betweenCells(propagation, config);
    const table = fading || fadingText ? await inputs.fadingTable(fading || 'fadingText', fadingText) : undefined;
    return {
      propagation,
      fading: table && new TemporalFading(table, kernel, seed, config.countOwnFade),
      cutoff: toMilliwatts(config.cutoff),
    };
  },
});
