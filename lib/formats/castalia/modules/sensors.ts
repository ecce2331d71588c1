import type { Module, Settings, Located } from './module';

/** The `wsn-generator` of a `SensorManager`'s first device, the only one that Castalia's applications read. */
export function sensors(module: Module, processCount: number): { settings: Settings; process: number } | undefined {
  module.ignore('pwrConsumptionPerDevice', 'devicesDrift', 'devicesHysterisis');
  const first = (name: string, fallback: string): string => module.text(name, fallback).trim().split(/\s+/)[0]!;
  const value = (name: string, fallback: string): Located => module.located(name, first(name, fallback));
  const settings = {
    model: 'process',
    sensing: 'on-request',
    kind: module.located('sensorTypes', first('sensorTypes', 'Temperature').toLowerCase()),
    bias: value('devicesBias', '0.1'),
    noise: value('devicesNoise', '0.1'),
    resolution: value('devicesResolution', '0.001'),
    lowest: value('devicesSensitivity', '0'),
    highest: value('devicesSaturation', '1000'),
    maxRate: value('maxSampleRates', '10'),
  };
  const process = Number(first('corrPhyProcess', '0'));
  if (module.count('numSensingDevices', 1, 0, 100) === 0 || processCount === 0) return undefined;
  if (!(Number.isInteger(process) && process >= 0 && process < processCount))
    throw module.fault('corrPhyProcess', `the physical processes are numbered from 0 to ${processCount - 1}`);
  return { settings, process };
}
