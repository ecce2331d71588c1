export const BYTES = { request: 48, reply: 44, error: 24, errorEntry: 8 } as const;

/** The fields that all copies of one route request share. */
export interface RouteDiscovery {
  readonly originator: number;
  readonly originatorSequence: number;
  readonly id: number;
  readonly destination: number;
  readonly startedAt: number;
}

export class RouteRequest {
  constructor(
    readonly discovery: RouteDiscovery,
    readonly hopCount: number,
    readonly destinationSequence: number,
  ) {}
}

export class RouteReply {
  constructor(
    readonly discovery: RouteDiscovery,
    readonly hopCount: number,
    readonly destinationSequence: number,
    readonly lifetime: number,
  ) {}
}

export interface UnreachableDestination {
  readonly destination: number;
  readonly sequence: number;
}

export class RouteError {
  constructor(readonly unreachable: readonly UnreachableDestination[]) {}
}
