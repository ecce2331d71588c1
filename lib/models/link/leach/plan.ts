export const HEADER_BYTES = 25;
export const ADVERT_BYTES = 4;
/** An address in a request to join, or in a schedule, before spreading. */
export const ADDRESS_BYTES = 4;
const JOIN_TIME_PER_MOTE = 0.01;
/** A frame has this many slots after the members', in which the head sends. */
const HEAD_SLOTS = 5;
const SLOTS_LEFT_FREE = 10;

export interface RoundConfig {
  readonly motes: number;
  readonly clusters: number;
  readonly round: number;
  readonly signalSize: number;
}

/** What every mote knows in advance. Times are seconds from the start of a round. */
export class RoundPlan {
  readonly spreading: number;
  /** Rounds until every mote may be a head again. */
  readonly cycle: number;
  readonly length: number;
  readonly advertAt: number;
  /** The time over which the heads' adverts are spread. */
  readonly advertWindow: number;
  readonly chooseAt: number;
  readonly joinAt: number;
  readonly joinWindow: number;
  readonly scheduleAt: number;
  /** A mote with no schedule by now sends straight to the sink. */
  readonly giveUpAt: number;
  readonly slot: number;
  readonly dataBytes: number;

  constructor(
    private readonly config: RoundConfig,
    airTime: (bytes: number) => number,
  ) {
    const { motes, clusters, round, signalSize } = config;
    const joining = JOIN_TIME_PER_MOTE * motes;
    this.spreading = clusters + 1;
    this.cycle = Math.max(1, Math.floor(motes / clusters));
    this.length = round;
    this.advertAt = airTime(HEADER_BYTES + ADVERT_BYTES);
    this.advertWindow = this.advertAt * 4 * clusters;
    this.chooseAt = 1 + this.advertAt + this.advertWindow;
    this.joinAt = 2 * this.chooseAt;
    this.joinWindow = Math.max(0, joining - this.advertAt);
    this.scheduleAt = this.joinAt + joining;
    this.slot = airTime(HEADER_BYTES + signalSize) * this.spreading;
    this.giveUpAt = this.scheduleAt + 2 * airTime(HEADER_BYTES + this.listBytes(motes)) + this.slot;
    this.dataBytes = this.spreading * signalSize;
  }

  /** No frame of a cluster ends later. */
  get closeAt(): number {
    return this.length - SLOTS_LEFT_FREE * this.slot;
  }

  /** The round that just holds one frame of a cluster of the mean size. */
  get shortestRound(): number {
    return this.giveUpAt + this.frameFor(this.cycle - 1) + SLOTS_LEFT_FREE * this.slot;
  }

  listBytes(addresses: number): number {
    return ADDRESS_BYTES * this.spreading * addresses;
  }

  frameFor(members: number): number {
    return (members + HEAD_SLOTS) * this.slot;
  }

  /** For a mote that has not yet been a head in this cycle. */
  headChance(round: number): number {
    const { motes, clusters } = this.config;
    const eligible = motes - clusters * (round % this.cycle);
    return eligible < 1 ? 1 : Math.min(1, clusters / eligible);
  }

  codeAfter(advertsHeard: number): number {
    return (advertsHeard % (2 * this.spreading - 1)) + 1;
  }
}
