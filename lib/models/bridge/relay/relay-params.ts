import { param, variantChoice, type NumberParam, type OptionalNumberParam } from '../../../scenario/params';
import { moteListParam } from '../../core/addressing';
import { LINK_ADDRESS_PATTERN } from './command-line';
import { profiles } from './profiles';

const TIME = { quantity: 'time', min: '0 s', max: '1 h', advanced: true } as const;

const measured = (label: string, help: string): OptionalNumberParam =>
  param.optionalNumber({ label, help, ...TIME, blank: 'as the profile' });
const processing = (label: string, help: string): NumberParam => param.number({ label, help, ...TIME, default: '0 s' });

export const relayParams = {
  profile: variantChoice(profiles, {
    label: 'Profile',
    help: "A profile's times are lower bounds, not measurements: real motes are slower. Enter your own under More settings.",
  }),
  nextHop: param.text({
    label: 'Next hop',
    help: 'Until a D command sets another: 4 or 16 hexadecimal digits. FFFF is broadcast.',
    default: '0000',
    format: { pattern: LINK_ADDRESS_PATTERN, description: '4 or 16 hexadecimal digits' },
  }),
  queue: param.number({
    label: 'Queue',
    help: 'Packets that can wait while one is being relayed.',
    quantity: 'count',
    default: '1',
    min: '0',
    max: '100000',
    unit: 'packets',
  }),
  readTime: measured('Read time', 'For each packet, from the radio to the processor.'),
  readPerByte: measured('Read time a byte', 'Added for each byte of payload.'),
  processTime: processing('Processing time', 'For each packet.'),
  processPerByte: processing('Processing time a byte', 'Added for each byte of payload.'),
  sendTime: measured(
    'Send time',
    'For each packet, from the processor to the radio. The MAC adds backoff, air time and ACK.',
  ),
  sendPerByte: measured('Send time a byte', 'Added for each byte of payload.'),
};

const SIZE = { quantity: 'size', min: '1 B' } as const;

export const relayCommands = {
  transfer: {
    help: 'Sends a payload to the next hop as a series of packets, from the first mote named. The mote is then a source, with no service time.',
    params: {
      mote: moteListParam,
      length: param.optionalNumber({
        label: 'Length',
        help: 'Of a test pattern to send: the bytes 0, 1, ... 255, 0, 1, ...',
        ...SIZE,
        max: '10 MB',
        blank: 'send msg.payload',
      }),
      size: param.number({
        label: 'Packet size',
        help: 'The last may be shorter.',
        ...SIZE,
        default: '100 B',
        max: '65535 B',
      }),
      gap: param.number({
        label: 'Gap',
        help: 'From the start of one packet to the start of the next.',
        quantity: 'time',
        default: '100 ms',
        min: '0.1 ms',
        max: '1 d',
      }),
    },
  },
};
