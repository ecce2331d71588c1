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
      help: 'For each bit and square metre, below the two-ray crossover.',
      ...PER_BIT,
      default: '100 pJ',
    }),
    farAmplifier: param.number({
      label: 'Amplifier, far',
      help: 'For each bit and metre to the fourth power, from the crossover on.',
      ...PER_BIT,
      default: '0.013 pJ',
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

type FirstOrderConfig = Values<typeof firstOrderRadio.params>;

/** Watts drawn while a mote sends to an address. */
export type DrawByDistance = (sender: Mote, to: number) => number;

export function crossover({ antennaHeight, frequency }: Pick<FirstOrderConfig, 'antennaHeight' | 'frequency'>): number {
  return (4 * Math.PI * antennaHeight ** 2 * frequency) / LIGHT_SPEED;
}

export function drawByDistance(config: FirstOrderConfig): DrawByDistance {
  const { electronics, nearAmplifier, farAmplifier, broadcastRange, bitRate } = config;
  const farFrom = crossover(config);
  return (sender, to) => {
    const addressee = sender.network.find(to);
    const metres = addressee ? distance(sender.position, addressee.position) : broadcastRange;
    const amplifier = metres < farFrom ? nearAmplifier * Math.max(metres, 1) ** 2 : farAmplifier * metres ** 4;
    return bitRate * (electronics + amplifier);
  };
}
