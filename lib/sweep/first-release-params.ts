/**
 * The parameters of release 0.1.0, in the order in which it declared them, by node type or by type and variant. That
 * release put all of them into the digest of a sweep, so its folders can be recognised only with this list.
 */
export const FIRST_RELEASE_PARAMS: Readonly<Record<string, string>> = {
  'wsn-node': `role positions columns encoding separator decimal count address extendedAddress hierarchicalAddress
    baseStation placement places across along layers skip spacing width height depth scatter jitter east
    north up reporting reportInterval stagger autostart reportSize readingSize readingsPerReport
    bufferSize destination startDelay startSpread clockDrift baselinePower sleepPower sensingPower
    processingPower instructionsPerSecond`,
  'wsn-routing': 'protocol allLinked',
  'wsn-routing tree': 'beaconInterval resends holdCount holdTime hopLimit',
  'wsn-routing static': '',
  'wsn-routing aodv': 'routeLife localRepair bufferSize bufferTime',
  'wsn-routing dsdv': 'updateInterval linkFeedback mobileIp',
  'wsn-routing dsr': 'overhear bufferSize bufferTime',
  'wsn-routing distance-vector': 'advertInterval infinity preferDirect',
  'wsn-routing link-state': 'refreshInterval preferDirect',
  'wsn-routing session': '',
  'wsn-routing rings': `setupWait setupOnce setupInterval leastQuality jitter forwardsCopies buffer setupSize overhead
    maxSize`,
  'wsn-routing one-hop': 'overhead maxSize findsSink',
  'wsn-mac': 'protocol radio channel pan addressing',
  'wsn-mac csma': 'acks retries queue queueOrder arp linkDelay sleeps profile minBe maxBe maxBackoffs',
  'wsn-mac beacon': `centre beaconOrder frameOrder gtsSlots gtsOnly attempts minBe maxBe maxBackoffs slotted
    busyUsesAttempt interFrameSpacing lateAssociation maxLostBeacons guardTime slotSymbols
    superframeSlots backoffSymbols minCapSymbols beaconSize requestSize ackSize overhead maxFrame queue
    queueOrder arp linkDelay assumedBitRate assumedPhyOverhead senseDelay assumedBitsPerSymbol turnTime
    wakeTime`,
  'wsn-mac ban': `centre periodSlots randomSlots scheduledSlots polling priority attempts slotLength wakeEvery
    dataContends contentionSlot interFrameSpace clockAccuracy doubleGuard reportsBacklog
    deferralUsesAttempt earlyDoubling passesRepeats overhead maxFrame queue queueOrder arp linkDelay
    assumedBitRate assumedPhyOverhead senseDelay wakeTime`,
  'wsn-mac dcf': `rtsThreshold queue queueOrder arp linkDelay basicRate minWindow maxWindow shortAttempts longAttempts
    slot sifs`,
  'wsn-mac tunable': `dutyCycle listenInterval beaconFraction randomOffset backoff backoffBase persistence copies
    txProbability copyInterval sendAll sleepInBackoff beaconSize overhead maxFrame queue queueOrder arp
    linkDelay assumedBitRate assumedPhyOverhead senseDelay`,
  'wsn-mac tmac': `frameTime listenTimeout rtsCts attempts contentionPeriod waitTimeout resyncTime sinkSync adaptive
    conservative onBusy holdNewPackets shortSetup syncSize rtsSize ctsSize ackSize overhead maxFrame
    queue queueOrder arp linkDelay assumedBitRate assumedPhyOverhead senseDelay`,
  'wsn-mac smac': `frameTime listenTimeout rtsCts attempts contentionPeriod waitTimeout resyncTime sinkSync adaptive
    conservative onBusy holdNewPackets shortSetup syncSize rtsSize ctsSize ackSize overhead maxFrame
    queue queueOrder arp linkDelay assumedBitRate assumedPhyOverhead senseDelay`,
  'wsn-mac leach': 'clusters round signalSize motes queue',
  'wsn-mac bypass': 'queue queueOrder arp linkDelay overhead maxFrame transitions sleeps',
  'wsn-radio': 'preset',
  'wsn-radio cc2420': `outputPower sensitivity bitRate voltage txDraw rxDraw idleDraw sleepDraw modulation bitsPerSymbol
    noiseFloor noiseBandwidth ccaThreshold preamble frequency antennaHeight antennaGain capture
    collisions carrier rssiSymbols buffer maxFrame`,
  'wsn-radio cc1000': `outputPower sensitivity bitRate voltage txDraw rxDraw idleDraw sleepDraw modulation bitsPerSymbol
    noiseFloor noiseBandwidth ccaThreshold preamble frequency antennaHeight antennaGain capture
    collisions carrier rssiSymbols buffer maxFrame`,
  'wsn-radio xbee': `outputPower sensitivity bitRate voltage txDraw rxDraw idleDraw sleepDraw modulation bitsPerSymbol
    noiseFloor noiseBandwidth ccaThreshold preamble frequency antennaHeight antennaGain capture
    collisions carrier rssiSymbols buffer maxFrame`,
  'wsn-radio ban': `outputPower sensitivity bitRate voltage txDraw rxDraw idleDraw sleepDraw modulation bitsPerSymbol
    noiseFloor noiseBandwidth ccaThreshold preamble frequency antennaHeight antennaGain capture
    collisions carrier rssiSymbols buffer maxFrame`,
  'wsn-radio wavelan': `outputPower sensitivity bitRate voltage txDraw rxDraw idleDraw sleepDraw modulation bitsPerSymbol
    noiseFloor noiseBandwidth ccaThreshold preamble frequency antennaHeight antennaGain capture
    collisions carrier rssiSymbols buffer maxFrame`,
  'wsn-radio ns2-wpan': `outputPower sensitivity bitRate voltage txDraw rxDraw idleDraw sleepDraw modulation bitsPerSymbol
    noiseFloor noiseBandwidth ccaThreshold preamble frequency antennaHeight antennaGain capture
    collisions carrier rssiSymbols buffer maxFrame`,
  'wsn-radio first-order': `outputPower sensitivity bitRate voltage txDraw rxDraw idleDraw sleepDraw modulation bitsPerSymbol
    noiseFloor noiseBandwidth ccaThreshold preamble frequency antennaHeight antennaGain capture
    collisions carrier rssiSymbols buffer maxFrame electronics nearAmplifier farAmplifier broadcastRange`,
  'wsn-radio file': `file fileText mode outputPower sleepLevel ccaThreshold phyOverhead collisions carrier rssiSymbols
    buffer maxFrame`,
  'wsn-channel': 'model',
  'wsn-channel shadowing': `exponent sigma referenceLoss referenceDistance cutoff asymmetry lossMap lossMapText fading
    fadingText countOwnFade nearField cells cellX cellY cellZ fieldX fieldY fieldZ`,
  'wsn-channel disk': 'range collisions',
  'wsn-channel free-space': 'systemLoss',
  'wsn-channel two-ray': 'systemLoss',
  'wsn-link': `bandwidth delay duplex queue limitBack errorRate errorRateBack errorUnit errorPlace cost costBack
    hopLimit`,
  'wsn-link drop-tail': 'limit dropFront meanSize',
  'wsn-link sfq': 'capacity buckets',
  'wsn-link red': `limit minThreshold maxThreshold maxChance weight meanPacketSize gentle queueInBytes dropBySize
    spaceDrops`,
  'wsn-sniffer': 'mode source channel east north up radio format file',
  'wsn-generator': `file columns encoding separator decimal timeFormat model sensing interval kind threshold priority
    roundTo interference faultBias faultDrift faultNoise spikeChance spikeSize stuckAt dropoutChance
    faultStart faultEnd faultyMotes`,
  'wsn-generator temperature': 'mean deviation',
  'wsn-generator carbon-monoxide': 'mean deviation',
  'wsn-generator constant': 'value',
  'wsn-generator sine': 'mean amplitude period deviation',
  'wsn-generator random-walk': 'value step',
  'wsn-generator process': 'bias noise resolution lowest highest maxRate',
  'wsn-generator messages': '',
  'wsn-battery': `cell charge model availableShare recoveryTime harvest power daylight clouds startHour file columns
    encoding separator decimal timeFormat scale interval repeats restartAt`,
  'wsn-battery ideal': 'voltage capacity selfDischarge selfDischargeIn',
  'wsn-battery alkaline-aa': 'voltage capacity selfDischarge selfDischargeIn',
  'wsn-battery lithium-aa': 'voltage capacity selfDischarge selfDischargeIn',
  'wsn-battery cr2032': 'voltage capacity selfDischarge selfDischargeIn',
  'wsn-battery nimh-aa': 'voltage capacity selfDischarge selfDischargeIn',
  'wsn-battery li-ion-18650': 'voltage capacity selfDischarge selfDischargeIn',
  'wsn-mobility': 'model',
  'wsn-mobility random-waypoint': 'minSpeed maxSpeed pause width height start',
  'wsn-mobility waypoints': 'waypoints repeat start',
  'wsn-mobility line': 'east north speed pause repeat start up absolute interval',
  'wsn-mobility timetable': 'journeys',
  'wsn-mobility file': 'file firstAddress width height encoding',
  'wsn-traffic': `pairs destination maxPairs startWithin pairList connections model autostart start stop transport
    segmentSize window ackDelay flowId colour`,
  'wsn-traffic cbr': 'packetSize interval rate jitter maxMessages',
  'wsn-traffic exponential': 'packetSize rate burstTime idleTime',
  'wsn-traffic pareto': 'packetSize rate burstTime idleTime shape',
  'wsn-traffic ftp': 'fileSize',
  'wsn-traffic telnet': 'interval',
  'wsn-traffic ping': 'packetSize interval maxMessages',
  'wsn-app': 'model overhead group',
  'wsn-app throughput': 'rate destination size startDelay delayLimit histogramMax histogramBuckets countsRepeats',
  'wsn-app connectivity': 'packets interval size',
  'wsn-app propagation': 'threshold interval size',
  'wsn-app reporting': 'interval size',
  'wsn-app aggregation': 'interval size silent',
  'wsn-app bridge':
    'threshold interval destination size sampleSize updateSize updateInterval partInterval omitsLastPart',
  'wsn-process': 'model',
  'wsn-process constant': 'value values',
  'wsn-process sources': 'snapshots falloff exponent',
  'wsn-process cars': 'fromEast fromNorth toEast toNorth interval speed value maxCars',
  'wsn-processing': 'operation kind',
  'wsn-processing concatenate': 'instructions',
  'wsn-processing mean': 'instructions',
  'wsn-processing min': 'instructions',
  'wsn-processing max': 'instructions',
  'wsn-processing count': 'instructions',
  'wsn-processing change': 'deadband instructions',
  'wsn-mote-relay': 'profile nextHop queue readTime readPerByte processTime processPerByte sendTime sendPerByte',
  'wsn-mote-relay waspmote': 'baud',
  'wsn-mote-relay arduino': 'baud',
  'wsn-mote-relay telosb': '',
  'wsn-mote-relay z1': '',
  'wsn-mote-relay micaz': '',
  'wsn-mote-relay imote2': '',
  'wsn-gateway': 'device framing delivery destination remote baud queue',
  'wsn-gateway xbee-2': '',
  'wsn-gateway xbee-1': '',
  'wsn-gateway tinyos': 'dispatch messageType group',
  'wsn-gateway slip': '',
  'wsn-gateway json': '',
  'wsn-camera': `depth angle heading narrowShare narrowAngle strategy withoutApex neighbourRadius setsMindObstacles
    setLimit measureSets discovery announcements scheduling round heartbeat criticality criticalityLevel
    restLevel alertPeriod alertedLevel deafPeriod minCaptureRate maxCaptureRate maxCoverSets coverCount
    frameEnergy stopWhen stopBelow statisticsInterval samplePoints fieldWidth fieldHeight results`,
  'wsn-intruder': 'path lines intrusions endsWhenSeen speed start pause shape length breadth',
  'wsn-obstacle': 'placement count minSide maxSide outlines',
  'wsn-script': 'layer radio package code settings queue queueOrder arp linkDelay channel pan addressing',
  'wsn-optical-source': 'sendAtStart message startAt bitTime messageLength',
  'wsn-beam': `distance offset threshold ambient noise visibility fogModel emitterTilt receiverTilt halfAngle gain
    wavelength ends readoutInterval`,
  'wsn-relay': 'delay',
  'wsn-splitter': 'outputs delay',
  'wsn-switch': 'timeout onlyToLive failBack order bitTime messageLength longTexts samplePhase delay',
  'wsn-array': 'file header shape size transmitters firmware module port beams ambient baud streamBaud payload',
  'wsn-control': '',
  'wsn-timeline': 'entries',
  'wsn-probe': 'node metric mote mode interval',
  'wsn-sim': 'seed duration clock factor autostart rounding record replay',
};
