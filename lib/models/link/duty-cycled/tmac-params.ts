import { param, type Values } from '../../../scenario/params';
import { linkParams, maxFrameParam, overheadParam, sizeParam } from '../mac/params';
import { timingParams } from '../mac/assumed-timing';

const WAIT = { quantity: 'time', min: '10 us', max: '1 h' } as const;

export const tmacParams = {
  frameTime: param.number({
    label: 'Frame',
    help: 'From one waking to the next.',
    ...WAIT,
    min: '1 ms',
    default: '610 ms',
  }),
  listenTimeout: param.number({
    label: 'Listen for',
    help: 'After waking, and after the last activity (TA). Left blank, it is longer on a radio that is too slow for the default.',
    ...WAIT,
    default: '15 ms',
  }),
  rtsCts: param.flag({ label: 'RTS and CTS', help: 'Before each unicast frame.', default: true }),
  attempts: param.number({
    label: 'Attempts',
    help: 'For each unicast frame, the first included.',
    quantity: 'count',
    default: '2',
    min: '1',
    max: '1000',
    advanced: true,
  }),
  contentionPeriod: param.number({
    label: 'Contention period',
    help: 'The longest random wait before the CCA.',
    ...WAIT,
    default: '10 ms',
    advanced: true,
  }),
  waitTimeout: param.number({
    label: 'Answer timeout',
    help: 'For a CTS, data or an ACK, from the end of the frame that asks for it to the end of the answer. Left blank, it is longer on a radio that is too slow for the default.',
    ...WAIT,
    default: '5 ms',
    advanced: true,
  }),
  resyncTime: param.number({
    label: 'Resynchronise every',
    help: "A schedule's creator sends a new SYNC, which its followers pass on.",
    ...WAIT,
    min: '1 ms',
    max: '1000 h',
    default: '6 s',
    advanced: true,
  }),
  sinkSync: param.flag({
    label: 'Sinks set the schedule',
    help: 'Other motes wait for a SYNC, for one resynchronisation and three frames, before making their own.',
    default: true,
    advanced: true,
  }),
  adaptive: param.flag({
    label: 'Stay awake while busy',
    help: 'Any signal sensed extends the active period. This sets T-MAC apart from S-MAC.',
    default: true,
    advanced: true,
  }),
  conservative: param.flag({
    label: 'Conservative timeout',
    help: 'Extends by whole timeouts, and checks the channel before sleeping.',
    default: true,
    advanced: true,
  }),
  onBusy: param.choice({
    label: 'After a busy channel',
    help: 'When a mote that lost the contention tries again.',
    choices: { retry: 'At once', overhear: 'After an exchange that it overheard', wait: 'In the next frame' },
    default: 'overhear',
    advanced: true,
  }),
  holdNewPackets: param.flag({
    label: 'Hold new packets',
    help: 'As in Castalia, a packet that reaches an awake and idle mote does not start a contention, and as a rule waits for the next frame.',
    default: false,
    advanced: true,
  }),
  shortSetup: param.flag({
    label: 'Short set-up',
    help: 'As in Castalia, a mote does not wait for the next resynchronisation, so one that starts late makes a schedule that nobody hears of.',
    default: false,
    advanced: true,
  }),
  syncSize: sizeParam('SYNC size', 'Without the preamble.', 11),
  rtsSize: sizeParam('RTS size', 'Without the preamble.', 13),
  ctsSize: sizeParam('CTS size', 'Without the preamble.', 13),
  ackSize: sizeParam('ACK size', 'Without the preamble.', 11),
  overhead: overheadParam(11),
  maxFrame: maxFrameParam,
  ...linkParams('plain'),
  ...timingParams,
};

export const smacParams: typeof tmacParams = {
  ...tmacParams,
  listenTimeout: {
    ...tmacParams.listenTimeout,
    help: 'In each frame. Left blank, it is longer on a radio that is too slow for the default.',
    default: '61 ms',
  },
  adaptive: { ...tmacParams.adaptive, default: false },
  conservative: { ...tmacParams.conservative, default: false },
  onBusy: { ...tmacParams.onBusy, default: 'retry' },
};

export type TmacConfig = Values<typeof tmacParams>;
