import type { RawValues } from '../../../scenario/params';
import { nodeParams } from '../classes/node';
import type { ScenarioBuilder, BuiltElement } from '../session/scenario-builder';
import type { Session } from '../session/session';
import { Topology, type NsNode } from '../topology/topology';
import { Movements } from '../topology/movements';
import type { RadioStack } from '../topology/node-config';

const NAMES: Readonly<Record<string, string>> = { dcf: '802.11', csma: '802.15.4', leach: 'LEACH' };

/** Makes each distinct element once. */
class Stacks {
  private readonly made = new Map<string, BuiltElement>();

  constructor(private readonly builder: ScenarioBuilder) {}

  fit(node: BuiltElement, { routing, mac, radio, channel, joules }: RadioStack): void {
    const air = this.once('wsn-channel', 'channel', { model: channel.model }, undefined, channel.name);
    const { id } = this.once('wsn-radio', 'radio', radio);
    const access = this.once('wsn-mac', NAMES[String(mac['protocol'])]!, { ...mac, radio: id }, air);
    const router = routing && this.once('wsn-routing', String(routing['protocol']).toUpperCase(), routing, access);
    this.builder.wire(node, router ?? access);
    if (joules !== undefined) this.builder.wire(this.once('wsn-battery', 'battery', { capacity: `${joules} J` }), node);
  }

  private once(type: string, name: string, params: RawValues, next?: BuiltElement, identity = ''): BuiltElement {
    const key = JSON.stringify([type, params, next?.id, identity]);
    let element = this.made.get(key);
    if (element) return element;
    this.made.set(key, (element = this.builder.add(type, name, params)));
    if (next) this.builder.wire(element, next);
    return element;
  }
}

function addPopulation(builder: ScenarioBuilder, members: readonly NsNode[]): BuiltElement {
  const places = members.map(
    ({ id, place: { x, y, z } = { x: 0, y: 0, z: 0 } }) => `${id} ${x} ${y}${z ? ` ${z}` : ''}`,
  );
  const name = /^(\w+?)_?\(/.exec(builder.variableOf(members[0]!.object) ?? '')?.[1] ?? 'nodes';
  return builder.add('wsn-node', name, { role: 'router', placement: 'listed', places: places.join('\n') }, members);
}

/** Nodes that differ only in their places become one population. */
export function describeRadios(ns: Session, builder: ScenarioBuilder): void {
  const topology = ns.shared(Topology);
  const linked = topology.linkedNodes();
  const stations = new Map([...linked].filter(({ radio }) => radio).map((node) => [node.packedAddress, node.id]));
  const groups = new Map<NsNode | string, NsNode[]>();
  for (const node of topology.nodes.filter(({ radio }) => radio)) {
    const isApart = linked.has(node) || node.address !== undefined || stations.has(node.radio!.station);
    const key = isApart ? node : JSON.stringify([node.radio!.stack(), node.sensorSettings?.()]);
    if (!groups.get(key)?.push(node)) groups.set(key, [node]);
  }
  const stacks = new Stacks(builder);
  for (const members of groups.values()) {
    const node = members[0]!;
    const params = { ...nodeParams(node), baseStation: stations.get(node.radio!.station) };
    const element =
      members.length > 1
        ? addPopulation(builder, members)
        : builder.add('wsn-node', builder.variableOf(node.object) ?? `node${node.id}`, params, members);
    stacks.fit(element, node.radio!.stack());
  }
}

export function describeMoves(ns: Session, builder: ScenarioBuilder): void {
  const { moves } = ns.shared(Movements);
  if (moves.length === 0) return;
  const lines = moves.map(({ time, node, target: { x, y }, speed }) => `${time} ${node.id} ${x} ${y} ${speed ?? ''}`);
  // Jumps alone have four cells, as Cooja's table has.
  const order = moves.every(({ speed }) => speed === undefined) && { order: 'time-first' };
  const params = { model: 'timetable', journeys: lines.map((line) => line.trimEnd()).join('\n'), ...order };
  const element = builder.add('wsn-mobility', 'movement', params);
  for (const moved of new Set(moves.map(({ node }) => builder.elementOf(node)!))) builder.wire(element, moved);
}
