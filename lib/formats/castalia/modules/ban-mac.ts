import type { Mapping } from './module';
import { starFraming } from './beacon-mac';

export const baselineBan: Mapping = (module, { application }) => {
  const scheme = module.flag('naivePollingScheme', false) ? 'shares' : 'slot';
  return {
    protocol: 'ban',
    centre: module.flag('isHub', false) ? 'all' : 'none',
    offsetBeacons: false,
    periodSlots: module.quantity('beaconPeriodLength', 32),
    randomSlots: module.quantity('RAP1Length', 8),
    scheduledSlots: module.quantity('scheduledAccessLength', 0),
    polling: module.flag('pollingEnabled', false) ? scheme : 'off',
    priority: application.quantity('priority', 1),
    attempts: module.quantity('maxPacketTries', 2),
    slotLength: module.quantity('allocationSlotLength', 10, 'ms'),
    wakeEvery: module.quantity('scheduledAccessPeriod', 1),
    dataContends: module.flag('enableRAP', true),
    contentionSlot: module.quantity('contentionSlotLength', 0.36, 'ms'),
    interFrameSpace: module.quantity('pTIFS', 0.03, 'ms'),
    clockAccuracy: module.located('mClockAccuracy', `${module.number('mClockAccuracy', 0.0001) * 1e6} ppm`),
    doubleGuard: module.flag('enhanceGuardTime', false),
    reportsBacklog: module.flag('enhanceMoreData', false),
    deferralUsesAttempt: true,
    earlyDoubling: true,
    passesRepeats: true,
    ...starFraming(module, 7, 1000),
    assumedPhyOverhead: module.quantity('phyLayerOverhead', 6, 'B'),
    wakeTime: module.quantity('pTimeSleepToTX', 0.2, 'ms'),
  };
};
