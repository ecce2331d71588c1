import { BROADCAST } from '../../core/packet';
import type { Frame } from '../../core/frame';
import { BeaconSchedule } from '../mac/beacon-schedule';
import type { BeaconConfig } from './beacon-params';
import { Ieee802154Mac } from './mac';
import { beaconBytes, GtsAnswer, GtsRequest, Superframe } from './superframe';

/** Sends the beacons, accepts every association, grants slots, and never sleeps. */
export class Coordinator extends Ieee802154Mac<BeaconConfig> {
  /** What the next beacon will announce. */
  private superframe = Superframe.of(this.config, this.group.panConfig.pan);
  private usable = 0;
  private readonly beaconTimer = this.timer(() => this.sendBeacon());
  private readonly beacons = new BeaconSchedule(this, this.beaconTimer, {
    interval: this.superframe.interval * this.timing.symbol,
    airTime: this.turnaround + this.timing.airTime(beaconBytes(this.config)),
  });

  protected override onStart(): void {
    super.onStart();
    const offset = this.config.offsetBeacons ? this.beacons.freeOffset() : 0;
    if (offset > 0) this.beaconTimer.start(offset);
    else this.sendBeacon();
  }

  protected override longestAccess(): number {
    return this.usable;
  }

  protected override onManagement(frame: Frame): void {
    const { type, from, body } = frame;
    if (type === 'associate') this.acknowledge(frame);
    else if (body instanceof GtsRequest) {
      this.superframe = this.superframe.granting(from, body.slots, this.config.minCapSymbols);
      this.acknowledge(frame, new GtsAnswer(this.superframe.grants.has(from)));
    }
  }

  private sendBeacon(): void {
    const { superframe } = this;
    const { symbol } = this.timing;
    const size = beaconBytes(this.config, superframe.grants.size);
    const capEnd = superframe.capSlots * superframe.slot * symbol;
    this.count('Beacons sent');
    this.transmit(this.controlFrame('beacon', BROADCAST, size, { body: superframe }));
    this.beaconClock.synchronise(-this.turnaround);
    this.usable = this.usableCap(capEnd, size);
    this.wait(this.turnaround + this.timing.airTime(size));
    this.enterPeriod('cap', capEnd);
    this.beaconTimer.start(superframe.interval * symbol);
  }
}
