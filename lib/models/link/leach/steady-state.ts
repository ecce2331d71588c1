import { headerBytes, NO_HEADERS } from '../../core/headers';
import type { Hop } from '../../core/layers';
import { ANY_SINK, type Packet } from '../../core/packet';
import type { Radio } from '../../core/radio';
import type { Reception } from '../../core/transmission';
import { nearestTo } from '../../world/placement/nearest';
import type { MacGroup } from '../mac/mac';
import { CdmaMac, type Message } from './cdma-mac';
import { COMMON_CODE, type Content } from './messages';
import type { Profile } from './plan';

/** After each missing ACK in a row the longest wait doubles, so many times at most. */
const MAX_DOUBLINGS = 6;

const isOwn = ({ hops }: Packet): boolean => hops === 0;

export interface SteadyStateConfig {
  readonly profile: Profile;
  readonly queue: number;
  readonly signalSize: number;
  /** Joules for each bit of each signal. */
  readonly fusion: number;
}

/** Where a mote's frames go: to a head on that head's code, or to a sink on the common one. */
export interface Uplink {
  /** Undefined for the nearest sink. */
  readonly to: number | undefined;
  readonly code: number;
}

/** A mote's slot in each frame of its cluster, the first of which begins now. */
export interface Slot {
  readonly place: number;
  readonly members: number;
  /** The most seconds by which it sends late, at random. */
  readonly jitter: number;
}

/** LEACH's steady-state phase: gathers packets for a sink, and sends them fused, in the mote's slot if it has one. */
export abstract class SteadyStateMac extends CdmaMac {
  /** Undefined while clusters form, or if it has found no way. */
  uplink: Uplink | undefined;

  protected round = 0;
  /** Why a packet is refused when too many wait. */
  protected overflow: 'queue-full' | 'no-route' = 'queue-full';
  private slot: (Slot & { readonly firstFrameAt: number; nextFrame: number }) | undefined;
  /** Its own packets, and on a head those of others. */
  private gathered: Packet[] = [];
  /** The frames of others that it has not yet fused. */
  private signalsHeard = 0;
  /** From posting a frame until it is sent, or its ACK is due. */
  private isReporting = false;
  private missedAcks = 0;
  private retryAt = 0;
  private readonly turn = this.timer(() => this.report());

  constructor(
    radio: Radio,
    group: MacGroup,
    private readonly steadyState: SteadyStateConfig,
  ) {
    super(radio, group, steadyState.queue);
  }

  override get queueLength(): number {
    return this.gathered.length;
  }

  override stop(state: 'asleep' | 'dead'): void {
    super.stop(state);
    this.stopSending();
    this.isReporting = false;
    if (state !== 'dead') return;
    this.signalsHeard = 0;
    for (const packet of this.gathered.splice(0)) this.mote.drop(packet, state);
  }

  override send(hop: Hop): void {
    if (!this.isForSink(hop)) return this.sendDirectly(hop);
    const { gathered } = this;
    const { queue } = this.steadyState;
    // What a former head still holds of others takes no room from its own packets.
    const isFull = gathered.length >= queue && gathered.filter(isOwn).length >= queue;
    if (isFull) return this.mote.drop(hop.packet, this.overflow);
    gathered.push(hop.packet);
    this.awaitTurn();
  }

  /** Whether its frames reach this sink. */
  isInReach(sink: number): boolean {
    return this.radio.qualityOfLinkTo(sink) > 0;
  }

  /** The motes whose packets may pass through it, itself included. */
  protected abstract get motesServed(): number;

  protected get now(): number {
    return this.mote.kernel.now;
  }

  /** With no slot, it sends as soon as it has a packet and the code is free. */
  protected beginSending(uplink: Uplink, slot?: Slot): void {
    this.uplink = uplink;
    this.slot = slot && { ...slot, firstFrameAt: this.now, nextFrame: 0 };
    this.overflow = 'queue-full';
    this.awaitTurn();
  }

  protected stopSending(): void {
    this.uplink = this.slot = undefined;
    this.missedAcks = this.retryAt = 0;
    this.turn.cancel();
  }

  protected hear(content: Content, { frame: { from }, power }: Reception): void {
    if (!('hop' in content)) return;
    const { mote } = this;
    const { ledger } = mote.network;
    const copy = ledger.copyAt(content.hop.packet, mote.address);
    const packets = content.type === 'direct' ? [copy] : ledger.unpack(copy, mote.address);
    if (content.type === 'to-head') return this.gather(packets);
    for (const packet of packets)
      this.arrivals.next({ packet, from, via: this, headers: content.hop.headers, signal: power });
  }

  protected afterSending({ type }: Content): void {
    if (type === 'to-head' || type === 'fused') this.endReport();
  }

  protected afterWaiting(fused: Packet, isAcknowledged: boolean): void {
    const { mote, plan } = this;
    if (isAcknowledged) {
      this.missedAcks = 0;
      mote.release(fused);
    } else {
      this.gathered = [...mote.network.ledger.unpack(fused, mote.address), ...this.gathered];
      this.group.counts.retries++;
      mote.statistics.retries++;
      const longest = plan.frameFor(this.slot?.members ?? 0) * 2 ** Math.min(++this.missedAcks, MAX_DOUBLINGS);
      this.retryAt = this.now + this.random.uniform(0, longest);
    }
    this.endReport();
  }

  private isForSink({ packet, to }: Hop): boolean {
    const { id, link, destination } = packet;
    if (id < 0 || link || this.mote.isSink) return false;
    return (destination === ANY_SINK || destination === to) && this.mote.network.find(to)?.isSink === true;
  }

  private sendDirectly(hop: Hop): void {
    const { packet, to, headers } = hop;
    if (this.messageCount >= this.steadyState.queue) return this.mote.drop(packet, 'queue-full');
    const message = { to, bytes: headerBytes(headers) + packet.size, content: { type: 'direct', hop } } as const;
    this.post({ code: COMMON_CODE, packet, make: () => message });
  }

  private gather(packets: readonly Packet[]): void {
    const limit = this.steadyState.queue * this.motesServed;
    for (const packet of packets) {
      if (this.gathered.length < limit) this.gathered.push(packet);
      else this.mote.drop(packet, 'queue-full');
    }
    this.signalsHeard++;
    this.awaitTurn();
  }

  private endReport(): void {
    this.isReporting = false;
    this.awaitTurn();
  }

  /** Turns with nothing to send cost no event. */
  private awaitTurn(): void {
    const { slot, plan } = this;
    if (!this.uplink || this.gathered.length === 0 || this.isReporting || this.turn.running) return;
    const earliest = Math.max(this.now, this.retryAt);
    if (!slot) return earliest > this.now ? this.turn.startAt(earliest) : this.report();
    const [frame, offset] = [plan.frameFor(slot.members), slot.place * plan.slot];
    const index = Math.max(slot.nextFrame, Math.ceil((earliest - slot.firstFrameAt - offset) / frame));
    const frameAt = slot.firstFrameAt + index * frame;
    if (frameAt + frame > this.round * plan.length + plan.closeAt) return;
    slot.nextFrame = index + 1;
    const jitter = slot.jitter > 0 ? this.random.uniform(0, slot.jitter) : 0;
    this.turn.startAt(Math.max(this.now, frameAt + offset + jitter));
  }

  private report(): void {
    const uplink = this.uplink!;
    this.isReporting = true;
    this.post({
      code: uplink.code,
      make: () => {
        if (this.uplink === uplink) return this.fusedFrame(uplink);
        // The round ended while it waited for the code, which the next round's adverts now need.
        this.endReport();
        return undefined;
      },
    });
  }

  /** One frame, for the addressee of the oldest packet. */
  private fusedFrame(uplink: Uplink): Message {
    const { mote, plan, gathered } = this;
    const addresseeOf = this.addressees(uplink);
    const to = addresseeOf(gathered[0]!);
    const packets = this.takeSignal((packet) => addresseeOf(packet) === to);
    this.payForFusion(packets);
    const content = { size: this.steadyState.signalSize, body: packets[0]!.body };
    const hop = {
      packet: mote.network.ledger.fuse(mote.address, packets, content),
      to,
      via: this,
      headers: NO_HEADERS,
    };
    const type = uplink.code === COMMON_CODE ? 'fused' : 'to-head';
    return { to, bytes: plan.dataBytes, content: { type, hop }, wantsAck: plan.isMultiHop };
  }

  /** Takes all the packets of others, which are fused, and as many of its own as a signal holds, but at least one. */
  private takeSignal(isWanted: (packet: Packet) => boolean): Packet[] {
    const { profile, signalSize } = this.steadyState;
    const room = profile === 'mannasim' ? Infinity : signalSize;
    const taken: Packet[] = [];
    let ownBytes = 0;
    for (const packet of this.gathered.splice(0)) {
      const goes = isWanted(packet) && (!isOwn(packet) || ownBytes === 0 || ownBytes + packet.size <= room);
      (goes ? taken : this.gathered).push(packet);
      if (goes && isOwn(packet)) ownBytes += packet.size;
    }
    if (ownBytes > room)
      this.group.warn(
        `packets are larger than the ${signalSize} B that a slot carries, and the rest of them costs nothing: raise signalSize`,
        'conflicting-settings',
      );
    return taken;
  }

  private addressees({ to, code }: Uplink): (packet: Packet) => number {
    if (code !== COMMON_CODE) return () => to!;
    const { position, network } = this.mote;
    const sinks = network.sinks.filter((each) => this.reaches(each));
    const sink = to ?? nearestTo(position, sinks)!.address;
    // Over several hops, a frame for a sink that cannot answer would hold up all others.
    return ({ destination }) =>
      destination === ANY_SINK || (this.plan.isMultiHop && !this.isInReach(destination)) ? sink : destination;
  }

  /** Each frame heard is one signal, and its own packets are one more. */
  private payForFusion(packets: readonly Packet[]): void {
    const { fusion, signalSize } = this.steadyState;
    const signals = this.signalsHeard + Number(packets.some(isOwn));
    this.signalsHeard = 0;
    if (signals > 1 && fusion > 0) this.mote.energy.spend('processor', signals * 8 * signalSize * fusion);
  }
}
