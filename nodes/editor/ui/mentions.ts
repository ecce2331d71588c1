import { MOTE_MENTION } from '../../../lib/observe/journey-account';
import type { MoteNames } from '../../../lib/view/protocol';
import { h } from './dom';

/** The name that the map gives a mote. A broadcast has a negative address. */
export const nameAt = (address: number, names: MoteNames): string =>
  address < 0 ? 'all' : (names[address] ?? `mote ${address}`);

export const mention = (address: number, names: MoteNames): HTMLElement =>
  Object.assign(h('b', 'wsn-mention', nameAt(address, names)), { title: `mote ${address}` });

/** Puts the motes' names into a text of the simulation, which calls them by their addresses. */
export const withNames = (text: string, names: MoteNames): (Node | string)[] =>
  text.split(MOTE_MENTION).map((part, index) => (index % 2 === 0 ? part : mention(Number(part), names)));
