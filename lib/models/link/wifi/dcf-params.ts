import { param, type Values } from '../../../scenario/params';
import { linkParams } from '../mac/params';

const WINDOW = { quantity: 'count', min: '1', max: '65535', advanced: true } as const;
const ATTEMPTS = { quantity: 'count', min: '1', max: '255', advanced: true } as const;
const WAIT = { quantity: 'time', min: '2 us', max: '1 s', advanced: true } as const;

export const dcfParams = {
  rtsThreshold: param.number({
    label: 'RTS from',
    help: 'Unicast frames of this size or more begin with RTS and CTS. A frame is its packet plus 34 bytes.',
    quantity: 'size',
    default: '0 B',
    min: '0 B',
  }),
  ...linkParams('ns-2'),
  basicRate: param.number({
    label: 'Basic rate',
    help: "For RTS, CTS, ACK and broadcasts. Other frames go at the radio's bit rate.",
    quantity: 'bitRate',
    default: '1 Mb/s',
    min: '1 b/s',
    max: '1 Gb/s',
    advanced: true,
  }),
  minWindow: param.number({
    label: 'First window',
    help: 'A backoff is fewer slots than this.',
    ...WINDOW,
    default: '31',
  }),
  maxWindow: param.number({
    label: 'Largest window',
    help: 'Each failure doubles the window and adds one.',
    ...WINDOW,
    default: '1023',
  }),
  shortAttempts: param.number({
    label: 'Attempts',
    help: 'For an RTS, or a frame sent without one.',
    ...ATTEMPTS,
    default: '7',
  }),
  longAttempts: param.number({
    label: 'Attempts after CTS',
    help: 'For a frame that follows a CTS.',
    ...ATTEMPTS,
    default: '4',
  }),
  slot: param.number({ label: 'Slot', help: 'DIFS is SIFS and two slots.', ...WAIT, default: '20 us' }),
  sifs: param.number({
    label: 'SIFS',
    help: 'The short inter-frame space, which comes before a CTS, its data or an ACK.',
    ...WAIT,
    default: '10 us',
  }),
};

export type DcfConfig = Values<typeof dcfParams>;
