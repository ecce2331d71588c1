import { param, type Values } from '../../../scenario/params';
import { linkParams, maxFrameParam, overheadParam, sizeParam } from '../mac/params';
import { timingParams } from '../mac/assumed-timing';

const SHARE = { quantity: 'ratio', min: '0', max: '1' } as const;
const IF_SLEEPING = { ignoredWhen: [{ dutyCycle: ['1'] }] };
const WAIT = { quantity: 'time', min: '0 s', max: '1 h' } as const;

export const tunableParams = {
  dutyCycle: param.number({
    label: 'Duty cycle',
    help: 'The share of the time that an idle radio listens. At 100 % it never sleeps, and no beacons are sent.',
    ...SHARE,
    min: '0.01 %',
    default: '100 %',
  }),
  listenInterval: param.number({
    ...IF_SLEEPING,
    label: 'Listen for',
    help: 'At a time; the duty cycle then gives the sleep.',
    ...WAIT,
    min: '10 us',
    default: '10 ms',
  }),
  beaconFraction: param.number({
    ...IF_SLEEPING,
    label: 'Beacon train',
    help: "Its length before each packet, as a share of a listener's sleep.",
    ...SHARE,
    max: '10',
    default: '100 %',
    advanced: true,
  }),
  randomOffset: param.number({
    label: 'Random offset',
    help: 'The longest random wait before the first CCA.',
    ...WAIT,
    default: '0 s',
    advanced: true,
  }),
  backoff: param.choice({
    label: 'Backoff',
    help: 'The longest random wait after a busy channel. It has no cap.',
    choices: {
      constant: 'The base',
      linear: 'The base times the busy CCAs',
      exponential: 'Doubling from the base',
      sleep: 'The sleep interval',
    },
    default: 'constant',
    advanced: true,
  }),
  backoffBase: param.number({
    label: 'Backoff base',
    help: 'Also stands in for the sleep interval of a radio that never sleeps.',
    ...WAIT,
    min: '1 us',
    default: '16 ms',
    advanced: true,
  }),
  persistence: param.number({
    label: 'Persistence',
    help: 'Above 0, a busy channel is watched instead of backing off, and a clear one is taken with this chance.',
    ...SHARE,
    default: '0',
    advanced: true,
  }),
  copies: param.number({
    label: 'Copies',
    help: 'Tries for each packet.',
    quantity: 'count',
    default: '1',
    min: '1',
    max: '1000',
    advanced: true,
  }),
  txProbability: param.number({
    label: 'Chance of sending',
    help: 'At each try.',
    ...SHARE,
    default: '1',
    advanced: true,
  }),
  copyInterval: param.number({
    ignoredWhen: [{ copies: ['1'] }],
    label: 'Between tries',
    help: 'Of one packet.',
    ...WAIT,
    default: '0 s',
    advanced: true,
  }),
  sendAll: param.flag({
    label: 'Send all at once',
    help: 'Having won the channel, sends every copy of every queued packet without sensing again.',
    default: true,
    advanced: true,
  }),
  sleepInBackoff: param.flag({
    label: 'Sleep in backoff',
    help: 'A duty-cycled radio does so anyway.',
    default: false,
    advanced: true,
  }),
  beaconSize: {
    ...sizeParam(
      'Beacon size',
      'Without the preamble. Left blank, it is smaller where a listener would miss so long a beacon.',
      125,
    ),
    min: '1 B',
  },
  overhead: overheadParam(9),
  maxFrame: maxFrameParam,
  ...linkParams('plain'),
  ...timingParams,
};

export type TunableConfig = Values<typeof tunableParams>;
