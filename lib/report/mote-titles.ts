import { capitalised } from '../observe/counted';
import { isScriptMetric } from '../scenario/script-metrics';

/** The columns of motes.csv that the editor shows at first, in this order, with their titles. */
export const MAIN_COLUMNS: Readonly<Record<string, string>> = {
  address: 'Mote',
  node: 'Node',
  'delivery [%]': 'Delivery',
  sent: 'Sent',
  lost: 'Lost',
  received: 'Received',
  hops: 'Hops',
  'consumed [J]': 'Energy used',
  'remaining [J]': 'Energy left',
  'died [s]': 'Died at',
  'duty cycle [%]': 'Radio on',
  retries: 'Retries',
  'rssi [dBm]': 'RSSI',
};

export const unitOf = (head: string): string => / \[([^[]*)]$/.exec(head)?.[1] ?? '';
export const titleOf = (head: string): string =>
  MAIN_COLUMNS[head] ??
  (isScriptMetric(head) ? head.replace(/ \[[^[]*]$/, '') : head.replace(/ \[.*/, '').replace(/^\w{2}/, capitalised));
