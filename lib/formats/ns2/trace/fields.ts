import { TcpFlags } from '../../../models/net/transport/tcp';
import type { LinkEvent, TracedPacket } from '../../../observe/trace';

export type Write = (text: string) => void;

export const EVENT_MARKS: Readonly<Record<LinkEvent['type'], string>> = {
  enqueue: '+',
  dequeue: '-',
  receive: 'r',
  drop: 'd',
};

/** Shown for packets that belong to no agent. */
export const ROUTING_PORT = 255;

/** ns-2 counts the preamble of 802.11 as part of a frame. */
export const PREAMBLE_BYTES = 24;

const [DOMAIN, CLUSTER] = [2 ** 22, 2 ** 11];

/** Gives a node's hierarchical address, if it has one. */
export type DottedAddress = (id: number) => string | undefined;

/** The one number that ns-2 makes of domain.cluster.node. */
export function packAddress(dotted: string): number {
  const [domain = 0, cluster = 0, node = 0] = dotted.split('.').map(Number);
  return domain * DOMAIN + cluster * CLUSTER + node;
}

export function unpackAddress(packed: number): string {
  return `${packed >>> 22}.${(packed >>> 11) % CLUSTER}.${packed % CLUSTER}`;
}

/** `source.port destination.port` */
export function endsOf({ source, destination, connection }: TracedPacket, dotted?: DottedAddress): string {
  return `${dotted?.(source) ?? source}.${connection?.sourcePort ?? ROUTING_PORT} ${dotted?.(destination) ?? destination}.${connection?.destinationPort ?? ROUTING_PORT}`;
}

export function flagsOf({ body }: TracedPacket): string {
  return body instanceof TcpFlags && body.congestionAction ? '---A---' : '-------';
}
