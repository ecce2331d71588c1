import { NEVER, type Observable } from 'rxjs';
import type { Owner } from '../../../kernel/errors';
import { Port } from '../../../kernel/ports';
import type { DropReason } from '../../../observe/drop-reasons';
import { toRatio } from '../../core/decibels';
import type { Arrival, Hop, NetworkInterface, Outcome } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { BROADCAST } from '../../core/packet';
import { IdealControl } from './ideal-control';
import { panParams } from '../mac/addresses';
import type { IdealMedium } from './ideal-medium';

/** Metres. Motes that are nearer than this hear each other no louder. */
export const NEAR_FIELD = 0.01;
/** In dB. It keeps rounding from leaving a frame just short of its addressee. */
const MARGIN = 1e-9;

/** A mote's end of the ideal link. A frame reaches its addressee at any distance, and nobody else. */
export class IdealLink implements NetworkInterface {
  readonly owner: Owner;
  readonly arrivals = new Port<Arrival>();
  readonly outcomes = new Port<Outcome>();
  readonly overheard: Observable<Arrival> = NEVER;
  /** It receives only what is sent on this channel. All begin on the one that a MAC has by default. */
  channel = Number(panParams.channel.default);

  private control: IdealControl | undefined = undefined;
  private isKeptAsleep = false;

  constructor(
    readonly mote: Mote,
    readonly medium: IdealMedium,
  ) {
    this.owner = medium.owner;
  }

  get queueLength(): number {
    return 0;
  }

  get range(): number {
    return this.medium.radio.broadcastRange;
  }

  get controlFromAbove(): IdealControl {
    return (this.control ??= new IdealControl(this));
  }

  get isPutToSleep(): boolean {
    return this.isKeptAsleep;
  }

  get isListening(): boolean {
    return this.mote.state === 'awake' && !this.isKeptAsleep;
  }

  start(): void {}

  stop(_state: 'asleep' | 'dead'): void {
    this.isKeptAsleep = false;
  }

  /** While this is on, it receives nothing and pays for nothing that others send. It still sends. */
  keepAsleep(isOn: boolean): void {
    this.isKeptAsleep = isOn;
  }

  /** In metres. The radio's output power reaches its broadcast distance, and the power goes with the distance squared. */
  reachAt(dBm: number): number {
    return this.range * Math.sqrt(toRatio(dBm - this.medium.radio.outputPower));
  }

  /** The least power, in dBm, that reaches this far. */
  powerFor(metres: number): number {
    return this.medium.radio.outputPower + 20 * Math.log10(Math.max(metres, NEAR_FIELD) / this.range) + MARGIN;
  }

  qualityOfLinkTo(address: number): number {
    return this.medium.linkOf(address) ? 1 : 0;
  }

  send(hop: Hop): void {
    const { state } = this.mote;
    if (state === 'awake') this.medium.send(this, this.control?.complete(hop) ?? hop);
    else this.mote.drop(hop.packet, state);
  }

  /** For the medium. Routing learns of an addressee that is gone as it does from a MAC with ACKs. */
  finish(hop: Hop, loss: DropReason | undefined): void {
    const { mote } = this;
    const { packet } = hop;
    const isAwake = mote.state === 'awake';
    if (loss) return isAwake ? this.outcomes.next({ hop, failure: 'no-ack' }) : mote.drop(packet, loss);
    mote.release(packet);
    packet.link?.done?.(undefined);
    if (isAwake && hop.to !== BROADCAST) this.outcomes.next({ hop, failure: undefined });
  }

  reaches({ address }: Mote): boolean {
    return this.medium.linkOf(address) !== undefined;
  }

  linkQuality(): number {
    return 1;
  }

  /** Those that hear its broadcasts. */
  neighbours(): number[] {
    return this.medium.around(this, this.range).map(({ mote }) => mote.address);
  }

  reachable(): number[] {
    return this.medium.links.filter((other) => other !== this).map(({ mote }) => mote.address);
  }
}

export const idealLinkOf = ({ interfaces }: Mote): IdealLink | undefined =>
  interfaces.find((via) => via instanceof IdealLink);
