import { ENERGY_STATES, type EnergyState } from './energy-consumer';
import type { Mote } from './mote';
import { PacketCounts } from './packet-counts';

/** The running totals of a mote, from which a warm-up's share is simply subtracted. */
const TOTALS = {
  sent: ({ counts }) => counts.sent,
  frames: ({ counts }) => counts.frames,
  retries: ({ statistics }) => statistics.retries,
  collided: ({ statistics }) => statistics.collided,
  rssiSum: ({ statistics }) => statistics.rssiSum,
  rssiCount: ({ statistics }) => statistics.rssiCount,
  onTime: ({ dutyCycle, kernel }) => dutyCycle.onTimeAt(kernel.now),
  livingTime: ({ dutyCycle, kernel }) => dutyCycle.livingTimeAt(kernel.now),
  consumed: ({ energy }) => energy.consumed,
} satisfies Record<string, (mote: Mote) => number>;

type Total = keyof typeof TOTALS;
const TOTAL_NAMES = Object.keys(TOTALS).filter((name): name is Total => name in TOTALS);

/** What a mote keeps from the end of a warm-up on. Its counts are of the packets that were sent since then. */
export class AfterWarmUp extends PacketCounts {
  received = 0;
  droppedHere = 0;
  /** In the order of `TOTALS`, and of `ENERGY_STATES`. */
  readonly totalsBefore: readonly number[];
  readonly energyBefore: readonly number[];

  constructor(mote: Mote) {
    super();
    this.totalsBefore = TOTAL_NAMES.map((name) => TOTALS[name](mote));
    this.energyBefore = ENERGY_STATES.map((state) => mote.energy.consumedIn(state));
  }
}

/** Reads one mote's results, over the whole run or without its warm-up. */
export class MoteFigures {
  private constructor(
    private readonly mote: Mote,
    private readonly later: AfterWarmUp | undefined,
  ) {}

  static ofWholeRun(this: void, mote: Mote): MoteFigures {
    return new MoteFigures(mote, undefined);
  }

  static measured(this: void, mote: Mote): MoteFigures {
    return new MoteFigures(mote, mote.statistics.afterWarmUp);
  }

  /** The unicast packets that it is the source of. */
  get packets(): PacketCounts {
    return this.later ?? this.mote.statistics;
  }

  get received(): number {
    return (this.later ?? this.mote.counts).received;
  }

  /** The copies that ended here undelivered, whatever their source. */
  get dropped(): number {
    return this.later?.droppedHere ?? this.mote.counts.dropped;
  }

  /** In dBm. */
  get rssi(): number | null {
    const frames = this.total('rssiCount');
    return frames > 0 ? this.total('rssiSum') / frames : null;
  }

  /** In %. Null if it has no radio, or has not lived. */
  get dutyCycle(): number | null {
    const lived = this.total('livingTime');
    if (!this.mote.dutyCycle.hasRadio || lived <= 0) return null;
    // Both times are sums of many instants, whose last digits differ.
    return Math.round((1e12 * this.total('onTime')) / lived) / 1e10;
  }

  total(name: Total): number {
    return TOTALS[name](this.mote) - (this.later?.totalsBefore[TOTAL_NAMES.indexOf(name)] ?? 0);
  }

  consumedIn(state: EnergyState): number {
    return this.mote.energy.consumedIn(state) - (this.later?.energyBefore[ENERGY_STATES.indexOf(state)] ?? 0);
  }
}
