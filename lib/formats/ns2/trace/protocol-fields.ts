import { ArpMessage } from '../../../models/link/mac/arp';
import { RouteError, RouteReply, RouteRequest } from '../../../models/net/routing/aodv/messages';
import { DsrRouteError, DsrRouteReply, DsrRouteRequest } from '../../../models/net/routing/dsr/messages';
import type { TracedPacket } from '../../../observe/trace';
import type { RadioLine } from './radio-events';

export type Style = 'old' | 'new';

/** Undefined if it is no ARP packet. */
export function arpFields({ packet, mac }: RadioLine, style: Style): string | undefined {
  if (!(packet?.body instanceof ArpMessage)) return undefined;
  const { source, body } = packet;
  const operation = body.operation.toUpperCase();
  const toMac = Math.max(0, mac.to);
  return style === 'old'
    ? `------- [${operation} ${mac.from}/${source} ${toMac}/${body.target}]`
    : `-P arp -Po ${operation} -Pms ${mac.from} -Ps ${source} -Pmd ${toMac} -Pd ${body.target} `;
}

function requestFields(
  { discovery, hopCount: hops, destinationSequence: targetSequence }: RouteRequest,
  style: Style,
): string {
  const { id, destination, originator, originatorSequence } = discovery;
  return style === 'old'
    ? `[0x2 ${hops} ${id} [${destination} ${targetSequence}] [${originator} ${originatorSequence}]] (REQUEST)`
    : `-P aodv -Pt 0x2 -Ph ${hops} -Pb ${id} -Pd ${destination} -Pds ${targetSequence} -Ps ${originator} -Pss ${originatorSequence} -Pc REQUEST `;
}

/** ns-2 prints an error as if it were a reply. */
function replyFields(body: RouteReply | RouteError, style: Style): string {
  const [code, name, count, target, sequence, life] =
    body instanceof RouteReply
      ? ['0x4', 'REPLY', body.hopCount, body.discovery.destination, body.destinationSequence, body.lifetime.toFixed(6)]
      : ['0x8', 'ERROR', body.unreachable.length, body.unreachable[0]!.destination, 0, '0.000000'];
  return style === 'old'
    ? `[${code} ${count} [${target} ${sequence}] ${life}] (${name})`
    : `-P aodv -Pt ${code} -Ph ${count} -Pd ${target} -Pds ${sequence} -Pl ${life} -Pc ${name} `;
}

function dsrFields({ body, hops, destination }: TracedPacket, style: Style): string {
  const request = body instanceof DsrRouteRequest ? body : undefined;
  const reply = body instanceof DsrRouteReply ? body : undefined;
  const broken = body instanceof DsrRouteError ? body : request?.discovery.routeError;
  const id = request?.discovery.id ?? reply?.id ?? 0;
  const motes = (request ?? reply)?.path.length ?? hops + 2;
  const [isRequest, isReply, isError] = [request, reply, broken].map((part) => Number(part !== undefined));
  const [length, ends] = [reply?.path.length ?? 0, `${reply?.path[0] ?? 0}->${reply?.path.at(-1) ?? 0}`];
  const [told, link] = [broken ? destination : 0, `${broken?.from ?? 0}->${broken?.to ?? 0}`];
  return style === 'old'
    ? `${motes} [${isRequest} ${id}] [${isReply} ${id} ${length} ${ends}] [${isError} ${isError} ${told} ${link}]`
    : `-P dsr -Ph ${motes} -Pq ${isRequest} -Ps ${id} -Pp ${isReply} -Pn ${id} -Pl ${length} -Pe ${ends} -Pw ${isError} -Pm ${isError} -Pc ${told} -Pb ${link} `;
}

/** What follows the IP fields. `fewest` is the least number of hops that the packet could take. */
export function protocolFields(packet: TracedPacket, hops: number, fewest: number, style: Style): string {
  const { kind, sequence, body } = packet;
  if (kind === 'cbr')
    return style === 'old' ? `[${sequence}] ${hops} ${fewest}` : `-Pn cbr -Pi ${sequence} -Pf ${hops} -Po ${fewest} `;
  if (kind === 'tcp' || kind === 'ack') {
    return style === 'old'
      ? `[${sequence} 0] ${hops} ${fewest}`
      : `-Pn tcp -Ps ${sequence} -Pa 0 -Pf ${hops} -Po ${fewest} `;
  }
  if (body instanceof RouteRequest) return requestFields(body, style);
  if (body instanceof RouteReply || body instanceof RouteError) return replyFields(body, style);
  return kind === 'DSR' ? dsrFields(packet, style) : '';
}
