import { isAbsolute, win32 } from 'node:path';
import type { Module, Settings } from './module';

/** A longer file stays out of the flow, if it is on the disk. */
const MAX_CARRIED_CHARACTERS = 20_000;

function fileSettings(module: Module, key: string, param: string): Settings {
  const file = module.file(key, '');
  if (!file) return {};
  if (file.text.length > MAX_CARRIED_CHARACTERS && isAbsolute(file.name)) return { [param]: file.name };
  return file.text.trim() === '' ? {} : { [param]: win32.basename(file.name), [`${param}Text`]: file.text };
}

function cellSettings(module: Module, network: Module): Settings {
  module.ignore('xCellSize', 'yCellSize', 'zCellSize');
  if (module.flag('onlyStaticNodes', true)) return {};
  return {
    cells: true,
    cellX: module.quantity('xCellSize', 5, 'm'),
    cellY: module.quantity('yCellSize', 5, 'm'),
    cellZ: module.quantity('zCellSize', 1, 'm'),
    fieldX: network.quantity('field_x', 30, 'm'),
    fieldY: network.quantity('field_y', 30, 'm'),
    fieldZ: network.quantity('field_z', 0, 'm'),
  };
}

/** `SN.wirelessChannel` as a `wsn-channel`. */
export function channel(module: Module, network: Module): Settings {
  const fading = fileSettings(module, 'temporalModelParametersFile', 'fading');
  return {
    model: 'shadowing',
    exponent: module.quantity('pathLossExponent', 2.4),
    sigma: module.quantity('sigma', 4, 'dB'),
    referenceLoss: module.quantity('PLd0', 55, 'dB'),
    referenceDistance: module.quantity('d0', 1, 'm'),
    cutoff: module.quantity('signalDeliveryThreshold', -100, 'dBm'),
    // Castalia halves it, whatever its manual says.
    asymmetry: module.located('bidirectionalSigma', `${module.number('bidirectionalSigma', 1) / 2} dB`),
    nearField: true,
    ...fileSettings(module, 'pathLossMapFile', 'lossMap'),
    ...fading,
    countOwnFade: 'fading' in fading || undefined,
    ...cellSettings(module, network),
  };
}
