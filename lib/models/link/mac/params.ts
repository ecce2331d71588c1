import { param, type ChoiceParam, type FlagParam, type NumberParam, type Values } from '../../../scenario/params';
import { QUEUE_ORDERS } from './interface-queue';

export const QUEUE_LIMIT = 32;

type LinkParams = {
  queue: NumberParam;
  queueOrder: ChoiceParam<keyof typeof QUEUE_ORDERS>;
  arp: FlagParam;
  linkDelay: NumberParam;
};

export interface MacConfig extends Partial<Values<LinkParams>> {
  /** Bytes of header and checksum on a data frame; by default those of IEEE 802.15.4. */
  readonly overhead?: number | undefined;
  /** Bytes of a data frame, `overhead` included. */
  readonly maxFrame?: number | undefined;
  /** See `Mac.sleepIfIdle`. */
  readonly sleeps?: boolean;
}

/** What lies between routing and any MAC. */
export function linkParams(defaults: 'plain' | 'ns-2' = 'plain'): LinkParams {
  const isPlain = defaults === 'plain';
  return {
    queue: param.number({
      label: 'Queue',
      help: 'Packets held, the one being sent included.',
      quantity: 'count',
      default: isPlain ? `${QUEUE_LIMIT}` : '50',
      min: '1',
      max: '100000',
      advanced: true,
      unit: 'packets',
    }),
    queueOrder: param.choice({
      label: 'Queue order',
      help: 'At the head, a routing packet pushes the last one out of a full queue.',
      choices: QUEUE_ORDERS,
      default: isPlain ? 'fifo' : 'priority',
      advanced: true,
    }),
    arp: param.flag({
      label: 'ARP',
      help: "Asks for a neighbour's address before the first packet to it.",
      default: !isPlain,
      advanced: true,
    }),
    linkDelay: param.number({
      label: 'Link-layer delay',
      help: 'Between routing and the MAC, each way.',
      quantity: 'time',
      default: isPlain ? '0 s' : '25 us',
      min: '0 s',
      max: '1 s',
      advanced: true,
    }),
  };
}

const SIZE = { quantity: 'size', min: '0 B', max: '65535 B', advanced: true } as const;
const OVERHEAD = { label: 'Overhead', help: 'Bytes of MAC header and checksum added to each data frame.' };

export const sizeParam = (label: string, help: string, bytes: number): NumberParam =>
  param.number({ label, help, ...SIZE, default: `${bytes} B` });

export const overheadParam = (bytes: number): NumberParam => sizeParam(OVERHEAD.label, OVERHEAD.help, bytes);

export const optionalOverheadParam = param.optionalNumber({ ...OVERHEAD, ...SIZE, blank: 'as in 802.15.4' });

export const maxFrameParam = param.optionalNumber({
  label: 'Largest frame',
  help: 'The size of a frame includes its overhead. A packet that does not fit is dropped.',
  quantity: 'size',
  min: '1 B',
  blank: 'no limit',
  advanced: true,
});

export const sleepsParam = param.flag({
  label: 'Sleep when idle',
  help: "A sensor's radio sleeps unless it has a frame to send or an ACK to await, so it can neither forward nor be reached. Sinks and routers keep listening.",
  default: false,
  when: { arp: ['false'] },
});
