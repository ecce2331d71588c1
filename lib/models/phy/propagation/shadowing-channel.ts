import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import { isBlank } from '../../../scenario/read-params';
import { toMilliwatts } from '../../core/decibels';
import { contentParam } from '../../core/file-content';
import { betweenCells, cellParams } from './cells';
import { TemporalFading } from './fading';
import { withMeasuredLinks } from './measured-links';
import { logDistance, losslessWithin } from './path-loss';
import { chain, LIGHT_SPEED, NO_HEIGHT, scaled, type ChannelModel } from './propagation';
import { logNormalShadowing } from './shadowing';

/** The default reference loss is Castalia's, which goes with a CC2420. */
const USUAL_FREQUENCY = 2.4e9;

/** What the radios' settings make no difference to, with or without `antennas` and a reference frequency. */
function ignoredBy(antennas: boolean, referenceFrequency: number | undefined): Record<string, string> {
  const turnOn = "turn on antennas on the channel, or set the channel's version to 2";
  if (!antennas) return { ...NO_HEIGHT, antennaGain: turnOn, frequency: turnOn };
  if (referenceFrequency !== undefined) return NO_HEIGHT;
  const frequency =
    "the channel's referenceLoss is set; set its referenceFrequency to the one that this was measured at";
  return { ...NO_HEIGHT, frequency };
}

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
      help: 'At the reference distance and nearer, without the gains of the antennas. The default holds at 2.4 GHz.',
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
    antennas: param.flag({
      label: 'Gain and frequency',
      help: "Whether the radios' antenna gain and frequency count.",
      default: false,
      since: { 2: true },
      advanced: true,
    }),
    referenceFrequency: param.optionalNumber({
      label: 'Reference frequency',
      help: 'Where the reference loss holds. A radio at half this frequency loses 6 dB less. While this is blank, a reference loss that is set holds for every radio.',
      quantity: 'frequency',
      blank: '2.4 GHz, or any if the loss is set',
      min: '1 kHz',
      max: '1000 GHz',
      advanced: true,
      when: { antennas: ['true'] },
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
      reads: 'path-loss',
    }),
    lossMapText: contentParam('Map content'),
    fading: param.text({
      label: 'Fading model',
      help: "A file in Castalia's format that says how each link's signal varies over time.",
      default: '',
      blank: 'none',
      file: true,
      advanced: true,
      reads: 'fading',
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
  async create(config, { seed, inputs, kernel, spec }): Promise<ChannelModel> {
    const { sigma, asymmetry, lossMap, lossMapText, fading, fadingText } = config;
    const shadowing = logNormalShadowing({ seed, sigma, asymmetry, minDistance: losslessWithin(config) });
    let propagation = chain(logDistance(config), shadowing);
    // A loss that the user has measured already has the frequency in it.
    const frequency =
      config.referenceFrequency ?? (isBlank(spec.params['referenceLoss']) ? USUAL_FREQUENCY : undefined);
    if (config.antennas && frequency !== undefined) {
      const reference = LIGHT_SPEED / frequency;
      propagation = scaled(propagation, ({ wavelength }) => (wavelength / reference) ** 2);
    }
    if (lossMap || lossMapText)
      propagation = withMeasuredLinks(propagation, await inputs.pathLossMap(lossMap || 'lossMapText', lossMapText));
    if (config.antennas) propagation = scaled(propagation, (from, to) => from.gain * to.gain);
    if (config.cells) propagation = betweenCells(propagation, config);
    const table = fading || fadingText ? await inputs.fadingTable(fading || 'fadingText', fadingText) : undefined;
    return {
      propagation,
      fading: table && new TemporalFading(table, kernel, seed, config.countOwnFade),
      cutoff: toMilliwatts(config.cutoff),
      ignores: ignoredBy(config.antennas, frequency),
    };
  },
});
