import { win32 } from 'node:path';
import type { Mapping, Module, Located } from './module';

/** Castalia's model 3 is not implemented there, and acts as model 0. */
const COLLISIONS = ['none', 'simple', 'additive', 'none'];

/** A limit on size, where Castalia's 0 means none. */
export function sizeLimit(module: Module, name: string, fallback: number, header = 0): Located {
  const bytes = module.number(name, fallback);
  return module.located(name, bytes > 0 ? `${bytes - header} B` : undefined);
}

/** `Communication.Radio` as a `wsn-radio`. The parameter file goes into the flow, which then runs anywhere. */
export const radio: Mapping = (module) => {
  const file = module.file('RadioParametersFile');
  if (!file) throw module.fault('RadioParametersFile', 'it must name a file');
  // Only a MAC can use the interrupt, and those that do turn it on themselves.
  module.ignore('carrierSenseInterruptEnabled');
  if (module.text('state', 'RX') !== 'RX') module.warn('state', 'every radio starts in RX here', 'ignored-setting');
  const power = module.text('TxOutputPower', '');
  return {
    preset: 'file',
    file: win32.basename(file.name),
    fileText: file.text,
    mode: module.text('mode', ''),
    outputPower: module.located('TxOutputPower', /\d$/.test(power) ? `${power} dBm` : power),
    sleepLevel: module.text('sleepLevel', ''),
    ccaThreshold: module.quantity('CCAthreshold', -95, 'dBm'),
    phyOverhead: module.quantity('phyFrameOverhead', 6, 'B'),
    collisions: COLLISIONS[module.count('collisionModel', 2, 0, 3)],
    carrier: module.quantity('carrierFreq', 2400, 'MHz'),
    rssiSymbols: module.quantity('symbolsForRSSI', 8),
    buffer: module.quantity('bufferSize', 16),
    maxFrame: sizeLimit(module, 'maxPhyFrameSize', 1024, module.number('phyFrameOverhead', 6)),
  };
};
