/** Bytes that each frame has beyond the header and checksum. ACKs and polls have none. */
export const BODY_BYTES = { beacon: 17, request: 28, assignment: 29 } as const;

/** What a beacon announces. */
export class Period {
  constructor(
    readonly pan: number,
    /** Seconds. */
    readonly slotLength: number,
    readonly slots: number,
    readonly randomSlots: number,
  ) {}
}

/** Slots count from 0 at the beacon, and `end` is the first one after the range. */
export interface SlotRange {
  readonly first: number;
  readonly end: number;
}

export class ConnectionRequest {
  constructor(readonly slots: number) {}
}

export class Assignment {
  constructor(readonly range: SlotRange | undefined) {}
}

/** On a data frame: how many more wait. */
export class MoreData {
  constructor(readonly frames: number) {}
}

/** On an ACK or a poll: the node is to listen at the start of this slot. */
export class FuturePoll {
  constructor(readonly slot: number) {}
}

/** The node may send from now to the end of the range. */
export class Poll {
  constructor(readonly range: SlotRange) {}
}
