import { param, type Values } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import { distance } from '../../core/position';
import { LIGHT_SPEED } from '../propagation/propagation';
import type { RadioPreset } from './presets';
import { radioParams } from './radio-params';

const PER_BIT = { quantity: 'energy', min: '0 J', max: '1 J' } as const;

// prettier-ignore
const usual = radioParams({
  outputPower: '24.5 dBm', bitRate: '1 Mb/s', sensitivity: '-64.37469 dBm', rxDraw: '50 mW', idleDraw: '0 W', sleepDraw: '0 W', voltage: '3 V', frequency: '914 MHz',
  modulation: 'psk', bitsPerSymbol: '1', noiseFloor: '-100 dBm', noiseBandwidth: '2 MHz', ccaThreshold: '-78.07154 dBm', preamble: '0 s',
});

export const firstOrderRadio = {
  name: 'first-order',
  label: 'First-order model (LEACH)',
  help: 'Each bit sent costs a fixed energy, and more with the distance to its addressee. Receiving draws 50 nJ a bit at 1 Mb/s. The signal levels are those of the WaveLAN.',
  params: {
    ...usual,
    txDraw: { ...usual.txDraw, blank: 'from the distance' },
    electronics: param.number({ label: 'Electronics', help: 'For each bit sent.', ...PER_BIT, default: '50 nJ' }),
    nearAmplifier: param.number({
      label: 'Amplifier, near',
      help: 'For each bit and square metre, below the crossover.',
      ...PER_BIT,
      default: '100 pJ',
      since: { 2: '10 pJ' },
    }),
    farAmplifier: param.number({
      label: 'Amplifier, far',
      help: 'For each bit and metre to the fourth power, from the crossover on.',
      ...PER_BIT,
      default: '0.013 pJ',
      since: { 2: '0.0013 pJ' },
    }),
    crossover: param.choice({
      label: 'Crossover',
      help: "Where the far amplifier takes over. Papers take the distance at which both cost the same; LEACH's ns-2 code takes the two-ray channel's, where the cost jumps.",
      choices: { 'equal-cost': 'Where both cost the same', 'two-ray': 'From the antenna height and frequency' },
      default: 'two-ray',
      since: { 2: 'equal-cost' },
      advanced: true,
    }),
    broadcastRange: param.number({
      label: 'Broadcast distance',
      help: "What a frame for all, or LEACH's request to join, is paid for: the span of the field.",
      quantity: 'length',
      default: '100 m',
      min: '0 m',
      max: '1e7 m',
      advanced: true,
    }),
  },
  txLevels: [[24.5, 0.05]],
  idleDraw: 0,
  preamble: 0,
} as const satisfies Omit<RadioPreset, 'params'> & { params: object };

export type FirstOrderConfig = Values<typeof firstOrderRadio.params>;

/** Joules for each bit that is sent over a distance in metres. */
export type EnergyPerBit = (metres: number) => number;

/** Watts drawn while a mote sends to an address, or with a power of its own that has this reach in metres. */
export type DrawByDistance = (sender: Mote, to: number, reach?: number, processingGain?: number) => number;

type Antenna = Pick<FirstOrderConfig, 'antennaHeight' | 'frequency'>;

export function twoRayCrossover({ antennaHeight, frequency }: Antenna): number {
  return (4 * Math.PI * antennaHeight ** 2 * frequency) / LIGHT_SPEED;
}

/** The first-order model of Heinzelman, Chandrakasan and Balakrishnan (2002). Receiving a bit costs `rxDraw / bitRate`. */
export function energyPerBit(config: FirstOrderConfig): EnergyPerBit {
  const { electronics, nearAmplifier, farAmplifier } = config;
  if (config.crossover === 'equal-cost')
    return (metres) => {
      const squared = metres * metres;
      return electronics + squared * Math.max(nearAmplifier, farAmplifier * squared);
    };
  const farFrom = twoRayCrossover(config);
  return (metres) =>
    electronics + (metres < farFrom ? nearAmplifier * Math.max(metres, 1) ** 2 : farAmplifier * metres ** 4);
}

export function drawByDistance(config: FirstOrderConfig): DrawByDistance {
  const { broadcastRange, bitRate, electronics } = config;
  const perBit = energyPerBit(config);
  return (sender, to, reach, processingGain = 1) => {
    const addressee = sender.network.find(to);
    const joules = perBit(reach ?? (addressee ? distance(sender.position, addressee.position) : broadcastRange));
    // Spreading leaves the amplifier's energy for a bit of data as it was, while the electronics run for every chip.
    return bitRate * (processingGain === 1 ? joules : electronics + (joules - electronics) / processingGain);
  };
}
