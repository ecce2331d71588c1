import { defineElement } from '../../../scenario/element';
import { param, variantChoice } from '../../../scenario/params';
import { contentParam } from '../../core/file-content';
import { firstOrderRadio } from './first-order';
import { radioPresets } from './presets';
import { LEVEL, receptionParams } from './radio-params';

const FIRST = { default: '', blank: 'the first listed' } as const;

export const radioFile = {
  name: 'file' as const,
  label: 'From a parameter file',
  help: "Reads the modes, output levels, transitions and sleep levels from a file in Castalia's format.",
  params: {
    file: param.text({ label: 'File', help: 'Such as CC2420.txt.', default: '', file: true, reads: 'radio' }),
    fileText: contentParam('File content'),
    mode: param.text({ label: 'Mode', help: "One of the file's RX modes.", ...FIRST }),
    outputPower: param.optionalNumber({
      label: 'Output power',
      help: "One of the file's TX levels.",
      ...LEVEL,
      blank: FIRST.blank,
    }),
    sleepLevel: param.text({ label: 'Sleep level', help: "One of the file's sleep levels.", ...FIRST, advanced: true }),
    ccaThreshold: radioPresets[0].params.ccaThreshold,
    phyOverhead: param.number({
      label: 'Physical header',
      help: 'Sent before each frame, preamble included.',
      quantity: 'size',
      default: '6 B',
      min: '0 B',
      max: '65535 B',
      advanced: true,
    }),
    ...receptionParams,
  },
};

const kinds = [...radioPresets, firstOrderRadio, radioFile] as const;

export const radioElement = defineElement({
  type: 'wsn-radio',
  label: 'radio',
  labelledBy: 'preset',
  summary: 'Describes a transceiver: its signal levels, its bit rate and the power it draws.',
  isConfig: true,
  params: {
    preset: variantChoice(kinds, { label: 'Preset', help: 'Fills in every figure that is left blank.' }),
  },
  variants: { selector: 'preset', list: kinds },
  outputs: [],
  commands: {},
  create: () => ({}),
});
