import { IP_HEADER_BYTES } from '../ad-hoc/ip-packet';
import type { Path } from './route-cache';

const ADDRESS_BYTES = 4;
const ERROR_BYTES = 16;

export class DsrRouteError {
  constructor(
    readonly from: number,
    readonly to: number,
  ) {}
}

/** The fields that all copies of one route request share. */
export interface RouteDiscovery {
  readonly id: number;
  readonly target: number;
  /** False when only the neighbours are asked. */
  readonly propagates: boolean;
  /** A piggybacked route error, so that nobody replies with a path across that link. */
  readonly routeError: DsrRouteError | undefined;
}

export class DsrRouteRequest {
  constructor(
    readonly discovery: RouteDiscovery,
    readonly path: Path,
  ) {}

  /** The size in bytes, without the IP header. */
  get size(): number {
    return 8 + ADDRESS_BYTES * this.path.length + (this.discovery.routeError ? ERROR_BYTES : 0);
  }
}

export class DsrRouteReply {
  constructor(
    /** The id of the route discovery, or 0 in a gratuitous reply. */
    readonly id: number,
    readonly path: Path,
  ) {}
}

/** The size of a whole reply or error that travels along `route`. */
export function controlBytes(body: DsrRouteReply | DsrRouteError, route: Path): number {
  const content = body instanceof DsrRouteReply ? 8 + ADDRESS_BYTES * body.path.length : ERROR_BYTES;
  return IP_HEADER_BYTES + content + ADDRESS_BYTES * route.length;
}

/** The header bytes of a data packet. One that sets up a flow has 8 bytes more. */
export function dataHeaderBytes(path: Path, setsUpFlow: boolean): number {
  return IP_HEADER_BYTES + ADDRESS_BYTES * path.length + (setsUpFlow ? 8 : 0);
}
