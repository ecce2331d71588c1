export const BYTES = { request: 48, reply: 44, error: 24, errorEntry: 8 } as const;

/** What all the copies of one request share. */
export interface Search {
  readonly origin: number;
  readonly originSequence: number;
  readonly id: number;
  readonly target: number;
  readonly startedAt: number;
}

export class RouteRequest {
  constructor(
    readonly search: Search,
    readonly hops: number,
    readonly targetSequence: number,
  ) {}
}

export class RouteReply {
  constructor(
    readonly search: Search,
    readonly hops: number,
    readonly targetSequence: number,
    readonly lifetime: number,
  ) {}
}

export interface Unreachable {
  readonly target: number;
  readonly sequence: number;
}

export class RouteError {
  constructor(readonly lost: readonly Unreachable[]) {}
}
