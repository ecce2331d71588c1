import { quoted } from '../../../scenario/read-params';
import type { Module, Settings } from './module';

const MAX_SOURCES = 5;
const SOURCES = Array.from({ length: MAX_SOURCES }, (_, index) => `source_${index}`);
const FIRST_SOURCE = '0 10 10 30.5; 5 10 10 45; 12 10 10 7.3';

function assigned(module: Module): Settings {
  const name = 'directNodeValueAssignment';
  const text = module.text(name, '(0)').trim();
  const [, usual, rest = ''] = /^\(([^()]*)\)(.*)$/.exec(text) ?? [];
  const pairs = rest.split(/\s+/).flatMap((pair) => (pair === '' ? [] : [pair.split(':')]));
  if (usual === undefined || pairs.some((pair) => pair.length !== 2))
    throw module.fault(name, `${quoted(text)} is not of the form "(default) node:value node:value"`);
  const values = pairs.map(([mote, value]) => ({ mote, value }));
  return { model: 'constant', value: module.located(name, usual), values: module.located(name, values) };
}

function sources(module: Module): Settings {
  const snapshots = SOURCES.slice(0, module.count('numSources', 1, 0, MAX_SOURCES)).flatMap((name, source) => {
    const lists = module.text(name, source === 0 ? FIRST_SOURCE : '').split(';');
    return lists.flatMap((list) => {
      if (list.trim() === '') return [];
      const numbers = list.trim().split(/\s+/).map(Number);
      if (numbers.length !== 4 || !numbers.every(Number.isFinite))
        throw module.fault(name, `${quoted(list.trim())} is not four numbers: time, x, y and value`);
      const [at, east, north, value] = numbers;
      return [{ source: String(source), at: `${at} s`, east: `${east} m`, north: `${north} m`, value: String(value) }];
    });
  });
  return {
    model: 'sources',
    snapshots: module.located('source_0', snapshots),
    falloff: module.quantity('multiplicative_k', 0.25),
    exponent: module.quantity('attenuation_exp_a', 1),
  };
}

export function customizableProcess(module: Module): Settings {
  module.ignore(...SOURCES, 'numSources', 'multiplicative_k', 'attenuation_exp_a', 'directNodeValueAssignment');
  module.ignore('sigma', 'max_num_snapshots', 'tracefileName');
  return module.count('inputType', 1, 0, 1) === 0 ? assigned(module) : sources(module);
}

export const carsProcess = (module: Module): Settings => ({
  model: 'cars',
  fromEast: module.quantity('point1_x_coord', undefined, 'm'),
  fromNorth: module.quantity('point1_y_coord', undefined, 'm'),
  toEast: module.quantity('point2_x_coord', undefined, 'm'),
  toNorth: module.quantity('point2_y_coord', undefined, 'm'),
  interval: module.quantity('car_interarrival', 20, 's'),
  speed: module.quantity('car_speed', 16),
  value: module.quantity('car_value', 30),
  maxCars: module.quantity('max_num_cars', 5),
});
