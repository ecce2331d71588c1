import { InputError } from '../../kernel/errors';
import { defineElement, type ElementContext } from '../../scenario/element';
import type { SleepLevel, Transitions, TxLevels } from '../../scenario/inputs';
import { param, variantChoice, type Values } from '../../scenario/params';
import { quoted } from '../../scenario/read-params';
import { drawByDistance, firstOrderRadio, type DrawByDistance } from './first-order';
import { radioPresets, type RadioPreset } from './presets';
import { contentParam, LEVEL, receptionParams, type RadioParams } from './radio-params';
import { plainTransitions } from './transitions';

const FIRST = { default: '', blank: 'the first listed' } as const;

const radioFile = {
  name: 'file',
  label: 'From a parameter file',
  help: "Reads the modes, output levels, transitions and sleep levels from a file in Castalia's format.",
  params: {
    file: param.text({ label: 'File', help: 'Such as CC2420.txt.', default: '', file: true }),
    fileText: contentParam('File content'),
    mode: param.text({ label: 'Mode', help: "One of the file's RX modes.", ...FIRST }),
    outputPower: param.optionalNumber({
      label: 'Output power',
      help: "One of the file's TX levels.",
      ...LEVEL,
      blank: FIRST.blank,
    }),
    sleepLevel: param.text({ label: 'Sleep level', help: "One of the file's sleep levels.", ...FIRST, advanced: true }),
    ccaThreshold: radioPresets[0]!.params.ccaThreshold,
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

const kinds = [...radioPresets, firstOrderRadio, radioFile];

export const radioElement = defineElement({
  type: 'wsn-radio',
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

/** Levels in dBm, draws in watts. */
export interface RadioSpec extends Values<RadioParams> {
  readonly txDraw: number;
  /** Replaces `txDraw`. */
  readonly drawByDistance?: DrawByDistance | undefined;
  readonly idleDraw: number;
  readonly preamble: number;
  /** In rising order. */
  readonly txLevels: TxLevels;
  readonly transitions: Transitions;
  readonly sleepLevels: readonly SleepLevel[];
  /** Which of them it uses. */
  readonly sleepDepth: number;
}

/** Preamble, delimiter and length byte of IEEE 802.15.4. */
const PHY_HEADER_BYTES = 6;

/** Linear between the levels, and level beyond them. */
export function drawAt(txLevels: TxLevels, dBm: number): number {
  const [lowDbm, lowWatts] = txLevels.findLast(([level]) => level <= dBm) ?? txLevels[0]!;
  const [highDbm, highWatts] = txLevels.find(([level]) => level >= dBm) ?? txLevels.at(-1)!;
  return highDbm === lowDbm ? lowWatts : lowWatts + ((highWatts - lowWatts) * (dBm - lowDbm)) / (highDbm - lowDbm);
}

/** A blank name is the first. */
function named<T extends { readonly name: string }>(list: readonly T[], name: string, what: string): T {
  const found = name === '' ? list[0] : list.find((entry) => entry.name === name);
  if (found) return found;
  throw new InputError(`${what}: the radio has no ${quoted(name)}, only ${list.map((entry) => entry.name).join(', ')}`);
}

export function sleepAt(levels: readonly SleepLevel[], name: string): Pick<RadioSpec, 'sleepDepth' | 'sleepDraw'> {
  const level = named(levels, name, 'sleepLevel');
  return { sleepDepth: levels.indexOf(level), sleepDraw: level.power };
}

function presetSpec(preset: RadioPreset, values: Values<RadioParams>): RadioSpec {
  const stay = { delay: 0, power: 0 };
  return {
    ...values,
    txDraw: values.txDraw ?? drawAt(preset.txLevels, values.outputPower),
    idleDraw: values.idleDraw ?? preset.idleDraw ?? values.rxDraw,
    preamble: values.preamble ?? preset.preamble ?? (8 * PHY_HEADER_BYTES) / values.bitRate,
    txLevels: preset.txLevels,
    transitions: preset.transitions ?? plainTransitions(10e-6, 194e-6, 50e-6, values.rxDraw, values.sleepDraw),
    sleepLevels: [{ name: 'idle', power: values.sleepDraw, up: stay, down: stay }],
    sleepDepth: 0,
  };
}

async function fileSpec(context: ElementContext, id: string): Promise<RadioSpec> {
  const { file, fileText, mode, sleepLevel, phyOverhead, ...values } = context.config(radioFile, id);
  if (file === '' && fileText === '') throw new InputError("file: name the radio's parameter file");
  const { modes, txLevels, transitions, sleepLevels } = await context.inputs.radioTable(file || 'fileText', fileText);
  const figures = named(modes, mode, 'mode');
  const [outputPower, txDraw] = txLevels.find(([dBm]) => dBm === (values.outputPower ?? dBm)) ?? [];
  if (outputPower === undefined || txDraw === undefined) {
    const listed = txLevels.map(([dBm]) => dBm).join(', ');
    throw new InputError(`outputPower: the radio has no level of ${values.outputPower} dBm, only ${listed}`);
  }
  return {
    // The file says nothing of the antenna.
    ...context.config(radioPresets[0]!, ''),
    ...values,
    ...figures,
    ...sleepAt(sleepLevels, sleepLevel),
    outputPower,
    txDraw,
    idleDraw: figures.rxDraw,
    preamble: (8 * phyOverhead) / figures.bitRate,
    txLevels: txLevels.toSorted(([a], [b]) => a - b),
    transitions,
    sleepLevels,
  };
}

/** `usual` names the preset for a blank id. */
export async function radioSpec(context: ElementContext, id: string, usual?: string): Promise<RadioSpec> {
  const chosen = (id === '' && usual) || context.config(radioElement, id).preset;
  if (chosen === firstOrderRadio.name) {
    const values = context.config(firstOrderRadio, id);
    const byDistance = values.txDraw === undefined ? drawByDistance(values) : undefined;
    return { ...presetSpec(firstOrderRadio, values), drawByDistance: byDistance };
  }
  const preset = radioPresets.find(({ name }) => name === chosen);
  return preset ? presetSpec(preset, context.config(preset, id)) : fileSpec(context, id);
}
