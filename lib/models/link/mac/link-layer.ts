import { SharedDelay } from '../../../kernel/shared-delay';
import { param, type ChoiceParam, type FlagParam, type NumberParam, type Values } from '../../../scenario/params';
import type { Arrival } from '../../core/layers';
import { QUEUE_ORDERS } from './interface-queue';

type LinkParams = {
  queue: NumberParam;
  queueOrder: ChoiceParam<keyof typeof QUEUE_ORDERS>;
  arp: FlagParam;
  linkDelay: NumberParam;
};

export type LinkConfig = Values<LinkParams> & { readonly sleeps?: boolean };

/** What lies between routing and any MAC. */
export function linkParams(defaults: 'plain' | 'ns-2'): LinkParams {
  const isPlain = defaults === 'plain';
  return {
    queue: param.number({
      label: 'Queue',
      help: 'Packets held, the one being sent included.',
      quantity: 'count',
      default: isPlain ? '32' : '50',
      min: '1',
      max: '100000',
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

/** Delays packets on their way up. All the hearers of one broadcast share one event. */
export class Ascent extends SharedDelay<Arrival> {}

export const sleepsParam = param.flag({
  label: 'Sleep when idle',
  help: "A sensor's radio sleeps unless it has a frame to send or an ACK to await, so it can neither forward nor be reached. Sinks and routers keep listening.",
  default: false,
  when: { arp: ['false'] },
});
