import { BROADCAST } from '../../core/packet';
import type { Frame } from '../../phy/frame';
import { BeaconMac } from './beacon-mac';
import { beaconBytes, GtsAnswer, GtsRequest, Superframe } from './superframe';

/** Sends the beacons, accepts every association, grants slots, and never sleeps. */
export class Coordinator extends BeaconMac {
  /** What the next beacon will announce. */
  private superframe = Superframe.of(this.config, this.radio.spec.pan);
  private usable = 0;
  private readonly beacons = this.timer(() => this.sendBeacon());

  protected override onStart(): void {
    super.onStart();
    this.sendBeacon();
  }

  protected nextFrame(): Frame | undefined {
    return this.queue.first;
  }

  protected mayContend(): boolean {
    return true;
  }

  protected longestAccess(): number {
    return this.usable;
  }

  protected onManagement(frame: Frame): void {
    const { type, from, body } = frame;
    if (type === 'associate') this.acknowledge(frame);
    else if (body instanceof GtsRequest) {
      this.superframe = this.superframe.granting(from, body.slots, this.config.minCapSymbols);
      this.acknowledge(frame, new GtsAnswer(this.superframe.grants.has(from)));
    }
  }

  private sendBeacon(): void {
    const { superframe, symbol } = this;
    const size = beaconBytes(this.config, superframe.grants.size);
    const capEnd = superframe.capSlots * superframe.slot * symbol;
    this.count('Beacons sent');
    this.transmit(this.controlFrame('beacon', BROADCAST, size, superframe));
    this.beginPeriod(-this.turnTime);
    this.usable = this.usableCap(capEnd, size);
    this.pause(this.turnTime + this.timing.air(size));
    this.setAccess('cap', capEnd);
    this.beacons.start(superframe.interval * symbol);
  }
}
