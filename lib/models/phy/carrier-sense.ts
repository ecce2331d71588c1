import { toDbm, toMilliwatts } from './bit-errors';
import type { CarrierClient } from './interrupts';
import type { Radio } from './radio';
import type { SignalMeters } from './signal-meters';

/** One radio's clear-channel check and carrier-sense interrupt, both by RSSI. */
export class CarrierSense {
  private readonly seat: number;
  private readonly meters: SignalMeters;

  constructor(
    private readonly radio: Radio,
    client: CarrierClient,
  ) {
    this.seat = radio.receiver.seat;
    this.meters = radio.medium.sums.meters;
    radio.medium.interrupts.clients[this.seat] = client;
  }

  /** Seconds of listening that a check needs. */
  get window(): number {
    return this.meters.windowOf(this.seat);
  }

  /** In dBm; undefined unless valid. */
  get rssi(): number | undefined {
    const { meters, seat } = this;
    return meters.isValid(seat) ? toDbm(meters.read(seat, this.radio.receiver.power)) : undefined;
  }

  setThreshold(dBm: number): void {
    this.meters.setThreshold(this.seat, toMilliwatts(dBm));
    this.radio.receiver.review();
  }

  enableInterrupt(enabled = true): void {
    this.radio.receiver.setInterrupts(enabled ? this.radio.medium.interrupts : undefined);
  }
}
