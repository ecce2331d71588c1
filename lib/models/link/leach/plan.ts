export const HEADER_BYTES = 25;
export const ADVERT_BYTES = 4;
/** An address in a request to join, or in a schedule, before spreading. */
export const ADDRESS_BYTES = 4;
/** The longest wait, in seconds, after a busy code has cleared. */
export const MAX_BACKOFF = 0.001;
/** Seconds that Mannasim adds to the time for adverts, which it then waits once more. */
const MANNASIM_PAUSE = 1;
const JOIN_TIME_PER_MOTE = 0.01;
/** A frame has this many slots after the members', in which the head sends. */
const HEAD_SLOTS = 5;
const SLOTS_LEFT_FREE = 10;
/** Over several hops, adverts and requests for a head are spread over steps of this many adverts' time. */
const ADVERTS_IN_STEP = 20;
const SEARCH_STEPS = 200;
/** LEACH's own code has a round of this many seconds for each joule of a battery. */
const SECONDS_PER_JOULE = 10;
const LONGEST_USUAL_ROUND = 100;

/** Seconds from the end of a frame until its ACK is overdue. */
export const ackWait = (airTime: (bytes: number) => number): number => 1.5 * airTime(HEADER_BYTES);

export type Profile = 'original' | 'mannasim';

export interface RoundConfig {
  readonly profile: Profile;
  readonly motes: number;
  readonly clusters: number;
  /** If undefined, it follows from `battery`. */
  readonly round: number | undefined;
  readonly signalSize: number;
  readonly spreading?: number | undefined;
  /** The joules that a mote starts with. */
  readonly battery?: number;
  /** Whether heads send through each other. */
  readonly isMultiHop?: boolean;
}

/** What every mote knows in advance. Times are seconds from the start of a round. */
export class RoundPlan {
  readonly spreading: number;
  /** Clusters use the codes from 1 to this. */
  readonly codes: number;
  readonly isMultiHop: boolean;
  /** Rounds until every mote may be a head again. */
  readonly cycle: number;
  readonly length: number;
  readonly advertAt: number;
  /** The time over which the heads' adverts are spread. */
  readonly advertWindow: number;
  /** The same in the search for a way over several hops. */
  readonly step: number;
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
    const {
      motes,
      clusters,
      round,
      signalSize,
      spreading = clusters + 1,
      battery = Infinity,
      isMultiHop = false,
    } = config;
    const { profile } = config;
    const joining = JOIN_TIME_PER_MOTE * motes;
    this.spreading = spreading;
    this.codes = 2 * clusters + 1;
    this.isMultiHop = isMultiHop;
    this.cycle = Math.max(1, Math.floor(motes / clusters));
    this.advertAt = airTime(HEADER_BYTES + ADVERT_BYTES);
    this.advertWindow = this.advertAt * 4 * clusters;
    this.step = this.advertAt * ADVERTS_IN_STEP;
    this.slot = airTime(HEADER_BYTES + signalSize) * spreading + (isMultiHop ? ackWait(airTime) : 0);
    // Adverts may have to wait for the last round's last frame, and for each other.
    const pause = profile === 'mannasim' ? MANNASIM_PAUSE : this.slot + (4 * clusters + 1) * MAX_BACKOFF;
    this.chooseAt = Math.max(pause + this.advertAt + this.advertWindow, isMultiHop ? SEARCH_STEPS * this.step : 0);
    this.joinAt = profile === 'mannasim' ? 2 * this.chooseAt : this.chooseAt;
    this.joinWindow = Math.max(0, joining - this.advertAt);
    this.scheduleAt = this.joinAt + joining;
    this.giveUpAt = this.scheduleAt + 2 * airTime(HEADER_BYTES + this.listBytes(motes)) + this.slot;
    this.dataBytes = spreading * signalSize;
    const usual = Math.min(LONGEST_USUAL_ROUND, Math.round(SECONDS_PER_JOULE * battery));
    // The margin leaves a frame to clusters that are larger than the mean.
    this.length = round ?? Math.max(usual, Math.ceil(this.shortestRound + this.frameFor(this.cycle)));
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
}
