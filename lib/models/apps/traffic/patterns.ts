import { InputError } from '../../../kernel/errors';
import { defineVariant, type Variant } from '../../../scenario/element';
import { param, type NumberParam } from '../../../scenario/params';
import { FtpSource, PingSource, TelnetSource } from './applications';
import { ExponentialSource, ParetoSource } from './on-off';
import { CbrSource, type TrafficSource } from './source';

/** What a variant of `wsn-traffic` provides. */
export interface Pattern {
  /** The transport that it uses, unless another is chosen. */
  readonly transport: 'udp' | 'tahoe' | 'ping';
  /** The size of one message, if the pattern sets it. */
  readonly packetSize?: number;
  createSource(): TrafficSource;
}

/** With shorter gaps, a source would fill a run with events and get nowhere. */
const SHORTEST_GAP = 1e-9;

/** It fits a frame of 802.15.4 under any routing, with room for a long source route. */
const SMALL_PACKET = '32 B';

const sizeParam = (size: string): NumberParam =>
  param.number({
    label: 'Packet size',
    help: 'Size of each message. An 802.15.4 radio carries about 100 B at most.',
    quantity: 'size',
    default: size,
    since: { 2: SMALL_PACKET },
    min: '1 B',
    max: '1 MB',
  });

const timeParam = (label: string, help: string, time: string, min = '1 us'): NumberParam =>
  param.number({ label, help, quantity: 'time', default: time, min });

const RATE = { quantity: 'bitRate', min: '0.001 b/s', plausible: { min: '1 kb/s', meant: 'kb/s' } } as const;

const maxMessages = param.number({
  label: 'At most',
  help: 'It stops after this many messages.',
  quantity: 'count',
  default: String(2 ** 28),
  min: '1',
  advanced: true,
});

function checkGap(packetSize: number, rate: number): void {
  if ((8 * packetSize) / rate < SHORTEST_GAP)
    throw new InputError('rate: its packets would be less than 1 ns apart; lower it, or make them larger');
}

export const cbrRateOf = ({
  packetSize,
  interval,
  rate,
}: {
  packetSize: number;
  interval: number | undefined;
  rate: number;
}): number => (interval === undefined ? rate : (packetSize * 8) / interval);

export const cbr = defineVariant({
  name: 'cbr',
  label: 'Constant bit rate',
  help: 'One message at the start, and then at a steady pace.',
  params: {
    packetSize: sizeParam('210 B'),
    interval: param.optionalNumber({
      label: 'Every',
      help: 'The time from one message to the next.',
      quantity: 'time',
      blank: 'from the rate',
      min: '1 us',
    }),
    rate: param.number({
      label: 'Rate',
      help: 'Sets the pace.',
      ...RATE,
      default: '448 kb/s',
      since: { 2: '256 b/s' },
      when: { interval: [''] },
    }),
    jitter: param.flag({
      label: 'Jitter',
      help: 'Makes each gap up to half longer or shorter, at random.',
      default: false,
      advanced: true,
    }),
    maxMessages,
  },
  create(values): Pattern {
    const { packetSize } = values;
    const rate = cbrRateOf(values);
    checkGap(packetSize, rate);
    const settings = { packetSize, rate, jitters: values.jitter, maxMessages: values.maxMessages };
    return { transport: 'udp', packetSize, createSource: () => Object.assign(new CbrSource(), settings) };
  },
});

const onOffParams = {
  packetSize: sizeParam('210 B'),
  rate: param.number({
    label: 'Peak rate',
    help: 'Sending rate during a burst.',
    ...RATE,
    default: '64 kb/s',
    since: { 2: '2 kb/s' },
  }),
  burstTime: timeParam('Burst', 'Its mean length.', '500 ms', '0 s'),
  idleTime: timeParam('Silence', 'Its mean length. The source starts with one.', '500 ms', '0 s'),
};

export const exponential = defineVariant({
  name: 'exponential',
  label: 'Exponential on/off',
  help: 'Bursts and silences of exponentially distributed length.',
  params: onOffParams,
  create({ packetSize, rate, burstTime, idleTime }): Pattern {
    checkGap(packetSize, rate);
    const settings = { packetSize, rate, burstTime, idleTime };
    return { transport: 'udp', packetSize, createSource: () => Object.assign(new ExponentialSource(), settings) };
  },
});

export const pareto = defineVariant({
  name: 'pareto',
  label: 'Pareto on/off',
  help: 'Bursts and silences with a heavy tail: most are short, and a few very long.',
  params: {
    ...onOffParams,
    shape: param.number({
      label: 'Shape',
      help: 'The nearer to 1, the heavier the tail.',
      quantity: 'number',
      default: '1.5',
      min: '1.001',
      advanced: true,
    }),
  },
  create({ packetSize, rate, burstTime, idleTime, shape }): Pattern {
    checkGap(packetSize, rate);
    const settings = { packetSize, rate, burstTime, idleTime, shape };
    return { transport: 'udp', packetSize, createSource: () => Object.assign(new ParetoSource(), settings) };
  },
});

const ftp = defineVariant({
  name: 'ftp',
  label: 'FTP',
  help: 'A bulk transfer, as fast as TCP allows.',
  params: {
    fileSize: param.optionalNumber({
      label: 'File size',
      help: 'Each start sends this much, rounded up to whole segments.',
      quantity: 'size',
      blank: 'endless',
      min: '1 B',
    }),
  },
  create: ({ fileSize = -1 }): Pattern => ({
    transport: 'tahoe',
    createSource: () => Object.assign(new FtpSource(), { fileSize }),
  }),
});

const telnet = defineVariant({
  name: 'telnet',
  label: 'Telnet',
  help: 'Single segments, at exponentially distributed intervals.',
  params: { interval: timeParam('Every', 'The mean time from one to the next.', '1 s') },
  create: ({ interval }): Pattern => ({
    transport: 'tahoe',
    createSource: () => Object.assign(new TelnetSource(), { interval }),
  }),
});

const ping = defineVariant({
  name: 'ping',
  label: 'Ping',
  help: 'Requests that the destination answers at once. Each round trip is a msg on output 2.',
  params: {
    packetSize: sizeParam('64 B'),
    interval: timeParam('Every', 'The time from one request to the next.', '1 s'),
    maxMessages,
  },
  create: ({ packetSize, interval, maxMessages: most }): Pattern => ({
    transport: 'ping',
    packetSize,
    createSource: () => Object.assign(new PingSource(), { interval, maxMessages: most }),
  }),
});

export const patterns = [cbr, exponential, pareto, ftp, telnet, ping] as const satisfies Variant<Pattern>[];
