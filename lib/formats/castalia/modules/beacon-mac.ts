import { PROFILES } from '../../../models/link/ieee802154/profiles';
import type { Mapping, Module, Settings } from './module';

const LARGEST_FRAME = 65_535;

/** The frame in hand has left Castalia's buffer, but not our queue. */
export function starFraming(module: Module, overhead: number, maxFrame: number): Settings {
  module.ignore('printStateTransitions');
  return {
    overhead: module.quantity('macPacketOverhead', overhead, 'B'),
    maxFrame: module.located('macMaxPacketSize', `${module.number('macMaxPacketSize', maxFrame) || LARGEST_FRAME} B`),
    queue: module.located('macBufferSize', String(module.number('macBufferSize', 32) + 1)),
    assumedBitRate: module.quantity('phyDataRate', undefined, 'kb/s'),
  };
}

export const basic802154: Mapping = (module) => {
  const isCoordinator = module.flag('isPANCoordinator', false);
  if (!module.flag('isFFD', false) && isCoordinator) throw module.fault('isPANCoordinator', 'it needs isFFD = true');
  const { busyUsesAttempt, interFrameSpacing, lateAssociation, ackSize, overhead, maxFrame } = PROFILES.castalia;
  const minBe = module.number('macMinBE', 5);
  return {
    protocol: 'beacon',
    centre: isCoordinator ? 'all' : 'none',
    offsetBeacons: false,
    beaconOrder: module.quantity('beaconOrder', 6),
    frameOrder: module.quantity('frameOrder', 4),
    attempts: module.quantity('macMaxFrameRetries', 2),
    minBe: module.located('macMinBE', String(module.flag('batteryLifeExtention', false) ? Math.min(2, minBe) : minBe)),
    maxBe: module.quantity('macMaxBE', 7),
    maxBackoffs: module.quantity('macMaxCSMABackoffs', 4),
    slotted: module.flag('enableSlottedCSMA', true),
    busyUsesAttempt,
    interFrameSpacing,
    lateAssociation,
    maxLostBeacons: module.quantity('maxLostBeacons', 4),
    guardTime: module.quantity('guardTime', 1, 'ms'),
    slotSymbols: module.quantity('baseSlotDuration', 60),
    superframeSlots: module.quantity('numSuperframeSlots', 16),
    backoffSymbols: module.quantity('unitBackoffPeriod', 20),
    minCapSymbols: module.quantity('minCAPLength', 440),
    beaconSize: '12 B',
    requestSize: '10 B',
    ackSize: `${ackSize} B`,
    ...starFraming(module, overhead, maxFrame),
    assumedPhyOverhead: module.quantity('phyFrameOverhead', 6, 'B'),
    assumedBitsPerSymbol: module.quantity('phyBitsPerSymbol', undefined),
    senseDelay: module.quantity('phyDelayForValidCS', 0.128, 'ms'),
    turnTime: module.quantity('phyDelayRx2Tx', 0.02, 'ms'),
    wakeTime: module.quantity('phyDelaySleep2Tx', 0.2, 'ms'),
  };
};

export const staticGts802154: Mapping = (module, around) => ({
  ...basic802154(module, around),
  gtsSlots: module.quantity('requestGTS', 0),
  gtsOnly: module.flag('gtsOnly', false),
});
