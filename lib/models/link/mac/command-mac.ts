import type { Random } from '../../../kernel/random';
import type { DropReason } from '../../../observe/drop-reasons';
import type { OutputSheet } from '../../../observe/outputs';
import { param, type NumberParam } from '../../../scenario/params';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Frame, Reception, Transmission } from '../../phy/frame';
import type { Radio } from '../../phy/radio';
import { RadioDriver } from '../../phy/radio-driver';
import type { LinkConfig } from './link-layer';
import { Mac, type MacGroup } from './mac';

export interface CommandConfig extends LinkConfig {
  /** Bytes of header and checksum on a data frame; undefined for those of 802.15.4. */
  readonly overhead: number | undefined;
  /** Bytes of a data frame, `overhead` included. */
  readonly maxFrame: number | undefined;
}

export const sizeParam = (label: string, help: string, bytes: number): NumberParam =>
  param.number({ label, help, quantity: 'size', default: `${bytes} B`, min: '0 B', max: '65535 B', advanced: true });

export const overheadParam = (bytes: number): NumberParam =>
  sizeParam('Overhead', 'The header and checksum of a data frame.', bytes);

export const maxFrameParam = param.optionalNumber({
  label: 'Largest frame',
  help: 'Overhead included. A larger packet is dropped.',
  quantity: 'size',
  min: '1 B',
  blank: 'no limit',
  advanced: true,
});

/**
 * A MAC that works its radio by commands (`driver`), and hears of frames 10 µs after their end.
 *
 * `serveQueue` is called for each packet queued, and at each start. End the first frame with `finish` (which tells
 * routing), `dismiss` or `abandon`. That may be done while the radio still has it: `transmit` keeps its own account.
 */
export abstract class CommandMac extends Mac {
  readonly driver: RadioDriver;
  protected readonly random: Random;
  private readonly overhead: number | undefined;
  /** By the places of the group's `countNames`. */
  private readonly totals: (number | undefined)[] = [];

  constructor(radio: Radio, group: MacGroup, config: CommandConfig) {
    super(radio, group, config, config.maxFrame ?? Infinity);
    this.driver = new RadioDriver(radio, this);
    this.overhead = config.overhead;
    this.random = this.mote.random(`backoff ${this.mote.interfaces.length}`);
  }

  /** The radio is in RX when `onStart` runs. */
  override start(): void {
    this.driver.start();
    this.onStart();
    this.serveQueue();
  }

  override stop(state: 'asleep' | 'dead'): void {
    for (const frame of this.driver.stop()) this.endCopy(frame, state);
    super.stop(state);
  }

  override outputs(sheet: OutputSheet): void {
    super.outputs(sheet);
    if (this.driver.overflows > 0) sheet.value('radio', 'Buffer overflow', '', this.driver.overflows);
    for (const [place, total] of this.totals.entries()) {
      const { name, label } = this.group.countNames.all[place]!;
      if (total !== undefined) sheet.value('mac', name, label, total);
    }
  }

  /** At start-up, and when the mote wakes from a sleep of its own, which has cancelled every timer. */
  protected onStart(): void {}

  /** A frame for another mote, or of another PAN. */
  protected onOverheard(_reception: Reception): void {}

  /** The carrier-sense interrupt, if `driver.sense.enableInterrupt` was called. */
  protected onCarrier(): void {}

  protected onSent(_transmission: Transmission): void {}

  protected override connectRadio(): void {}

  protected override frameFor(hop: Hop, sequence: number): Frame {
    return super.frameFor(hop, sequence, this.overhead);
  }

  /** A frame of the protocol's own, with its fields in `body`. */
  protected controlFrame(type: string, to: number, size: number, body?: object, sequence = 0): Frame {
    const from = this.mote.address;
    return { type, from, to, size, sequence, wantsAck: false, addresses: undefined, hop: undefined, body };
  }

  /** Hands a frame to the radio and commands TX. */
  protected transmit(frame: Frame): void {
    if (frame.type === 'data' && frame.hop) this.mote.network.ledger.fork(frame.hop.packet, 2);
    this.driver.load(frame);
    this.driver.command('tx');
  }

  /** Ends the first frame, which was transmitted and asked for no ACK. Routing hears nothing. */
  protected dismiss(): void {
    const { packet } = this.queue.shift()!.hop!;
    this.group.counts.sent++;
    this.mote.release(packet);
    packet.link?.done?.(undefined);
  }

  /** Drops the first frame. Routing hears nothing. */
  protected abandon(reason: DropReason): void {
    this.group.counts.failed++;
    this.mote.drop(this.queue.shift()!.hop!.packet, reason);
  }

  /** Adds to one of the protocol's outputs. */
  protected count(name: string, label = '', amount = 1): void {
    const place = this.group.countNames.placeOf(name, label);
    this.totals[place] = (this.totals[place] ?? 0) + amount;
  }

  /** For the driver. */
  senseCarrier(): void {
    this.onCarrier();
  }

  /** For the driver. */
  hear(reception: Reception): void {
    const { frame } = reception;
    if (!this.radio.isPowered) {
      const { state, network, address } = this.mote;
      if (frame.hop && frame.to === address)
        network.ledger.anticipate(frame.hop.packet, address, state === 'dead' ? state : 'asleep');
    } else if (this.radio.isAddressed(frame)) this.onFrame(reception);
    else {
      this.overhear(reception);
      this.onOverheard(reception);
    }
  }

  /** For the driver. */
  prefetchFor(frame: Frame): number {
    const radio = +this.radio.isPowered;
    if (frame.hop === undefined) return radio;
    return radio + +(typeof this.arrivals.next === 'function');
  }

  /** For the driver. */
  refuse(frame: Frame): void {
    this.endCopy(frame, 'queue-full');
  }

  /** For the driver. */
  settle(transmission: Transmission): void {
    const { frame, loss } = transmission;
    this.endCopy(frame, frame.to === BROADCAST ? undefined : loss);
    if (this.mote.state === 'awake') this.onSent(transmission);
  }

  /** Ends the copy that `transmit` made for the radio. */
  private endCopy({ type, hop, wantsAck }: Frame, loss: DropReason | undefined): void {
    if (type !== 'data' || !hop) return;
    if (loss && !wantsAck) this.mote.network.ledger.drop(hop.packet, this.mote.address, loss);
    else this.mote.release(hop.packet);
  }
}
