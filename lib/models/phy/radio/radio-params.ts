import { param, type ChoiceParam, type NumberParam, type OptionalNumberParam } from '../../../scenario/params';
import type { Modulation } from '../../core/transmission';

const MODULATIONS: Readonly<Record<Modulation, string>> = {
  oqpsk: 'O-QPSK (IEEE 802.15.4 at 2.4 GHz)',
  psk: 'PSK',
  fsk: 'FSK (non-coherent)',
  dbpsk: 'Differential BPSK',
  dqpsk: 'Differential QPSK',
  ideal: 'Ideal (no errors from 5 dB)',
};

type DataSheetValue =
  | 'outputPower'
  | 'bitRate'
  | 'sensitivity'
  | 'rxDraw'
  | 'sleepDraw'
  | 'noiseFloor'
  | 'noiseBandwidth'
  | 'ccaThreshold'
  | 'bitsPerSymbol'
  | 'frequency'
  | 'voltage';

export type RadioParams = Record<DataSheetValue | 'antennaHeight' | 'antennaGain' | 'capture', NumberParam> &
  Record<'txDraw' | 'idleDraw' | 'preamble', OptionalNumberParam> & {
    modulation: ChoiceParam<Modulation>;
  } & typeof receptionParams;

export const LEVEL = { quantity: 'level', min: '-200 dBm', max: '60 dBm' } as const;
const DRAW = { quantity: 'power', min: '0 W', max: '1000 W', plausible: { max: '2.5 W' } } as const;

/** What no data sheet or parameter file says. */
export const receptionParams = {
  collisions: param.choice({
    label: 'Collision model',
    help: "All but the first follow every signal on its own, as Castalia does, and count each one's fate.",
    choices: {
      channel: "The channel's own",
      additive: 'Signals add up',
      simple: 'Any overlap destroys',
      none: 'No interference',
    },
    default: 'channel',
    advanced: true,
  }),
  demodulators: param.number({
    label: 'Demodulators',
    help: 'How many frames the radio can receive at once under log-normal shadowing, as a gateway can. They still interfere with each other.',
    quantity: 'count',
    default: '1',
    min: '1',
    max: '1000',
    advanced: true,
    when: { collisions: ['channel'] },
  }),
  carrier: param.optionalNumber({
    label: 'Carrier',
    help: 'Radios on other carriers neither hear nor disturb this one.',
    quantity: 'frequency',
    min: '1 kHz',
    max: '1000 GHz',
    blank: "by the MAC's channel number",
    advanced: true,
  }),
  rssiSymbols: param.number({
    label: 'RSSI symbols',
    help: 'The RSSI, and so the CCA of the duty-cycled and beacon MACs, is averaged over this many symbols.',
    quantity: 'count',
    default: '8',
    min: '1',
    max: '10000',
    advanced: true,
  }),
  buffer: param.number({
    label: 'Frame buffer',
    help: 'Frames that can wait in the radio.',
    quantity: 'count',
    default: '16',
    min: '1',
    max: '100000',
    advanced: true,
    unit: 'frames',
  }),
  maxFrame: param.optionalNumber({
    label: 'Largest frame',
    help: 'Without the preamble. A larger packet is dropped.',
    quantity: 'size',
    min: '1 B',
    blank: 'no limit',
    advanced: true,
  }),
};

/** Every preset has the same parameters; only the defaults differ, so any figure can be overridden. */
export function radioParams(
  usual: Record<DataSheetValue, string> & {
    modulation: Modulation;
    modulationSince?: Record<number, Modulation>;
    idleDraw?: string;
    preamble?: string;
  },
): RadioParams {
  return {
    outputPower: param.number({ label: 'Output power', help: 'At the antenna.', ...LEVEL, default: usual.outputPower }),
    sensitivity: param.number({
      label: 'Sensitivity',
      help: 'A weaker frame is not received, though it still interferes.',
      ...LEVEL,
      default: usual.sensitivity,
    }),
    bitRate: param.number({
      label: 'Bit rate',
      help: 'On the air.',
      quantity: 'bitRate',
      default: usual.bitRate,
      min: '1 b/s',
      max: '1 Gb/s',
    }),
    voltage: param.number({
      label: 'Voltage',
      help: 'Turns a draw in mA into watts.',
      quantity: 'voltage',
      default: usual.voltage,
      min: '1 mV',
      max: '1000 V',
      advanced: true,
    }),
    txDraw: param.optionalNumber({
      label: 'Draw, sending',
      help: 'In mW or mA.',
      ...DRAW,
      blank: 'from the output power',
      advanced: true,
    }),
    rxDraw: param.number({
      label: 'Draw, receiving',
      help: 'In mW or mA.',
      ...DRAW,
      default: usual.rxDraw,
      advanced: true,
    }),
    idleDraw: param.optionalNumber({
      label: 'Draw, listening',
      help: 'While no signal arrives. Set 0 to pay only for frames.',
      ...DRAW,
      blank: usual.idleDraw ?? 'as receiving',
      advanced: true,
    }),
    sleepDraw: param.number({
      label: 'Draw, asleep',
      help: 'In mW or mA.',
      ...DRAW,
      default: usual.sleepDraw,
      plausible: { max: '0.2 W' },
      advanced: true,
    }),
    modulation: param.choice({
      label: 'Modulation',
      help: 'Gives the bit error rate. Radios of different modulations only interfere, but PSK and O-QPSK understand each other.',
      choices: MODULATIONS,
      default: usual.modulation,
      ...(usual.modulationSince && { since: usual.modulationSince }),
      advanced: true,
    }),
    bitsPerSymbol: param.number({
      label: 'Bits per symbol',
      help: "Sets the symbol time, in which the MAC's waits are counted.",
      quantity: 'count',
      default: usual.bitsPerSymbol,
      min: '1',
      max: '64',
      advanced: true,
    }),
    noiseFloor: param.number({
      label: 'Noise floor',
      help: 'Thermal noise at the receiver.',
      ...LEVEL,
      default: usual.noiseFloor,
      advanced: true,
    }),
    noiseBandwidth: param.number({
      label: 'Noise bandwidth',
      help: 'With the bit rate, turns signal over noise into energy per bit.',
      quantity: 'frequency',
      default: usual.noiseBandwidth,
      min: '1 Hz',
      advanced: true,
    }),
    ccaThreshold: param.number({
      label: 'CCA threshold',
      help: 'The channel is busy while the signals sum to this or more.',
      ...LEVEL,
      default: usual.ccaThreshold,
      advanced: true,
    }),
    preamble: param.optionalNumber({
      label: 'Preamble',
      help: 'The time of the preamble and physical header before each frame.',
      quantity: 'time',
      min: '0 s',
      max: '1 s',
      plausible: { max: '0.1 s', meant: 'us' },
      blank: usual.preamble ?? '6 bytes at the bit rate',
      advanced: true,
    }),
    frequency: param.number({
      label: 'Frequency',
      help: 'Sets the path loss. Radios hear each other by their channel number or carrier.',
      quantity: 'frequency',
      default: usual.frequency,
      min: '1 kHz',
      max: '1000 GHz',
      advanced: true,
    }),
    antennaHeight: param.number({
      label: 'Antenna height',
      help: 'Above the ground, for the two-ray channel.',
      quantity: 'length',
      default: '1.5 m',
      min: '1 mm',
      max: '10 km',
      advanced: true,
    }),
    antennaGain: param.number({
      label: 'Antenna gain',
      help: 'In sending and in receiving.',
      quantity: 'gain',
      default: '0 dB',
      min: '-100 dB',
      max: '100 dB',
      advanced: true,
    }),
    capture: param.number({
      label: 'Capture ratio',
      help: 'On the free-space and two-ray channels, a frame survives a later one that is this much weaker.',
      quantity: 'gain',
      default: '10 dB',
      min: '0 dB',
      max: '200 dB',
      advanced: true,
    }),
    ...receptionParams,
  };
}
