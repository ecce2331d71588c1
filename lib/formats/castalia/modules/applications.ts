import type { Module, NodeModules, Settings, Located } from './module';

interface MappedApplication {
  /** Of a `wsn-app`. */
  readonly settings: Settings;
  readonly isSink: boolean;
  readonly senses: boolean;
}

type ApplicationMapping = (module: Module, around: NodeModules) => MappedApplication;

function addressOf(module: Module, name: string, { network }: NodeModules): Located {
  const text = module.text(name, '0');
  if (/^\d+$/.test(text) && Number(text) < network.number('numNodes')) return module.located(name, text);
  if (text === 'SINK' || text === '-1') return module.located(name, text === 'SINK' ? 'sink' : 'broadcast');
  throw module.fault(name, 'it must be the number of a node, "-1" or "SINK"');
}

function application(
  traits: { readonly overhead: number; readonly hasSink?: boolean; readonly senses?: boolean },
  own: (module: Module, around: NodeModules) => Settings,
): ApplicationMapping {
  return (module, around) => {
    module.ignore('priority', 'constantDataPayload');
    const needsSink = around.communication.text('RoutingProtocolName', '') === 'MultipathRingsRouting';
    return {
      settings: {
        ...own(module, around),
        overhead: module.quantity('packetHeaderOverhead', traits.overhead, 'B'),
        group: module.text('applicationID', '') || undefined,
      },
      isSink: (traits.hasSink === true || needsSink) && module.flag('isSink', false),
      senses: traits.senses === true,
    };
  };
}

export const applications: Readonly<Record<string, ApplicationMapping>> = {
  ThroughputTest: application({ overhead: 5 }, (module, around) => ({
    model: 'throughput',
    destination: addressOf(module, 'nextRecipient', around),
    rate: module.quantity('packet_rate', 0),
    size: module.quantity('constantDataPayload', 100, 'B'),
    startDelay: module.quantity('startupDelay', 0, 's'),
    delayLimit: module.number('delayLimit', 0) > 0 ? module.quantity('delayLimit', 0, 's') : undefined,
    histogramMax: module.quantity('latencyHistogramMax', 200, 'ms'),
    histogramBuckets: module.quantity('latencyHistogramBuckets', 10),
    countsRepeats: true,
  })),
  ConnectivityMap: application({ overhead: 8 }, (module) => ({
    model: 'connectivity',
    packets: module.quantity('packetsPerNode', 100),
    interval: module.quantity('packetSpacing', 100, 'ms'),
    size: module.quantity('packetSize', 32, 'B'),
  })),
  ValuePropagation: application({ overhead: 8, senses: true }, (module) => ({
    model: 'propagation',
    threshold: module.quantity('tempThreshold', 15),
    size: module.quantity('constantDataPayload', 2, 'B'),
  })),
  ValueReporting: application({ overhead: 8, hasSink: true, senses: true }, (module) => {
    module.ignore('minSampleInterval');
    return {
      model: 'reporting',
      interval: module.quantity('maxSampleInterval', 60_000, 'ms'),
      size: module.quantity('constantDataPayload', 12, 'B'),
    };
  }),
  SimpleAggregation: application({ overhead: 8, hasSink: true, senses: true }, (module) => ({
    model: 'aggregation',
    interval: module.quantity('sampleInterval', 1000, 'ms'),
    size: module.quantity('constantDataPayload', 2, 'B'),
    silent: true,
  })),
  BridgeTest: application({ overhead: 8, hasSink: true, senses: true }, (module, around) => ({
    model: 'bridge',
    destination: addressOf(module, 'reportDestination', around),
    threshold: module.quantity('reportTreshold', 10),
    interval: module.quantity('sampleInterval', 100, 'ms'),
    sampleSize: module.quantity('sampleSize', 12, 'B'),
    size: module.quantity('maxPayloadPacketSize', 128, 'B'),
    updateInterval: module.quantity('reprogramInterval', 86_400, 's'),
    partInterval: module.quantity('reprogramPacketDelay', 500, 'ms'),
    updateSize: module.quantity('reprogramPayload', 5120, 'B'),
    omitsLastPart: true,
  })),
};
