import type { OutputSheet } from '../../../observe/outputs';
import { formatTime } from '../../../scenario/units';
import { MAX_DRIFT_DEVIATIONS } from '../../core/clock';
import type { Frame } from '../../core/frame';
import type { PendingFrame } from '../mac/pending-frame';
import { warnIfNoCentre } from '../mac/star';
import { beaconParams, type BeaconConfig } from './beacon-params';
import { Ieee802154Mac } from './mac';
import { beaconBytes, GtsAnswer, GtsRequest, Superframe } from './superframe';

/** Follows one coordinator's beacons, and sleeps outside the contention period and its own slots. */
export class Device extends Ieee802154Mac<BeaconConfig> {
  private coordinator: number | undefined = undefined;
  /** Whom it is yet to ask for association in this superframe. */
  private candidate: number | undefined = undefined;
  private slots: 'wanted' | 'granted' | 'none' = 'none';
  private isAsleep = false;
  private lostBeacons = 0;
  private orphanedSince = 0;
  private timeOrphaned = 0;
  /** From the last beacon, in seconds. */
  private layout = { interval: 0, slot: 0, usableCap: 0, gtsStart: 0, gtsEnd: 0 };
  private readonly timers = {
    sleep: this.timer(() => this.sleep()),
    wakeForGts: this.timer(() => this.wakeForGts()),
    gts: this.timer(() => this.beginGts()),
    wakeForBeacon: this.timer(() => this.awaitBeacon()),
    beaconOverdue: this.timer(() => this.missBeacon()),
  };

  get isAssociated(): boolean {
    return this.coordinator !== undefined;
  }

  override timingFault(): string | undefined {
    const { usableCap, interval } = this.layout;
    if (interval === 0) return undefined;
    const {
      guardTime,
      config: { requestSize },
    } = this;
    const needed = this.transactionTime(this.controlFrame('associate', 0, requestSize, { wantsAck: true }));
    if (!this.isAssociated && needed > usableCap)
      return `a request to associate takes ${formatTime(needed)}, and the contention period leaves ${formatTime(Math.max(0, usableCap))}; raise frameOrder`;
    // Two clocks that each err by one standard deviation.
    const drift = 2 * this.mote.kind.clockDrift * interval;
    if (drift <= guardTime) return undefined;
    return `clocks drift apart by some ${formatTime(drift)} between beacons, and a device wakes only ${formatTime(guardTime)} early; raise guardTime or lower beaconOrder`;
  }

  override outputs(sheet: OutputSheet): void {
    super.outputs(sheet);
    const { now } = this.mote.kernel;
    const orphaned = this.timeOrphaned + (this.coordinator === undefined ? now - this.orphanedSince : 0);
    if (orphaned > 0) sheet.value('mac', 'Fraction of time without PAN connection', '', orphaned / now);
  }

  override stop(state: 'asleep' | 'dead'): void {
    super.stop(state);
    this.leave();
  }

  protected override onStart(): void {
    super.onStart();
    this.isAsleep = false;
    warnIfNoCentre(this, beaconParams.centre.label);
  }

  protected override nextFrame(): Frame | undefined {
    const { candidate, coordinator } = this;
    const { requestSize, gtsSlots } = this.config;
    if (coordinator === undefined)
      return candidate === undefined
        ? undefined
        : this.controlFrame('associate', candidate, requestSize, { wantsAck: true });
    if (this.slots !== 'wanted') return this.queue.first;
    return this.controlFrame('gts-request', coordinator, requestSize, {
      wantsAck: true,
      body: new GtsRequest(gtsSlots),
    });
  }

  protected override mayContend({ isData }: PendingFrame): boolean {
    return !(isData && this.config.gtsOnly && this.slots === 'granted');
  }

  protected override longestAccess(pending: PendingFrame): number {
    const { usableCap, slot } = this.layout;
    return Math.max(
      this.mayContend(pending) ? usableCap : 0,
      this.slots === 'granted' ? this.config.gtsSlots * slot : 0,
    );
  }

  protected override onManagement({ from, size, body }: Frame): void {
    if (!(body instanceof Superframe) || body.pan !== this.group.panConfig.pan) return;
    if (from === (this.coordinator ?? from)) this.follow(from, size, body);
  }

  protected override onCommandDone({ type, to }: Frame, ack: Frame | undefined): void {
    this.candidate = undefined;
    if (ack && type === 'associate') {
      this.coordinator = to;
      this.timeOrphaned += this.mote.kernel.now - this.orphanedSince;
      this.slots = this.config.gtsSlots > 0 ? 'wanted' : 'none';
    } else if (ack?.body instanceof GtsAnswer) {
      this.slots = ack.body.isGranted ? 'granted' : 'none';
      if (!ack.body.isGranted)
        this.group.warn('there are not enough guaranteed slots for all; the rest contend', 'overload');
    }
  }

  /** An ACK outside the active period would leave the radio listening. */
  protected override acknowledge(frame: Frame): void {
    super.acknowledge(frame);
    if (this.isAsleep) this.timers.sleep.start(this.timing.wakeTime + this.timing.airTime(this.config.ackSize));
  }

  private get guardTime(): number {
    const { guardTime, widensGuard } = this.config;
    const worstDrift = 2 * MAX_DRIFT_DEVIATIONS * this.mote.kind.clockDrift * this.layout.interval;
    return widensGuard ? Math.max(guardTime, worstDrift) : guardTime;
  }

  /** A slow radio needs longer than three guard times to get a beacon. */
  private get beaconWait(): number {
    const { guardTime } = this;
    return Math.max(3 * guardTime, 1.5 * guardTime + this.timing.airTime(beaconBytes(this.config)));
  }

  private follow(coordinator: number, beaconSize: number, superframe: Superframe): void {
    const { timers } = this;
    const slot = superframe.slot * this.timing.symbol;
    const interval = superframe.interval * this.timing.symbol;
    const capEnd = superframe.capSlots * slot;
    const grant = this.coordinator === undefined ? undefined : superframe.grants.get(this.mote.address);
    const gtsStart = (grant?.first ?? 0) * slot;
    const gtsEnd = gtsStart + (grant?.slots ?? 0) * slot;
    const gtsFollows = grant?.first === superframe.capSlots;
    this.layout = { interval, slot, usableCap: this.usableCap(capEnd, beaconSize), gtsStart, gtsEnd };
    this.count('Beacons received');
    this.beaconClock.synchronise(this.timing.airTime(beaconSize));
    this.lostBeacons = 0;
    this.listen();
    timers.beaconOverdue.cancel();
    this.beaconClock.schedule(timers.wakeForBeacon, interval - this.guardTime);
    if (this.coordinator === undefined) {
      this.forgetPending();
      this.candidate = coordinator;
    } else if (!gtsFollows) this.beaconClock.schedule(timers.sleep, capEnd);
    if (grant) this.beaconClock.schedule(timers.wakeForGts, gtsStart - this.timing.wakeTime);
    this.enterPeriod('cap', gtsFollows ? gtsEnd : capEnd);
  }

  private wakeForGts(): void {
    this.listen();
    this.beaconClock.schedule(this.timers.gts, this.layout.gtsStart);
  }

  private beginGts(): void {
    const { gtsEnd } = this.layout;
    if (!this.timers.beaconOverdue.running) this.beaconClock.schedule(this.timers.sleep, gtsEnd);
    this.enterPeriod('gts', gtsEnd);
  }

  private awaitBeacon(): void {
    this.listen();
    this.timers.beaconOverdue.start(this.beaconWait);
  }

  private missBeacon(): void {
    if (this.coordinator === undefined || ++this.lostBeacons >= this.config.maxLostBeacons) return this.leave();
    this.sleep();
    this.timers.wakeForBeacon.start(Math.max(0, this.layout.interval - this.beaconWait));
  }

  /** Its data waits for the next association. */
  private leave(): void {
    if (this.coordinator !== undefined) this.orphanedSince = this.mote.kernel.now;
    this.coordinator = this.candidate = undefined;
    this.forgetPending();
    this.enterPeriod('none');
  }

  private listen(): void {
    this.timers.sleep.cancel();
    if (this.isAsleep) this.radio.listen();
    this.isAsleep = false;
  }

  private sleep(): void {
    this.isAsleep = true;
    this.enterPeriod('none');
    this.radio.sleep();
  }
}
