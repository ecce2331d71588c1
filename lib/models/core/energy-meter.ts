import { InputError, type Owner } from '../../kernel/errors';
import { onGrid, type Drift, type Kernel, type Timer } from '../../kernel/kernel';
import { EnergyConsumer, type EnergyState } from './energy-consumer';
import type { Charge, EnergyStorage } from './energy-storage';

const EMPTY = { level: 0, rising: false };
/** Seconds. It keeps a tiny store from dying and restarting without end in one instant. */
const SHORTEST_OUTAGE = 0.001;
const ONE_BATTERY =
  'a battery that leaks, recharges, depends on the rate or starts part full must be the only one of its mote';

const METER_CLOCK: Drift = { stretch: 1 };

/** Whether this is a meter's timer, which only foresees a death and is no plan of any model. */
export const isEnergyForecast = ({ clock }: Timer): boolean => clock === METER_CLOCK;

/**
 * A mote's energy, worked out when asked for. Death is one timer, moved only when it must come sooner; if the load
 * fell meanwhile, it finds charge left and predicts again.
 */
export class EnergyMeter {
  /** Joules; Infinity on mains power. */
  capacity = Infinity;
  /** The battery has run out, and has not yet come back to where the mote restarts. */
  isFlat = false;
  /** The most watts that its battery has had to give. */
  peakLoad = 0;
  /** The joules of all costs that took no time. */
  spentAtOnce = 0;

  /** The first also takes the costs that last no time. */
  private readonly consumers: EnergyConsumer[] = [];
  /** Undefined for an ideal battery, whose charge is its capacity less what was consumed. */
  private storage: EnergyStorage | undefined = undefined;
  /** While flat, it times the restart. */
  private readonly death: Timer;
  /** The load for which death was last predicted. */
  private predictedFor = 0;
  /** A cost could not be paid in full, which no harvest makes good. */
  private fellShort = false;

  constructor(
    private readonly kernel: Kernel,
    owner: Owner,
    private readonly device: { die(): void; restart(): void },
  ) {
    this.death = kernel.timer(
      owner,
      () => (this.storage ? this.checkStorage(this.storage) : this.checkEmpty()),
      METER_CLOCK,
    );
  }

  get hasBattery(): boolean {
    return this.capacity !== Infinity;
  }

  get consumed(): number {
    let sum = 0;
    for (const consumer of this.consumers) sum += consumer.consumed;
    return sum;
  }

  get remaining(): number {
    const left = this.charge?.stored ?? this.capacity - this.consumed;
    // What rounding leaves of a battery that was spent to the last joule is not charge.
    return left < this.capacity * 1e-13 || (this.isFlat && !this.storage) ? 0 : left;
  }

  /** Undefined unless the battery is more than an ideal store. */
  get charge(): Charge | undefined {
    return this.storage?.at(this.kernel.now);
  }

  get mayRestart(): boolean {
    return this.storage?.restartLevel !== undefined;
  }

  /** The same for batteries that differ only in their charge. Undefined for an ideal one. */
  get batteryType(): object | undefined {
    return this.storage?.type;
  }

  /** When the battery would be empty under a steady load. Infinity may stand for any time after `limit`. */
  emptyAtLoad(watts: number, limit: number): number {
    const { now } = this.kernel;
    return this.storage ? this.storage.emptyAtLoad(now, watts, limit) : now + (this.remaining / watts || 0);
  }

  consumedIn(state: EnergyState): number {
    return this.consumers.reduce((sum, consumer) => sum + consumer.consumedIn(state), 0);
  }

  /** Several batteries add up. */
  addBattery(joules: number): void {
    if (this.storage) throw new InputError(ONE_BATTERY);
    this.capacity = this.hasBattery ? this.capacity + joules : joules;
    this.predictDeath();
  }

  setStorage(storage: EnergyStorage): void {
    if (this.hasBattery) throw new InputError(ONE_BATTERY);
    this.storage = storage;
    this.capacity = storage.capacity;
    storage.setLoad(this.kernel.now, this.load);
    this.predictDeath();
  }

  addConsumer(): EnergyConsumer {
    const consumer = new EnergyConsumer(this.kernel, this);
    this.consumers.push(consumer);
    return consumer;
  }

  /** A cost that takes no time. If it empties the battery, the mote dies later in this instant. */
  spend(state: EnergyState, joules: number): void {
    if (this.isFlat) return;
    const { storage, kernel } = this;
    const usable = storage ? Math.max(0, storage.usableAt(kernel.now)) : this.remaining;
    const paid = Math.min(joules, usable);
    this.consumers[0]!.add(paid, state);
    this.spentAtOnce += paid;
    storage?.take(kernel.now, paid);
    this.fellShort ||= paid < joules;
    this.predictDeath();
  }

  /** Until the load passes the one last predicted for, death cannot have come nearer. */
  noteLoad(hasRisen: boolean): void {
    this.storage?.setLoad(this.kernel.now, this.load);
    if (hasRisen && this.hasBattery && this.load > this.predictedFor) this.predictDeath();
  }

  predictDeath(): void {
    if (!this.hasBattery || this.isFlat) return;
    this.predictedFor = this.load;
    this.peakLoad = Math.max(this.peakLoad, this.predictedFor);
    const { now } = this.kernel;
    const time = this.storage ? (this.fellShort ? now : this.storage.safeUntil(now)) : this.emptyAt();
    if (time < (this.death.running ? this.death.due : Infinity)) this.death.startAt(time);
  }

  private get load(): number {
    return this.consumers.reduce((sum, { watts }) => sum + watts, 0);
  }

  private emptyAt(): number {
    const { remaining } = this;
    return this.kernel.now + (remaining === 0 ? 0 : remaining / this.load);
  }

  private checkEmpty(): void {
    if (onGrid(this.emptyAt()) > onGrid(this.kernel.now)) return this.predictDeath();
    this.runFlat(this.capacity - this.consumed);
  }

  private checkStorage(storage: EnergyStorage): void {
    const { now } = this.kernel;
    const goal = this.isFlat ? { level: storage.restartLevel ?? Infinity, rising: true } : EMPTY;
    const { time, isMet } = this.fellShort ? { time: now, isMet: true } : storage.forecast(now, goal);
    this.predictedFor = this.load;
    if (!isMet || onGrid(time) > onGrid(now)) {
      if (time < Infinity) this.death.startAt(time);
    } else if (this.isFlat) {
      this.isFlat = false;
      this.predictDeath();
      this.device.restart();
    } else {
      this.runFlat(storage.usableAt(now));
      this.death.start(SHORTEST_OUTAGE);
    }
  }

  private runFlat(leftOver: number): void {
    // The clock's grid moves the instant a little; the heaviest load takes up that difference.
    const heaviest = this.consumers.reduce((most, each) => (each.watts > most.watts ? each : most));
    if (heaviest.watts > 0) {
      heaviest.add(leftOver);
      this.storage?.take(this.kernel.now, leftOver);
    }
    this.isFlat = true;
    this.fellShort = false;
    this.device.die();
  }
}
