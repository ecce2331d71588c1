import type { RawValues } from '../../../scenario/params';
import { nodeParams } from '../classes/node';
import type { Draft, DraftElement } from '../session/scenario-builder';
import type { Session } from '../session/session';
import { Topology, type NsNode } from '../topology/topology';
import { Movements } from '../topology/movements';
import type { RadioStack } from '../topology/node-config';

const NAMES: Readonly<Record<string, string>> = { dcf: '802.11', csma: '802.15.4', leach: 'LEACH' };

/** Makes each distinct element once. */
class Stacks {
  private readonly made = new Map<string, DraftElement>();

  constructor(private readonly draft: Draft) {}

  fit(node: DraftElement, { routing, mac, radio, channel, joules }: RadioStack): void {
    const air = this.once('wsn-channel', 'channel', { model: channel.model }, undefined, channel.name);
    const { id } = this.once('wsn-radio', 'radio', radio);
    const access = this.once('wsn-mac', NAMES[String(mac['protocol'])]!, { ...mac, radio: id }, air);
    const router = routing && this.once('wsn-routing', String(routing['protocol']).toUpperCase(), routing, access);
    this.draft.wire(node, router ?? access);
    if (joules !== undefined) this.draft.wire(this.once('wsn-battery', 'battery', { capacity: `${joules} J` }), node);
  }

  private once(type: string, name: string, params: RawValues, next?: DraftElement, identity = ''): DraftElement {
    const key = JSON.stringify([type, params, next?.id, identity]);
    let element = this.made.get(key);
    if (element) return element;
    this.made.set(key, (element = this.draft.add(type, name, params)));
    if (next) this.draft.wire(element, next);
    return element;
  }
}

function addPopulation(draft: Draft, members: readonly NsNode[]): DraftElement {
  const places = members.map(
    ({ id, place: { x, y, z } = { x: 0, y: 0, z: 0 } }) => `${id} ${x} ${y}${z ? ` ${z}` : ''}`,
  );
  const name = /^(\w+?)_?\(/.exec(draft.variableOf(members[0]!.object) ?? '')?.[1] ?? 'nodes';
  return draft.add('wsn-node', name, { role: 'router', placement: 'listed', places: places.join('\n') }, members);
}

/** Nodes that differ only in their places become one population. */
export function describeRadios(ns: Session, draft: Draft): void {
  const topology = ns.shared(Topology);
  const linked = topology.linkedNodes();
  const stations = new Map([...linked].filter(({ radio }) => radio).map((node) => [node.packedAddress, node.id]));
  const groups = new Map<NsNode | string, NsNode[]>();
  for (const node of topology.nodes.filter(({ radio }) => radio)) {
    const isApart = linked.has(node) || node.address !== undefined || stations.has(node.radio!.station);
    const key = isApart ? node : JSON.stringify([node.radio!.stack(), node.duty?.()]);
    if (!groups.get(key)?.push(node)) groups.set(key, [node]);
  }
  const stacks = new Stacks(draft);
  for (const members of groups.values()) {
    const node = members[0]!;
    const params = { ...nodeParams(node), baseStation: stations.get(node.radio!.station) };
    const element =
      members.length > 1
        ? addPopulation(draft, members)
        : draft.add('wsn-node', draft.variableOf(node.object) ?? `node${node.id}`, params, members);
    stacks.fit(element, node.radio!.stack());
  }
}

export function describeMoves(ns: Session, draft: Draft): void {
  const { moves } = ns.shared(Movements);
  if (moves.length === 0) return;
  const lines = moves.map(({ time, node, target: { x, y }, speed }) => `${time} ${node.id} ${x} ${y} ${speed ?? ''}`);
  const params = { model: 'timetable', journeys: lines.map((line) => line.trimEnd()).join('\n') };
  const element = draft.add('wsn-mobility', 'movement', params);
  for (const moved of new Set(moves.map(({ node }) => draft.elementOf(node)!))) draft.wire(element, moved);
}
