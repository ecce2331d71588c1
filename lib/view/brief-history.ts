import type { Mote } from '../models/core/mote';
import { Network } from '../models/core/network';
import type { PacketAccount } from '../models/core/packet-account';
import { Rounds } from '../models/core/rounds';
import { DurationHistogram } from '../observe/statistics';
import type { MoteEvent } from '../observe/trace';
import type { Simulation } from '../scenario/simulation';
import type { Sample } from '../statistics/curve';
import { delaysText, lineText, QUANTITIES, stepsText, type RunHistory } from '../statistics/run-history';
import { Sampler } from './sampler';
import { MAX_POINTS, ThinnedSeries } from './thinned-series';

/** So a sample follows the one before within 1/32 of the time so far. */
const STEPS = 64;

/** Samples of one total. A stretch without change takes no room, so a long wait for the end coarsens nothing. */
class Line {
  private readonly changes = new ThinnedSeries<Sample>();
  private latest: Sample | undefined;

  get samples(): Sample[] {
    const { points } = this.changes;
    return points.at(-1) === this.latest ? points : [...points, this.latest!];
  }

  add(sample: Sample): void {
    const { latest, changes } = this;
    this.latest = sample;
    if (latest?.value === sample.value) return;
    if (latest) changes.add(latest);
    changes.add(sample);
  }
}

/**
 * The few totals of a `History` that every run of an experiment keeps. Call `simulation.shared(BriefHistory)` before
 * the first event.
 */
export class BriefHistory {
  private readonly network: Network;
  private readonly account: PacketAccount;
  /** Those that papers count. */
  private readonly motes: readonly Mote[];
  private readonly dead: Set<number>;
  private readonly alive: ThinnedSeries<Sample>;
  private readonly energy = new Line();
  private readonly delivered = new Line();
  private readonly delays = new DurationHistogram();

  constructor(private readonly simulation: Simulation) {
    const { ledger, motes, trace } = (this.network = simulation.shared(Network));
    this.account = simulation.warmUp > 0 ? ledger.afterWarmUp : ledger;
    this.account.delay.fromNowOn(this.delays);
    this.motes = motes.filter(isCounted);
    this.dead = new Set(this.motes.filter(({ state }) => state === 'dead').map(({ address }) => address));
    this.alive = new ThinnedSeries(this.motes.length + MAX_POINTS);
    this.readAlive();
    this.readEnergy();
    if (this.motes.length > 0) trace.motes.listen((event) => this.noteState(event));
    const taker = { read: () => this.readDelivered(), visit: () => this.readEnergy(), followsEvents: true };
    new Sampler(this.network, STEPS, taker).start();
  }

  /** Call after the last event. */
  finish(): RunHistory {
    const { motes, network } = this;
    this.readDelivered();
    this.readEnergy();
    const hasMotes = motes.length > 0;
    const areGone = hasMotes && motes.every(({ isGone }) => isGone);
    const maySend = ({ isGone, isSink, statistics }: Mote): boolean => !isGone && !isSink && statistics.sent > 0;
    return {
      round: this.simulation.shared(Rounds).length,
      alive: hasMotes ? stepsText(this.alive.points) : undefined,
      energy: hasMotes ? lineText(this.energy.samples) : undefined,
      delivered: lineText(this.delivered.samples),
      final: areGone ? QUANTITIES.filter((name) => name !== 'delivered' || !network.motes.some(maySend)) : [],
      delays: delaysText(this.delays),
    };
  }

  private noteState({ mote, state }: MoteEvent): void {
    const { dead, motes } = this;
    if ((state === 'dead') === dead.has(mote) || !isCounted(this.network.get(mote))) return;
    if (!dead.delete(mote)) dead.add(mote);
    this.readAlive();
    if (dead.size < motes.length || !motes.every(({ isGone }) => isGone)) return;
    // The lines end here, and not at the next sample.
    this.readDelivered();
    this.readEnergy();
  }

  private readAlive(): void {
    this.alive.add({ time: this.network.kernel.now, value: this.motes.length - this.dead.size });
  }

  private readEnergy(): void {
    let value = 0;
    for (const { energy } of this.motes) value += energy.remaining;
    this.energy.add({ time: this.network.kernel.now, value });
  }

  private readDelivered(): void {
    this.delivered.add({ time: this.network.kernel.now, value: this.account.delivered });
  }
}

const isCounted = ({ isSink, energy }: Mote): boolean => !isSink && energy.hasBattery;
