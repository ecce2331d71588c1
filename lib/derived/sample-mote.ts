import { nodeElement } from '../models/apps/node/node-element';
import { NO_HEADERS } from '../models/core/headers';
import type { Mote } from '../models/core/mote';
import { Network } from '../models/core/network';
import { macElement } from '../models/link/mac-element';
import { Mac } from '../models/link/mac/mac';
import { channelElement } from '../models/phy/channel-element';
import { HalfDuplexRadio } from '../models/phy/radio/radio';
import type { ElementSpec } from '../scenario/scenario';
import { carries, standIn, wiredTo, type Subject } from './subject';

/** One mote with the MAC, the radio and the channel that a run would give it. */
export interface SampleMote {
  readonly mote: Mote;
  readonly mac: Mac;
  readonly radio: HalfDuplexRadio;
  readonly macSpec: ElementSpec;
  readonly channelSpec: ElementSpec;
}

export interface Stack {
  readonly mac: ElementSpec;
  readonly channel?: ElementSpec;
  readonly motes?: ElementSpec;
  readonly battery?: ElementSpec;
}

/** The first MAC that the packets of these motes reach, through any routing. */
export function macBelow(subject: Subject, motes: ElementSpec): ElementSpec | undefined {
  const targets = subject.targetsOf(motes);
  const routed = targets.filter((each) => carries(each, 'routed')).flatMap((each) => subject.targetsOf(each));
  return [...targets, ...routed].find((each) => carries(each, 'frames'));
}

export const channelBelow = (subject: Subject, mac: ElementSpec): ElementSpec | undefined =>
  subject.targetsOf(mac).find(({ type }) => type === channelElement.type);

/** The motes that a part is wired to: sensors, if there are any. */
export function motesWith(subject: Subject, part: ElementSpec): ElementSpec | undefined {
  const all = subject.targetsOf(part).filter(({ type }) => type === nodeElement.type);
  return all.find((each) => subject.read(nodeElement, each).role === 'sensor') ?? all[0];
}

export async function sampleMote(
  subject: Subject,
  { mac: given, channel, motes, battery }: Stack,
): Promise<SampleMote> {
  const wired = channel ?? channelBelow(subject, given);
  if (!wired) subject.note('No channel is wired yet, so this assumes a new one.');
  const channelSpec = wired ?? standIn(channelElement.type);
  // A script is not run for a form, and its radio is the same under any MAC.
  const { radio: radioId, version } = given.params;
  const macSpec = given.type === macElement.type ? given : standIn(macElement.type, { radio: radioId, version });
  const { role, baselinePower } = motes?.params ?? {};
  const node = wiredTo(standIn(nodeElement.type, { role, baselinePower }), macSpec);
  const simulation = await subject.build([
    node,
    wiredTo(macSpec, channelSpec),
    wiredTo(channelSpec),
    ...subject.elements.filter(({ id }) => id === radioId),
    ...(battery ? [wiredTo(battery, node)] : []),
  ]);
  const mote = simulation.shared(Network).motes[0]!;
  const [mac] = mote.interfaces;
  if (!(mac instanceof Mac && mac.radio instanceof HalfDuplexRadio)) throw new Error('the mote has no radio');
  return { mote, mac, radio: mac.radio, macSpec: given, channelSpec };
}

/** Bytes of the data frame that carries a packet to a neighbour, with no header of routing. */
export function frameSize({ mote, mac }: SampleMote, size: number): number {
  const { network, address } = mote;
  const content = { flow: network.flow('sample'), kind: 'sample', destination: address, size, body: {} };
  return mac.frameSize({ packet: network.ledger.open(address, content), to: address, via: mac, headers: NO_HEADERS });
}
