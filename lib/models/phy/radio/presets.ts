import type { Transitions, TxLevels } from '../../../scenario/inputs';
import type { VariantDeclaration } from '../../../scenario/params';
import { radioParams, type RadioParams } from './radio-params';
import { plainTransitions } from './transitions';

export interface RadioPreset extends VariantDeclaration {
  readonly params: RadioParams;
  /** Watts drawn at each output level in dBm, in rising order. */
  readonly txLevels: TxLevels;
  /** Where they are not known, changes of state are as quick as the CC2420's, at the draw of the state entered. */
  readonly transitions?: Transitions;
  /** Watts while no signal arrives, where that is not as for receiving. */
  readonly idleDraw?: number;
  /** Seconds, where that is not 6 bytes at the bit rate. */
  readonly preamble?: number;
}

/** Version 1 has Castalia's plain PSK curve, which leaves out the spreading gain. */
const IEEE_802154 = { modulation: 'psk', modulationSince: { 2: 'oqpsk' }, bitsPerSymbol: '4' } as const;

/** ns-2 has no noise; those figures serve the shadowing channel alone. */
// prettier-ignore
const NS2_RADIO = {
  outputPower: '24.5 dBm', sensitivity: '-64.37469 dBm', ccaThreshold: '-78.07154 dBm', frequency: '914 MHz',
  rxDraw: '395 mW', idleDraw: '0 W', sleepDraw: '0 W', voltage: '5 V',
  modulation: 'psk', noiseFloor: '-100 dBm', noiseBandwidth: '2 MHz',
} as const;

// prettier-ignore
export const radioPresets = [
  {
    name: 'cc2420',
    label: 'CC2420 (TelosB, MicaZ)',
    help: "2.4 GHz, IEEE 802.15.4. The figures are those of Castalia 3.3's CC2420 radio file; its sleep is the chip's idle mode. New nodes have the standard's O-QPSK error rate in place of that file's PSK.",
    params: radioParams({
      outputPower: '0 dBm', bitRate: '250 kb/s', sensitivity: '-95 dBm', rxDraw: '62 mW', sleepDraw: '1.4 mW', voltage: '3.3 V', frequency: '2.4 GHz',
      ...IEEE_802154, noiseFloor: '-100 dBm', noiseBandwidth: '194 kHz', ccaThreshold: '-95 dBm',
    }),
    txLevels: [
      [-25, 0.02904], [-15, 0.03267], [-10, 0.0363], [-7, 0.04224], [-5, 0.0462], [-3, 0.05069], [-1, 0.05518], [0, 0.05742],
    ],
    transitions: plainTransitions(10e-6, 194e-6, 50e-6, 0.062, 0.0014),
  },
  {
    name: 'cc1000',
    label: 'CC1000 (Mica2)',
    help: "Narrow-band FSK. The figures are those of Castalia 3.3's CC1000 radio file, at 0 dBm.",
    params: radioParams({
      outputPower: '0 dBm', bitRate: '19.2 kb/s', sensitivity: '-98 dBm', rxDraw: '22.2 mW', sleepDraw: '0.6 uW', voltage: '3 V', frequency: '868 MHz',
      modulation: 'fsk', bitsPerSymbol: '1', noiseFloor: '-105 dBm', noiseBandwidth: '30 kHz', ccaThreshold: '-95 dBm',
    }),
    txLevels: [[-20, 0.0159], [-15, 0.0222], [-10, 0.0237], [-5, 0.0267], [0, 0.0312], [5, 0.0444], [10, 0.0801]],
    transitions: plainTransitions(10e-6, 200e-6, 50e-6, 0.0222, 0.0005),
  },
  {
    name: 'xbee',
    label: 'XBee 802.15.4 (series 1)',
    help:
      "Output, sensitivity, rate and the currents for sending (45 mA) and receiving are the specification of Digi's XB24-ACI-001. " +
      "The sleep current is assumed; the noise figures and the CCA threshold are borrowed from the CC2420.",
    params: radioParams({
      outputPower: '0 dBm', bitRate: '250 kb/s', sensitivity: '-92 dBm', rxDraw: '50 mA', sleepDraw: '10 uA', voltage: '3.3 V', frequency: '2.4 GHz',
      ...IEEE_802154, noiseFloor: '-100 dBm', noiseBandwidth: '194 kHz', ccaThreshold: '-95 dBm',
    }),
    txLevels: [[0, 0.045 * 3.3]],
  },
  {
    name: 'ban',
    label: 'Body area network radio',
    help: "Narrow-band 802.15.6. The figures are those of Castalia 3.3's BAN radio file, in its fast mode.",
    params: radioParams({
      outputPower: '-10 dBm', bitRate: '1024 kb/s', sensitivity: '-87 dBm', rxDraw: '3.1 mW', sleepDraw: '0.05 mW', voltage: '1.2 V', frequency: '2.4 GHz',
      modulation: 'dqpsk', bitsPerSymbol: '2', noiseFloor: '-104 dBm', noiseBandwidth: '1 MHz', ccaThreshold: '-95 dBm',
    }),
    txLevels: [[-25, 0.0029], [-20, 0.0029], [-15, 0.00293], [-12, 0.00296], [-10, 0.003]],
    transitions: plainTransitions(20e-6, 194e-6, 50e-6, 0.003, 0.0015),
  },
  {
    name: 'wavelan',
    label: 'WaveLAN (802.11, as in ns-2)',
    help: "The defaults of ns-2.35's radio and energy model. Over two-ray ground it is received to 250 m and sensed to 550 m.",
    params: radioParams({ ...NS2_RADIO, bitRate: '1 Mb/s', bitsPerSymbol: '1', preamble: '192 us' }),
    txLevels: [[24.5, 0.66]], idleDraw: 0, preamble: 192e-6,
  },
  {
    name: 'ns2-wpan',
    label: '802.15.4, as in ns-2',
    help: 'The levels and draws of the WaveLAN, at 250 kb/s. The two thresholds set the range: -30.6825 dBm is 15 m.',
    params: radioParams({ ...NS2_RADIO, bitRate: '250 kb/s', bitsPerSymbol: '4' }),
    txLevels: [[24.5, 0.66]], idleDraw: 0,
  },
] as const satisfies RadioPreset[];
