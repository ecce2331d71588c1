import { InputError } from '../../../kernel/errors';
import type { ElementContext } from '../../../scenario/element';
import type { TxLevels } from '../../../scenario/inputs';
import type { Values } from '../../../scenario/params';
import { quoted } from '../../../scenario/read-params';
import { drawByDistance, firstOrderRadio, type DrawByDistance } from './first-order';
import { radioPresets, type RadioPreset } from './presets';
import { radioElement, radioFile } from './radio-element';
import type { RadioParams } from './radio-params';
import { plainTransitions, type SwitchingTable } from './transitions';

/** A radio's data sheet, with levels in dBm and draws in watts. */
export interface RadioSpec extends Values<RadioParams>, SwitchingTable {
  readonly txDraw: number;
  /** Replaces `txDraw`. */
  readonly drawByDistance?: DrawByDistance | undefined;
  readonly idleDraw: number;
  readonly preamble: number;
  /** In rising order. */
  readonly txLevels: TxLevels;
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

function presetSpec(preset: RadioPreset, values: Values<RadioParams>): RadioSpec {
  return {
    ...values,
    txDraw: values.txDraw ?? drawAt(preset.txLevels, values.outputPower),
    idleDraw: values.idleDraw ?? preset.idleDraw ?? values.rxDraw,
    preamble: values.preamble ?? preset.preamble ?? (8 * PHY_HEADER_BYTES) / values.bitRate,
    txLevels: preset.txLevels,
    transitions: preset.transitions ?? plainTransitions(10e-6, 194e-6, 50e-6, values.rxDraw, values.sleepDraw),
    sleepLevels: [],
    sleepDepth: 0,
  };
}

async function fileSpec(context: ElementContext, id: string): Promise<RadioSpec> {
  const { file, fileText, mode, sleepLevel, phyOverhead, ...values } = context.config(radioFile, id);
  if (file === '' && fileText === '') throw new InputError("file: name the radio's parameter file");
  const { modes, txLevels, transitions, sleepLevels } = await context.inputs.radioTable(file || 'fileText', fileText);
  const rxMode = named(modes, mode, 'mode');
  const level = named(sleepLevels, sleepLevel, 'sleepLevel');
  const [outputPower, txDraw] = txLevels.find(([dBm]) => dBm === (values.outputPower ?? dBm)) ?? [];
  if (outputPower === undefined || txDraw === undefined) {
    const listed = txLevels.map(([dBm]) => dBm).join(', ');
    throw new InputError(`outputPower: the radio has no level of ${values.outputPower} dBm, only ${listed}`);
  }
  return {
    // The file says nothing of the antenna.
    ...context.config(radioPresets[0], ''),
    ...values,
    ...rxMode,
    sleepDepth: sleepLevels.indexOf(level),
    sleepDraw: level.power,
    outputPower,
    txDraw,
    idleDraw: rxMode.rxDraw,
    preamble: (8 * phyOverhead) / rxMode.bitRate,
    txLevels: txLevels.toSorted(([a], [b]) => a - b),
    transitions,
    sleepLevels,
  };
}

/** `usual` names the preset for a blank id. */
export async function readRadioSpec(context: ElementContext, id: string, usual?: string): Promise<RadioSpec> {
  const chosen = (id === '' && usual) || context.config(radioElement, id).preset;
  if (chosen === firstOrderRadio.name) {
    const values = context.config(firstOrderRadio, id);
    const byDistance = values.txDraw === undefined ? drawByDistance(values) : undefined;
    return { ...presetSpec(firstOrderRadio, values), drawByDistance: byDistance };
  }
  const preset = radioPresets.find(({ name }) => name === chosen);
  return preset ? presetSpec(preset, context.config(preset, id)) : fileSpec(context, id);
}
