import { NEVER } from 'rxjs';
import type { ElementContext } from '../../scenario/element';
import { InterfaceTemplate } from '../core/layers';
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

/** Lets a mote's network output be wired into a stream: a one-way interface that needs no MAC. */
export function packetFeed(context: ElementContext, take: (item: Item) => void): InterfaceTemplate {
  let reached: Set<string> | undefined;
  return new InterfaceTemplate(() => ({
    owner: context.owner,
    queueLength: 0,
    arrivals: NEVER,
    overheard: NEVER,
    outcomes: NEVER,
    start(): void {},
    stop(): void {},
    send: (hop) => take({ hop }),
    reaches: ({ kind }) => (reached ??= idsDownstream(context)).has(kind.owner.id),
    linkQuality: () => 1,
    neighbours: () => [],
  }));
}
