import type { Module, NodeModules, Settings } from './module';

/** The `wsn-battery` of a `ResourceManager`. */
export const battery = (module: Module): Settings => ({ capacity: module.quantity('initialEnergy', 18_720, 'J') });

/** The settings of a `wsn-node`, but for its role and its place. */
export function board({ node, resources }: NodeModules): Settings {
  node.ignore('phi', 'theta');
  resources.ignore('periodicEnergyCalculationInterval', 'ramSize', 'flashSize', 'flashWriteCost', 'flashReadCost');
  resources.ignore('imageSize', 'cpuPowerSpeedLevelNames', 'cpuPowerPerLevel', 'cpuSpeedPerLevel');
  resources.ignore('cpuInitialPowerLevel');
  return {
    startDelay: node.quantity('startupOffset', 0, 's'),
    startSpread: node.quantity('startupRandomization', 0.05, 's'),
    clockDrift: resources.quantity('sigmaCPUClockDrift', 0.00003),
    baselinePower: resources.quantity('baselineNodePower', 6, 'mW'),
    sensingPower: '0 mW',
    processingPower: '0 mW',
  };
}
