import { RandomTable } from '../../kernel/random';
import { defineVariant } from '../../scenario/element';
import { param } from '../../scenario/params';
import { toMilliwatts } from './bit-errors';
import { cellParams, Cells } from './cells';
import { Fading } from './fading';
import { Figures } from './figures';
import { LockingReceiver } from './locking-receiver';
import type { ChannelModel } from './medium';
import type { Radio } from './radio';
import { contentParam } from './radio-params';

/** Clipping the shadowing bounds the distance at which a link can exist. */
const MAX_DEVIATIONS = 3;

const clipped = (draw: number): number => Math.max(-MAX_DEVIATIONS, Math.min(MAX_DEVIATIONS, draw));

export const shadowing = defineVariant({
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
  async create(config, context): Promise<ChannelModel> {
    const { exponent, sigma, asymmetry, referenceLoss, referenceDistance, cutoff, nearField } = config;
    const { lossMap, lossMapText, fadingText } = config;
    const { seed, inputs, kernel } = context;
    const offsets = new RandomTable(seed, 'shadowing');
    const skews = new RandomTable(seed, 'asymmetry');
    const dice = new RandomTable(seed, 'bit errors');
    const cells = config.cells ? new Cells(config) : undefined;
    const map = lossMap || lossMapText ? await inputs.pathLossMap(lossMap || 'lossMapText', lossMapText) : undefined;
    const table =
      config.fading || fadingText ? await inputs.fadingTable(config.fading || 'fadingText', fadingText) : undefined;
    const fading = table && new Fading(table, kernel, toMilliwatts(cutoff), config.countOwnFade);

    const metresFor = (loss: number): number => referenceDistance * 10 ** ((loss - referenceLoss) / (10 * exponent));
    /** A fade may lift a signal over the cutoff, so a quiet sender keeps the links that it would have at 0 dBm. */
    const loudest = ({ spec }: Radio): number => (fading ? Math.max(0, spec.outputPower) : spec.outputPower);
    const signalOf = (sender: Radio, level: number): number =>
      level + (loudest(sender) - sender.spec.outputPower) >= cutoff ? toMilliwatts(level) : 0;

    function levelOf(output: number, from: number, to: number, metres: number): number {
      const mapped = map?.get(from)?.get(to);
      if (mapped !== undefined) return output - mapped;
      if (nearField && metres < referenceDistance / 10) return output;
      const low = Math.min(from, to);
      const high = Math.max(from, to);
      const offset = sigma * clipped(offsets.standardNormal(low, high));
      const skew = asymmetry > 0 ? Math.sign(to - from) * asymmetry * clipped(skews.standardNormal(low, high)) : 0;
      const ratio = nearField ? metres / referenceDistance : Math.max(1, metres / referenceDistance);
      return output - referenceLoss - 10 * exponent * Math.log10(ratio) - offset - skew;
    }

    /** By whole decibels of lucky shadowing, how many times as far a signal carries. */
    const stretches = Array.from(
      { length: Math.ceil(MAX_DEVIATIONS * (sigma + asymmetry)) + 1 },
      (_, dB) => 10 ** (dB / (10 * exponent)),
    );

    /** Rules out most of the motes within reach, at a fraction of the cost of `levelOf`. */
    function stretchAtMost(from: number, to: number): number {
      const offset = sigma * clipped(offsets.dipAtMost(Math.min(from, to), Math.max(from, to)));
      return stretches[Math.ceil(offset + MAX_DEVIATIONS * asymmetry)]!;
    }

    return {
      hasLevels: true,
      range: ({ spec }) => metresFor(spec.outputPower - spec.sensitivity),
      reach(sender) {
        if (map && (cells || map.has(sender.mote.address))) return Infinity;
        const margin = MAX_DEVIATIONS * Math.hypot(sigma, asymmetry);
        return metresFor(loudest(sender) - cutoff + margin) + (cells?.diagonal ?? 0);
      },
      signal(sender, { mote: to }, metres) {
        const { mote: from, spec } = sender;
        const level = cells
          ? levelOf(
              spec.outputPower,
              cells.numberOf(from.position),
              cells.numberOf(to.position),
              cells.distance(from.position, to.position),
            )
          : levelOf(spec.outputPower, from.address, to.address, metres);
        return signalOf(sender, level);
      },
      signalsFrom(sender) {
        if (cells) return undefined;
        const { address: from } = sender.mote;
        const { outputPower } = sender.spec;
        const usual = map ? Infinity : Math.max(referenceDistance, metresFor(loudest(sender) - cutoff)) * (1 + 1e-9);
        return (to, metres) =>
          metres > usual * stretchAtMost(from, to) ? 0 : signalOf(sender, levelOf(outputPower, from, to, metres));
      },
      ...(fading && {
        fade: (sender, usual) => fading.apply(sender, usual),
        outputs: (sheet) => sheet.histogram('channel', 'Fade depth distribution', fading.depths),
      }),
      admit(radio) {
        const { sensitivity } = radio.spec;
        if (sensitivity < cutoff)
          context.warn(
            `a radio hears down to ${sensitivity} dBm, but the weakest signal (cutoff) is ${cutoff} dBm; lower it`,
          );
      },
      createReceiver: (radio) => new LockingReceiver(radio, Figures.of(radio.spec).bitErrorRate, dice),
    };
  },
});
