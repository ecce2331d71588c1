import type { Mapping } from './module';

/** `LineMobilityManager` as a `wsn-mobility`. */
export const lineMobility: Mapping = (module, { channel }) => {
  if (channel.flag('onlyStaticNodes', true))
    throw channel.fault('onlyStaticNodes', 'it must be false, because a node has a LineMobilityManager');
  return {
    model: 'line',
    absolute: true,
    east: module.quantity('xCoorDestination', 0, 'm'),
    north: module.quantity('yCoorDestination', 0, 'm'),
    up: module.quantity('zCoorDestination', 0, 'm'),
    speed: module.quantity('speed', 1, 'm/s'),
    interval: module.quantity('updateInterval', 1000, 'ms'),
  };
};
