import { defer, type Observable } from 'rxjs';
import { BROADCAST_PAN } from '../../../codecs/ieee802154';
import type { Owner } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import { Port } from '../../../kernel/ports';
import type { Warn } from '../../../observe/findings';
import { packetIn, traceFrame, type Frame } from '../../core/frame';
import type { Arrival, Hop, NetworkInterface, Outcome } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { BROADCAST, type Packet } from '../../core/packet';
import { RADIO_LATENCY, type Radio, type Switching } from '../../core/radio';
import type { Reception } from '../../core/transmission';
import type { PanConfig } from './addresses';
import { ArpMessage, type Arp } from './arp';
import type { MacConfig } from './params';
import type { MacRadioControl } from './radio-control';

/** What all the motes of one MAC node share. */
export interface MacGroup {
  readonly owner: Owner;
  readonly panConfig: PanConfig;
  readonly counts: { sent: number; retries: number; failed: number };
  readonly warn: Warn;
}

/** The receive path of every MAC, from the radio through the address filter to routing. `Mac` adds the transmit path. */
export abstract class ReceivingMac implements NetworkInterface {
  abstract readonly queueLength: number;
  readonly owner: Owner;
  readonly mote: Mote;
  readonly arrivals = new Port<Arrival>();
  readonly outcomes = new Port<Outcome>();

  /** Seconds from the end of a frame until the protocol has it. */
  protected readonly latency: number;
  protected abstract readonly arp: Arp | undefined;
  /** Made when a layer above first asks something of the radio. */
  protected radioControl: MacRadioControl | undefined = undefined;
  private overheardPort: Port<Arrival> | undefined = undefined;
  private receptionsPort: Port<Reception> | undefined = undefined;
  private lastSequences: Map<number, number> | undefined = undefined;

  constructor(
    readonly radio: Radio,
    readonly group: MacGroup,
    protected readonly macConfig: MacConfig,
    switching: Switching,
  ) {
    this.mote = radio.mote;
    this.owner = group.owner;
    this.latency = switching === 'timed' ? RADIO_LATENCY : 0;
  }

  abstract send(hop: Hop): void;
  abstract start(): void;
  abstract stop(state: 'asleep' | 'dead'): void;

  get overheard(): Observable<Arrival> {
    return defer(() => {
      this.radio.promiscuous = true;
      return (this.overheardPort ??= new Port());
    });
  }

  /** Each frame that the radio passes up, after the protocol has dealt with it. */
  get receptions(): Observable<Reception> {
    return (this.receptionsPort ??= new Port());
  }

  get maxFrame(): number {
    return Math.min(this.macConfig.maxFrame ?? Infinity, this.radio.maxFrame);
  }

  get range(): number {
    return this.radio.range;
  }

  reaches({ interfaces }: Mote): boolean {
    return interfaces.some((other) => other instanceof ReceivingMac && other.radio.medium === this.radio.medium);
  }

  linkQuality(signal: number): number {
    return this.radio.linkQuality(signal);
  }

  qualityOfLinkTo(address: number): number {
    return this.radio.qualityOfLinkTo(address);
  }

  neighbours(): number[] {
    return this.radio.neighbours();
  }

  onReceive(reception: Reception): void {
    const { frame, transmission } = reception;
    if (!this.isAddressed(frame)) {
      if (frame.to === this.mote.address) transmission.loss = 'other-network';
      if (!this.radio.promiscuous) return;
    }
    if (this.latency === 0) this.handle(reception);
    else this.handleLater(reception);
  }

  /** A frame for this mote, or for all. */
  protected onFrame(reception: Reception): void {
    if (reception.frame.type === 'data') this.passUp(reception);
  }

  /** A frame for another mote or another PAN, if the radio is promiscuous. */
  protected onOverheard(_reception: Reception): void {}

  /** A timer on the mote's own clock, which stops when the mote sleeps or dies. */
  protected timer(action: () => void): Timer {
    return this.mote.timer(this.owner, action);
  }

  /** Whether this repeats the sender's last frame, as after a lost ACK. */
  protected isDuplicate(frame: Frame): boolean {
    const isDuplicate = this.lastSequences?.get(frame.from) === frame.sequence;
    if (isDuplicate) traceFrame(this.mote, 'drop', frame, 'duplicate');
    else (this.lastSequences ??= new Map()).set(frame.from, frame.sequence);
    return isDuplicate;
  }

  /** Gives the packet of a data frame to routing, after this many seconds and the link-layer delay. */
  protected passUp(reception: Reception, wait = 0): void {
    const { mote } = this;
    const { frame, power } = reception;
    const { packet, headers } = frame.hop!;
    const { from } = frame;
    traceFrame(mote, 'receive', frame);
    if (packet.body instanceof ArpMessage) return this.arp?.receive(packet.body, from);
    const arrival = { packet: this.copyFrom(reception), from, via: this, headers, signal: power };
    const delay = wait + (this.macConfig.linkDelay ?? 0);
    if (delay === 0) return this.arrivals.next(arrival);
    mote.network.batcher.after(delay, this.owner, () => {
      if (mote.state === 'awake') this.arrivals.next(arrival);
      else mote.drop(arrival.packet, mote.state);
    });
  }

  /** This mote's own copy of the packet in a data frame. Whoever takes it must end it. */
  protected copyFrom({ frame, transmission: { mode } }: Reception): Packet {
    const { packet } = frame.hop!;
    packet.noteLink(mode.announcedRate ?? mode.bitRate);
    return this.mote.network.ledger.copyAt(packet, this.mote.address);
  }

  private isAddressed({ to, addresses }: Frame): boolean {
    if (to !== BROADCAST && to !== this.mote.address) return false;
    return (
      !addresses || addresses.destinationPan === this.group.panConfig.pan || addresses.destinationPan === BROADCAST_PAN
    );
  }

  private handleLater(reception: Reception): void {
    const { mote } = this;
    const { frame } = reception;
    // The sender may let go of its packet meanwhile, which would count it as lost.
    const packet = packetIn(frame);
    if (packet) mote.network.ledger.fork(packet, 2);
    mote.network.batcher.after(this.latency, this.owner, () => {
      const { state, address, network } = mote;
      if (state === 'awake') this.handle(reception);
      else if (packet && frame.to === address) network.ledger.noteLoss(packet, address, state);
      if (packet) mote.release(packet);
    });
  }

  private handle(reception: Reception): void {
    const { frame, power } = reception;
    if (this.radioControl) this.radioControl.lastHeardOn = reception.transmission.channel;
    if (this.isAddressed(frame)) this.onFrame(reception);
    else {
      const packet = this.overheardPort && packetIn(frame);
      if (packet && !(packet.body instanceof ArpMessage))
        this.overheardPort!.next({ packet, from: frame.from, via: this, headers: frame.hop!.headers, signal: power });
      this.onOverheard(reception);
    }
    this.receptionsPort?.next(reception);
  }
}
