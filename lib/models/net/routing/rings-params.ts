import { param, type Values } from '../../../scenario/params';
import { headerParams } from './header-params';

const TIME = { quantity: 'time', min: '0 s', max: '1 d', advanced: true } as const;

export const ringsParams = {
  setupWait: param.number({
    label: 'Setup wait',
    help: 'Time from the first setup packet heard until the mote takes its level.',
    ...TIME,
    default: '50 ms',
  }),
  setupOnce: param.flag({
    label: 'Set up once',
    help: 'Each mote sends one setup packet and keeps its first level, as in Castalia. A mote that misses them never joins.',
    default: false,
    advanced: true,
  }),
  setupInterval: param.number({
    label: 'Repeat setup',
    help: 'The gap between the setup packets of a mote starts at 1 s and doubles up to this.',
    ...TIME,
    default: '60 s',
    min: '1 s',
  }),
  leastQuality: param.number({
    label: 'Least link quality',
    help: 'A setup packet that came over a worse link is ignored.',
    quantity: 'ratio',
    default: '80 %',
    min: '0 %',
    max: '100 %',
    advanced: true,
  }),
  jitter: param.number({
    label: 'Jitter',
    help: 'The longest random wait before a mote announces its level or relays a packet, as its whole ring does.',
    ...TIME,
    default: '20 ms',
  }),
  forwardsCopies: param.flag({
    label: 'Relay every copy',
    help: 'As in Castalia, where traffic multiplies with depth. Otherwise a mote relays each packet once.',
    default: false,
    advanced: true,
  }),
  buffer: param.number({
    label: 'Buffer',
    help: 'Packets that wait for the mote to have a level, or for their jitter.',
    quantity: 'count',
    default: '32',
    min: '0',
    max: '100000',
    advanced: true,
  }),
  setupSize: param.number({
    label: 'Setup size',
    help: 'Size of a setup packet.',
    quantity: 'size',
    default: '13 B',
    min: '0 B',
    max: '65535 B',
    advanced: true,
  }),
  ...headerParams('14 B'),
};

export type RingsConfig = Values<typeof ringsParams>;
