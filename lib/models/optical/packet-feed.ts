import { NEVER } from 'rxjs';
import { counted } from '../../observe/counted';
import type { FindingWarning } from '../../observe/findings';
import type { ElementContext } from '../../scenario/element';
import { InterfaceTemplate } from '../core/layers';
import type { Mote } from '../core/mote';
import type { Item } from './stream';

function idsDownstream({ spec, simulation }: ElementContext): Set<string> {
  const ids = new Set([spec.id]);
  for (const id of ids) {
    const { spec: member, type } = simulation.members.get(id)!;
    if (!type.input?.accepts.includes('stream')) continue;
    for (const next of member.outputs.flatMap(({ elements }) => elements)) ids.add(next);
  }
  return ids;
}

export interface PacketFeed {
  readonly template: InterfaceTemplate;
  /** Tells of motes that are wired to the light, but whose packets all went another way. */
  readonly diagnose: () => Omit<FindingWarning, 'owner'>[];
}

/** Lets a mote's network output be wired into a stream: a one-way interface that needs no MAC. */
export function packetFeed(context: ElementContext, take: (item: Item) => void): PacketFeed {
  const motes: Mote[] = [];
  let reached: Set<string> | undefined;
  let wasUsed = false;
  const template = new InterfaceTemplate((mote) => {
    motes.push(mote);
    return {
      owner: context.owner,
      queueLength: 0,
      arrivals: NEVER,
      overheard: NEVER,
      outcomes: NEVER,
      start(): void {},
      stop(): void {},
      send(hop): void {
        wasUsed ||= hop.packet.id >= 0;
        take({ hop });
      },
      reaches: ({ kind }) => (reached ??= idsDownstream(context)).has(kind.owner.id),
      linkQuality: () => 1,
      neighbours: () => [],
    };
  });

  function diagnose(): Omit<FindingWarning, 'owner'>[] {
    const senders = wasUsed ? [] : motes.filter(({ counts }) => counts.sent > 0);
    const other = senders[0]?.interfaces.find(({ owner }) => owner !== context.owner);
    if (!other) return [];
    const packets = senders.reduce((sum, { counts }) => sum + counts.sent, 0);
    const text = `the light is never used: ${senders[0]!.kind.name} sent ${counted(packets, 'packet')} and none this way, since it is also wired to ${other.owner.label}, and a packet takes one way only; remove one of the two wires, or give the light a wsn-node of its own with no routing`;
    return [{ code: 'not-wired', text }];
  }

  return { template, diagnose };
}
