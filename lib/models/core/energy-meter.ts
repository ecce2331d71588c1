import { InputError, type Owner } from '../../kernel/errors';
import { onGrid, type Kernel, type Ringer, type Timer } from '../../kernel/kernel';
import type { Charge } from '../energy/charge';
import type { Draws, EnergyState } from './draws';
import type { Store } from '../energy/store';

const EMPTY = { level: 0, rising: false };
/** Seconds. It keeps a tiny store from dying and restarting without end in one instant. */
const SHORTEST_OUTAGE = 0.001;
const ONE_BATTERY =
  'a battery that leaks, recharges, depends on the rate or starts part full must be the only one of its mote';

/**
 * A mote's energy, worked out when asked for. Death is one timer, moved only when it must come sooner; if the load
 * fell meanwhile, it finds charge left and predicts again.
 */
export class EnergyMeter implements Ringer {
  /** Joules; Infinity on mains power. */
  capacity = Infinity;
  /** The battery has run out, and has not yet come back to where the mote restarts. */
  isFlat = false;

  /** Its rows in the table. The first also books the costs that take no time. */
  private draws: number[] = [];
  /** Undefined for an ideal battery, whose charge is its capacity less what was consumed. */
  private store: Store | undefined = undefined;
  /** While flat, it times the restart. */
  private readonly death: Timer;
  /** The load for which death was last predicted. */
  private predictedFor = 0;
  /** A cost could not be paid in full, which no harvest makes good. */
  private fellShort = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly table: Draws,
    owner: Owner,
    private readonly device: { die(): void; restart(): void },
  ) {
    this.death = kernel.timer(owner, this);
  }

  get hasBattery(): boolean {
    return this.capacity !== Infinity;
  }

  get consumed(): number {
    let total = 0;
    for (const draw of this.draws) total += this.table.consumed(draw);
    return total;
  }

  get remaining(): number {
    return Math.max(0, this.charge?.stored ?? this.capacity - this.consumed);
  }

  /** Undefined unless the battery is more than an ideal store. */
  get charge(): Charge | undefined {
    return this.store?.at(this.kernel.now);
  }

  get mayRestart(): boolean {
    return this.store?.restartLevel !== undefined;
  }

  /** How long the battery lasts, if it goes on draining as it did in this many seconds. */
  lifeAtPaceOf(seconds: number): number {
    const { store } = this;
    if (!store) return (seconds * this.capacity) / this.consumed || Infinity;
    const { stored, stranded } = store.at(this.kernel.now);
    const drained = store.initial - stored;
    return drained > 0 ? (seconds * (store.initial - stranded)) / drained : Infinity;
  }

  consumedIn(state: EnergyState): number {
    return this.draws.reduce((sum, draw) => sum + this.table.consumedIn(draw, state), 0);
  }

  /** Several batteries add up. */
  addBattery(joules: number): void {
    if (this.store) throw new InputError(ONE_BATTERY);
    this.capacity = this.hasBattery ? this.capacity + joules : joules;
    this.predictDeath();
  }

  setStore(store: Store): void {
    if (this.hasBattery) throw new InputError(ONE_BATTERY);
    this.store = store;
    this.capacity = store.chemistry.capacity;
    store.setLoad(this.kernel.now, this.load);
    this.predictDeath();
  }

  /** Returns its row in the table of draws. */
  addDraw(): number {
    const draw = this.table.add(this);
    this.draws.push(draw);
    return draw;
  }

  /** A cost that takes no time. If it empties the battery, the mote dies later in this instant. */
  spend(state: EnergyState, joules: number): void {
    if (this.isFlat) return;
    const { store, kernel } = this;
    const usable = store ? Math.max(0, store.usableAt(kernel.now)) : this.remaining;
    const paid = Math.min(joules, usable);
    this.table.book(this.draws[0]!, paid, state);
    store?.take(kernel.now, paid);
    this.fellShort ||= paid < joules;
    this.predictDeath();
  }

  /** Until the load passes the one last predicted for, death cannot have come nearer. */
  noteLoad(hasRisen: boolean): void {
    this.store?.setLoad(this.kernel.now, this.load);
    if (hasRisen && this.hasBattery && this.load > this.predictedFor) this.predictDeath();
    else this.allowPresentLoad();
  }

  predictDeath(): void {
    this.allowPresentLoad();
    if (!this.hasBattery || this.isFlat) return;
    this.predictedFor = this.load;
    const { now } = this.kernel;
    const time = this.store ? (this.fellShort ? now : this.store.safeUntil(now)) : this.emptyAt();
    if (time < (this.death.running ? this.death.due : Infinity)) this.death.startAt(time);
  }

  ring(): void {
    if (this.store) this.checkStore(this.store);
    else this.checkEmpty();
  }

  /** While no draw passes what it takes now, neither does their sum. A store follows every change. */
  private allowPresentLoad(): void {
    const { table } = this;
    for (const draw of this.draws)
      table.allow(draw, this.store ? -Infinity : this.hasBattery ? table.wattsOf(draw) : Infinity);
  }

  private get load(): number {
    let watts = 0;
    for (const draw of this.draws) watts += this.table.wattsOf(draw);
    return watts;
  }

  private emptyAt(): number {
    const { remaining } = this;
    // What rounding leaves of a battery that was spent to the last joule is not charge.
    if (remaining <= this.capacity * 1e-13) return this.kernel.now;
    return this.kernel.now + remaining / this.load;
  }

  private checkEmpty(): void {
    if (onGrid(this.emptyAt()) > onGrid(this.kernel.now)) return this.predictDeath();
    this.runFlat(this.capacity - this.consumed);
  }

  private checkStore(store: Store): void {
    const { now } = this.kernel;
    const goal = this.isFlat ? { level: store.restartLevel ?? Infinity, rising: true } : EMPTY;
    const { time, isMet } = this.fellShort ? { time: now, isMet: true } : store.forecast(now, goal);
    this.predictedFor = this.load;
    if (!isMet || onGrid(time) > onGrid(now)) {
      if (time < Infinity) this.death.startAt(time);
    } else if (this.isFlat) {
      this.isFlat = false;
      this.predictDeath();
      this.device.restart();
    } else {
      this.runFlat(store.usableAt(now));
      this.death.start(SHORTEST_OUTAGE);
    }
  }

  private runFlat(leftOver: number): void {
    // The clock's grid moves the instant a little; the heaviest load takes up that difference.
    const { table } = this;
    const heaviest = this.draws.reduce((most, draw) => (table.wattsOf(draw) > table.wattsOf(most) ? draw : most));
    if (table.wattsOf(heaviest) > 0) {
      table.book(heaviest, leftOver);
      this.store?.take(this.kernel.now, leftOver);
    }
    this.isFlat = true;
    this.fellShort = false;
    this.device.die();
  }
}
