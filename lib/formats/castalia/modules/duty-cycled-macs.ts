import type { Mapping, Module, Settings } from './module';
import { sizeLimit } from './radio';

/** Castalia's type 0 is meant to be the sleep interval, but acts as type 1. */
const BACKOFFS = ['constant', 'constant', 'linear', 'exponential'];
const ON_BUSY = ['retry', 'overhear', 'wait'];

const common = (module: Module, overhead: number): Settings => ({
  overhead: module.quantity('macPacketOverhead', overhead, 'B'),
  maxFrame: sizeLimit(module, 'macMaxPacketSize', 0),
  queue: module.quantity('macBufferSize', 32),
  assumedBitRate: module.quantity('phyDataRate', 250, 'kb/s'),
  assumedPhyOverhead: module.quantity('phyFrameOverhead', 6, 'B'),
  senseDelay: module.quantity('phyDelayForValidCS', 0.128, 'ms'),
});

export const tunableMac: Mapping = (module) => {
  const dutyCycle = module.number('dutyCycle', 1);
  return {
    protocol: 'tunable',
    dutyCycle: module.located('dutyCycle', String(dutyCycle > 0 && dutyCycle < 1 ? dutyCycle : 1)),
    listenInterval: module.quantity('listenInterval', 10, 'ms'),
    beaconFraction: module.quantity('beaconIntervalFraction', 1),
    randomOffset: module.quantity('randomTxOffset', 0, 'ms'),
    backoff: BACKOFFS[module.count('backoffType', 1, 0, 3)],
    backoffBase: module.quantity('backoffBaseValue', 16, 'ms'),
    persistence: module.quantity('CSMApersistance', 0),
    copies: module.quantity('numTx', 1),
    txProbability: module.quantity('probTx', 1),
    copyInterval: module.quantity('reTxInterval', 0, 'ms'),
    sendAll: module.flag('txAllPacketsInFreeChannel', true),
    sleepInBackoff: module.flag('sleepDuringBackoff', false),
    beaconSize: module.quantity('beaconFrameSize', 125, 'B'),
    ...common(module, 9),
  };
};

export const tmac: Mapping = (module) => {
  module.ignore('useFrts', 'printStateTransitions');
  const adaptive = !module.flag('disableTAextension', false);
  return {
    protocol: adaptive ? 'tmac' : 'smac',
    frameTime: module.quantity('frameTime', 610, 'ms'),
    listenTimeout: module.quantity('listenTimeout', 15, 'ms'),
    rtsCts: module.flag('useRtsCts', true),
    attempts: module.quantity('maxTxRetries', 2),
    contentionPeriod: module.quantity('contentionPeriod', 10, 'ms'),
    waitTimeout: module.quantity('waitTimeout', 5, 'ms'),
    resyncTime: module.located('resyncTime', `${Math.trunc(module.number('resyncTime', 6))} s`),
    sinkSync: module.flag('allowSinkSync', true),
    conservative: module.flag('conservativeTA', true),
    onBusy: ON_BUSY[module.count('collisionResolution', 1, 0, 2)],
    holdNewPackets: true,
    shortSetup: true,
    syncSize: module.quantity('syncPacketSize', 11, 'B'),
    rtsSize: module.quantity('rtsPacketSize', 13, 'B'),
    ctsSize: module.quantity('ctsPacketSize', 13, 'B'),
    ackSize: module.quantity('ackPacketSize', 11, 'B'),
    ...common(module, 11),
  };
};
