/** The fold of every rare setting that no other fold lists. */
export const LAST_FOLD = 'More settings';

const TABLE = 'sheet encoding separator decimal';
const QUEUE = 'queue queueOrder arp linkDelay';

/** For the forms with many rare settings: the title of each fold, and the parameters that it takes when they are folded. */
const FOLDS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  'wsn-node': {
    'Reading the file': `${TABLE} lengthUnit`,
    Placement: 'spacing east north up depth layers skip scatter jitter',
    Reports:
      'reporting reportInterval destination reportSize readingSize readingsPerReport bufferSize reportJitter stagger',
    'Start and clock': 'autostart startDelay startSpread clockDrift',
    Power: 'baselinePower sleepPower sensingPower processingPower instructionsPerSecond',
    Addresses: 'address extendedAddress hierarchicalAddress baseStation',
  },
  'wsn-routing': {
    'Building the rings': 'setupWait setupOnce setupInterval leastQuality setupSize',
    Forwarding:
      'resends holdCount holdTime hopLimit bufferSize bufferTime jitter forwardsCopies buffer overhead maxSize',
  },
  'wsn-mac': {
    'Channel access':
      'minBe maxBe maxBackoffs attempts slotted busyUsesAttempt backoffSymbols polling priority dataContends contentionSlot ' +
      'deferralUsesAttempt earlyDoubling minWindow maxWindow shortAttempts longAttempts slot sifs backoff backoffBase ' +
      'persistence copies txProbability copyInterval sendAll randomOffset contentionPeriod waitTimeout onBusy ' +
      'interFrameSpacing interFrameSpace',
    'Beacons and sleep':
      'gtsOnly lateAssociation offsetBeacons maxLostBeacons guardTime widensGuard slotSymbols superframeSlots ' +
      'minCapSymbols slotLength wakeEvery clockAccuracy doubleGuard reportsBacklog beaconFraction sleepInBackoff ' +
      'resyncTime sinkSync adaptive conservative holdNewPackets shortSetup',
    Frames:
      'overhead maxFrame beaconSize requestSize ackSize syncSize rtsSize ctsSize signalSize basicRate passesRepeats',
    Queue: QUEUE,
    'Channel number and addresses': 'channel pan addressing',
    'Assumed timing': 'assumedBitRate assumedPhyOverhead senseDelay assumedBitsPerSymbol turnTime wakeTime',
  },
  'wsn-radio': {
    'Power draw': 'voltage txDraw rxDraw idleDraw sleepDraw sleepLevel broadcastRange',
    'Frequency and antenna': 'frequency carrier antennaHeight antennaGain',
    Frames: 'modulation bitsPerSymbol preamble phyOverhead buffer maxFrame',
    Reception: 'noiseFloor noiseBandwidth ccaThreshold capture collisions demodulators rssiSymbols',
  },
  'wsn-channel': {
    'Path loss': 'referenceDistance antennas referenceFrequency cutoff asymmetry nearField',
    'Measured losses and fading': 'lossMap lossMapText fading fadingText countOwnFade',
    Cells: 'cells cellX cellY cellZ fieldX fieldY fieldZ',
  },
  'wsn-link': {
    Queue:
      'limitBack dropFront meanSize buckets maxChance weight meanPacketSize gentle queueInBytes dropBySize spaceDrops',
    Errors: 'errorRate errorRateBack errorUnit errorPlace',
    'Direction and routing': 'duplex cost costBack hopLimit',
  },
  'wsn-generator': {
    'Reading the file': `${TABLE} timeFormat rowOrder`,
    'Sensing and events': 'sensing kind threshold priority roundTo resolution lowest highest maxRate',
    'Faulty readings':
      'interference faultBias faultDrift faultNoise spikeChance spikeSize stuckAt dropoutChance faultStart faultEnd faultyMotes',
  },
  'wsn-battery': {
    'Reading the file': `${TABLE} timeFormat rowOrder interval repeats`,
    'Batteries that differ': 'advancedShare extraEnergy spread',
    'Charge and discharge': 'charge selfDischarge selfDischargeIn model availableShare recoveryTime restartAt',
  },
  'wsn-traffic': {
    'Start and stop': 'autostart start stop maxMessages',
    Transport: 'transport segmentSize window ackDelay',
  },
  'wsn-app': { Delays: 'startDelay delayLimit histogramMax histogramBuckets' },
  'wsn-camera': {
    View: 'heading narrowShare narrowAngle',
    'Cover sets': 'strategy withoutApex neighbourRadius setsMindObstacles setLimit measureSets discovery announcements',
    'Sleep and alerts': 'round heartbeat alertPeriod alertedLevel deafPeriod',
    'Capture rate': 'minCaptureRate maxCaptureRate maxCoverSets coverCount',
    'End and statistics': 'stopWhen stopBelow statisticsInterval samplePoints fieldWidth fieldHeight results',
  },
  'wsn-script': { 'Queue and addresses': `${QUEUE} channel pan addressing` },
  'wsn-beam': { Optics: 'fogModel emitterTilt receiverTilt halfAngle gain wavelength' },
};

/** The parameters of each fold of a form, but for the last, by its title. */
export const foldsOf = (type: string): ReadonlyMap<string, readonly string[]> =>
  new Map(Object.entries(FOLDS[type] ?? {}).map(([title, names]) => [title, names.split(' ')]));
