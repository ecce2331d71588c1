import type { OutputSheet } from '../../../observe/outputs';
import type { Frame } from '../../phy/frame';
import { warnIfNoCentre, type Job } from '../mac/star';
import { BeaconMac } from './beacon-mac';
import { beaconParams } from './params';
import { beaconBytes, GtsAnswer, GtsRequest, Superframe } from './superframe';

/** Follows one coordinator's beacons, and sleeps outside the contention period and its own slots. */
export class Device extends BeaconMac {
  private coordinator: number | undefined = undefined;
  /** Whom it is yet to ask for association in this superframe. */
  private candidate: number | undefined = undefined;
  private slots: 'wanted' | 'granted' | 'none' = 'none';
  private isAsleep = false;
  private lostBeacons = 0;
  private aloneSince = 0;
  private timeAlone = 0;
  /** From the last beacon, in seconds. */
  private layout = { interval: 0, slot: 0, usableCap: 0, gtsStart: 0, gtsEnd: 0 };
  /** A slow radio needs longer than three guard times to get a beacon. */
  private readonly beaconWait = Math.max(
    3 * this.config.guardTime,
    1.5 * this.config.guardTime + this.timing.air(beaconBytes(this.config)),
  );
  private readonly timers = {
    sleep: this.timer(() => this.sleep()),
    wakeForGts: this.timer(() => this.wakeForGts()),
    gts: this.timer(() => this.beginGts()),
    wakeForBeacon: this.timer(() => this.awaitBeacon()),
    beaconOverdue: this.timer(() => this.missBeacon()),
  };

  override outputs(sheet: OutputSheet): void {
    super.outputs(sheet);
    const { now } = this.mote.kernel;
    const alone = this.timeAlone + (this.coordinator === undefined ? now - this.aloneSince : 0);
    if (alone > 0) sheet.value('mac', 'Fraction of time without PAN connection', '', alone / now);
  }

  override stop(state: 'asleep' | 'dead'): void {
    super.stop(state);
    this.leave();
  }

  protected override onStart(): void {
    super.onStart();
    this.isAsleep = false;
    warnIfNoCentre(this.radio, this.group, beaconParams.centre.label);
  }

  protected nextFrame(): Frame | undefined {
    const { candidate, coordinator } = this;
    const { requestSize, gtsSlots } = this.config;
    if (coordinator === undefined)
      return candidate === undefined ? undefined : this.managementFrame('associate', candidate, requestSize);
    if (this.slots !== 'wanted') return this.queue.first;
    return this.managementFrame('gts-request', coordinator, requestSize, new GtsRequest(gtsSlots));
  }

  protected mayContend({ isData }: Job): boolean {
    return !(isData && this.config.gtsOnly && this.slots === 'granted');
  }

  protected longestAccess(job: Job): number {
    const { usableCap, slot } = this.layout;
    return Math.max(this.mayContend(job) ? usableCap : 0, this.slots === 'granted' ? this.config.gtsSlots * slot : 0);
  }

  protected onManagement({ from, size, body }: Frame): void {
    if (!(body instanceof Superframe) || body.pan !== this.radio.spec.pan) return;
    if (from === (this.coordinator ?? from)) this.follow(from, size, body);
  }

  protected override onAnswer({ type, to }: Frame, ack: Frame | undefined): void {
    this.candidate = undefined;
    if (ack && type === 'associate') {
      this.coordinator = to;
      this.timeAlone += this.mote.kernel.now - this.aloneSince;
      this.slots = this.config.gtsSlots > 0 ? 'wanted' : 'none';
    } else if (ack?.body instanceof GtsAnswer) {
      this.slots = ack.body.isGranted ? 'granted' : 'none';
      if (!ack.body.isGranted) this.group.warn('there are not enough guaranteed slots for all; the rest contend');
    }
  }

  protected override onLateAck(): void {
    if (this.isAsleep) this.timers.sleep.start(this.wakeTime + this.timing.air(this.config.ackSize));
  }

  private follow(coordinator: number, beaconSize: number, superframe: Superframe): void {
    const { timers } = this;
    const slot = superframe.slot * this.symbol;
    const interval = superframe.interval * this.symbol;
    const capEnd = superframe.capSlots * slot;
    const grant = this.coordinator === undefined ? undefined : superframe.grants.get(this.mote.address);
    const gtsStart = (grant?.first ?? 0) * slot;
    const gtsEnd = gtsStart + (grant?.slots ?? 0) * slot;
    const gtsFollows = grant?.first === superframe.capSlots;
    this.layout = { interval, slot, usableCap: this.usableCap(capEnd, beaconSize), gtsStart, gtsEnd };
    this.count('Beacons received');
    this.beginPeriod(this.timing.air(beaconSize));
    this.lostBeacons = 0;
    this.listen();
    timers.beaconOverdue.cancel();
    this.plan(timers.wakeForBeacon, interval - this.config.guardTime);
    if (this.coordinator === undefined) {
      this.dropJob();
      this.candidate = coordinator;
    } else if (!gtsFollows) this.plan(timers.sleep, capEnd);
    if (grant) this.plan(timers.wakeForGts, gtsStart - this.wakeTime);
    this.setAccess('cap', gtsFollows ? gtsEnd : capEnd);
  }

  private wakeForGts(): void {
    this.listen();
    this.plan(this.timers.gts, this.layout.gtsStart);
  }

  private beginGts(): void {
    const { gtsEnd } = this.layout;
    if (!this.timers.beaconOverdue.running) this.plan(this.timers.sleep, gtsEnd);
    this.setAccess('gts', gtsEnd);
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
    if (this.coordinator !== undefined) this.aloneSince = this.mote.kernel.now;
    this.coordinator = this.candidate = undefined;
    this.dropJob();
    this.setAccess('none');
  }

  private listen(): void {
    this.timers.sleep.cancel();
    if (this.isAsleep) this.driver.command('rx');
    this.isAsleep = false;
  }

  private sleep(): void {
    this.isAsleep = true;
    this.setAccess('none');
    this.driver.command('sleep');
  }
}
