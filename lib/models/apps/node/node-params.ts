import { param } from '../../../scenario/params';
import { lengthUnitParam, tableParams } from '../../../scenario/table-params';
import { destinationParam, moteListParam } from '../../core/addressing';
import { SPEED } from '../../core/motion';
import { requestCommand } from '../queries/query';
import { reportingParams } from '../sensing/reporting-params';
import { MAX_MOTES } from '../../world/placement/deployment';
import { COORDINATE, placementParams } from '../../world/placement/placement';

const POWER = { quantity: 'power', min: '0 W', max: '1000 W', advanced: true } as const;

export const nodeParams = {
  role: param.choice({
    label: 'Role',
    help: 'Sensors report to the nearest sink, or to a cluster head that gathers reports. Routers only pass packets on.',
    choices: { sensor: 'Sensor', 'cluster-head': 'Cluster head', sink: 'Sink', router: 'Router' },
    default: 'sensor',
  }),
  positions: param.text({
    label: 'Positions file',
    help: 'A table (CSV or .xlsx) with a row for each mote, or points in GeoJSON or KML. It replaces the count and the placement; whole-number ids in it become addresses.',
    default: '',
    blank: 'none',
    file: true,
    shownLast: true,
    reads: 'table',
  }),
  ...tableParams('positions', 'id=1,x=2,y=3'),
  lengthUnit: lengthUnitParam('positions'),
  count: param.number({
    label: 'Count',
    help: 'How many motes this node stands for.',
    quantity: 'count',
    default: '1',
    min: '1',
    max: String(MAX_MOTES),
    when: { positions: [''] },
    unit: 'motes',
  }),
  address: param.optionalNumber({
    label: 'First address',
    help: 'The other motes follow it in order.',
    quantity: 'count',
    blank: 'the lowest free',
    min: '0',
    max: '1e9',
    advanced: true,
  }),
  extendedAddress: param.text({
    label: '64-bit address',
    help: 'Address of the first mote, as 16 hexadecimal digits. The others follow it.',
    default: '',
    blank: '02000000 and the address',
    format: { pattern: '[0-9a-fA-F]{16}', description: '16 hexadecimal digits' },
    advanced: true,
  }),
  hierarchicalAddress: param.text({
    label: 'Hierarchical address',
    help: 'Address of the first mote, as domain.cluster.node. The others follow it. A base station serves its own cluster.',
    default: '',
    blank: 'none',
    format: { pattern: '\\d{1,4}\\.\\d{1,4}\\.\\d{1,6}', description: 'three numbers such as 1.0.2' },
    advanced: true,
  }),
  baseStation: param.optionalNumber({
    label: 'Base station',
    help: 'Under DSDV, the address of the mote that joins these to the wires. It is their home agent in Mobile IP.',
    quantity: 'count',
    blank: 'that of the cluster',
    pick: 'mote',
    min: '0',
    advanced: true,
  }),
  ...placementParams,
  ...reportingParams,
  destination: destinationParam(
    {
      label: 'Destination',
      help: 'Where reports and msgs go: sink (the nearest), head (the nearest living cluster head), an address, or broadcast (one hop).',
      default: 'sink',
      advanced: true,
    },
    ['head'],
  ),
  startDelay: param.number({
    label: 'Start delay',
    help: 'Until then the mote is off.',
    quantity: 'time',
    default: '0 s',
    min: '0 s',
    advanced: true,
  }),
  startSpread: param.number({
    label: 'Start spread',
    help: 'Each mote waits up to this much longer, at random.',
    quantity: 'time',
    default: '0 s',
    min: '0 s',
    advanced: true,
  }),
  clockDrift: param.number({
    label: 'Clock drift',
    help: "Standard deviation of the error of each mote's clock, such as 30 ppm. It is cut off at three deviations. The 10 ppm of new nodes is assumed.",
    quantity: 'ratio',
    default: '0',
    since: { 2: '10 ppm' },
    plausible: { meant: 'ppm' },
    min: '0',
    max: '10 %',
    advanced: true,
  }),
  baselinePower: param.number({
    label: 'Baseline power',
    help: 'Drawn all the time while awake, beside the radio.',
    ...POWER,
    default: '0 mW',
  }),
  sleepPower: param.number({
    label: 'Sleep power',
    help: 'Drawn while asleep, beside the radio.',
    ...POWER,
    default: '0 mW',
  }),
  sensingPower: param.number({
    label: 'Sensing power',
    help: 'Drawn for 10 ms for each reading.',
    ...POWER,
    default: '15 mW',
  }),
  processingPower: param.number({
    label: 'Processor power',
    help: 'Drawn for 200 instructions for each reading.',
    ...POWER,
    default: '24 mW',
  }),
  instructionsPerSecond: param.number({
    label: 'Instructions/s',
    help: 'Speed of the processor.',
    quantity: 'number',
    default: '8000000',
    min: '1',
    advanced: true,
  }),
};

const coordinate = (label: string): ReturnType<typeof param.optionalNumber> =>
  param.optionalNumber({ label, help: 'The new coordinate.', ...COORDINATE, blank: 'unchanged' });

export const nodeCommands = {
  send: {
    help: 'Sends msg.payload over the network from the first mote named, as a msg with no command does.',
    params: {
      mote: moteListParam,
      destination: destinationParam({
        label: 'Destination',
        help: "The node's own, if left out; a sink broadcasts.",
        default: '',
      }),
    },
  },
  request: requestCommand,
  'self-test': {
    help: 'Checks the battery, the parts and one sample of each generator. The result leaves output 3.',
    params: { mote: moteListParam },
  },
  start: { help: 'Starts sensing and reporting, with whole intervals.', params: { mote: moteListParam } },
  stop: {
    help: 'Stops sensing and reporting. The mote still passes packets on, and answers requests.',
    params: { mote: moteListParam },
  },
  sleep: {
    help: 'Stops sensing and switches the radio off. Queued packets wait.',
    params: {
      mote: moteListParam,
      duration: param.optionalNumber({
        label: 'Duration',
        help: 'How long to sleep.',
        quantity: 'time',
        blank: 'until woken',
        min: '0 s',
      }),
    },
  },
  wake: { help: 'Ends a sleep. Sensing and reporting start their intervals anew.', params: { mote: moteListParam } },
  kill: { help: 'Switches the mote off for good.', params: { mote: moteListParam } },
  move: {
    help: 'Puts the mote in another place: at once, or in a straight line at a speed.',
    params: {
      mote: moteListParam,
      x: coordinate('x'),
      y: coordinate('y'),
      z: coordinate('z'),
      speed: param.optionalNumber({ label: 'Speed', help: 'How fast it travels there.', ...SPEED, blank: 'at once' }),
    },
  },
};
