import type { Owner } from '../../../kernel/errors';
import { Fifo } from '../../../kernel/fifo';
import type { OutputSheet } from '../../../observe/outputs';
import { defineVariant } from '../../../scenario/element';
import { NO_HEADERS, routingFields } from '../../core/headers';
import type { Arrival, Route } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { ANY_SINK, BROADCAST, type Packet } from '../../core/packet';
import { BaseRouter, type RoutingProtocol } from './base-router';
import { sizeCheck, type SizeCheck } from './header-params';
import { DuplicateCache } from './duplicate-cache';
import { ringsParams, type RingsConfig } from './rings-params';

const INITIAL_SETUP_INTERVAL = 1;
const DUPLICATE_CACHE_SIZE = 5;

/** A mote's sink and hop count. It is the body of its setup packets, and the header of the data it sends. */
class Ring {
  constructor(
    readonly sink: number,
    readonly level: number,
    /** The neighbour from which the mote learned its level. */
    readonly parent: number,
  ) {}
}

/** Multipath rings routing. Every packet is broadcast, and each mote that is one hop nearer the sink relays it. */
export class RingsRouter extends BaseRouter {
  private ring: Ring | undefined;
  private candidate: Ring | undefined;
  private setupInterval = INITIAL_SETUP_INTERVAL;
  private overflows = 0;
  private readonly waiting = new Fifo<Packet>();
  private readonly seen = new Map<number, DuplicateCache>();
  private readonly random = this.mote.random('rings');
  private readonly joinTimer = this.mote.timer(this.owner, () => this.join());
  private readonly setupTimer = this.mote.timer(this.owner, () => this.sendSetup());
  private readonly relayTimer = this.mote.timer(this.owner, () => this.flush());

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly config: RingsConfig,
    private readonly fits: SizeCheck,
  ) {
    super(mote, owner, config.overhead);
    if (mote.isSink) this.ring = new Ring(mote.address, 0, mote.address);
  }

  get routeToSink(): Route | undefined {
    const { ring } = this;
    return ring && ring.level > 0 ? { destination: ANY_SINK, nextHop: ring.parent, cost: ring.level } : undefined;
  }

  override start(): void {
    if (!this.ring) return;
    this.setupTimer.start(0);
    this.flush();
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.candidate = undefined;
    if (state === 'dead') for (const packet of this.waiting.drain()) this.mote.drop(packet, state);
  }

  outputs(sheet: OutputSheet): void {
    if (this.ring) sheet.value('routing', 'Ring level', '', this.ring.level);
    if (this.overflows > 0) sheet.value('routing', 'Buffer overflow', '', this.overflows);
  }

  override send(packet: Packet): void {
    if (!this.fits(packet)) this.mote.drop(packet, 'too-large');
    else super.send(packet);
  }

  override receive(arrival: Arrival): void {
    const { mote, ring, config } = this;
    const { packet } = arrival;
    const header = routingFields(arrival.headers);
    if (packet.body instanceof Ring) return this.receiveSetup(packet.body, arrival);
    const isForNextRing = header instanceof Ring;
    if (isForNextRing && !(header.sink === ring?.sink && header.level === ring.level + 1)) return mote.release(packet);
    if (packet.destination === BROADCAST) this.delivered.next(packet);
    else if (mote.isDestinationOf(packet) && this.isNew(packet)) this.delivered.next(packet);
    else if (!isForNextRing || mote.isSink || !(config.forwardsCopies || this.isNew(packet))) mote.release(packet);
    else if (config.jitter === 0) this.flood(packet, ring);
    else {
      this.enqueue(packet);
      if (!this.relayTimer.running) this.relayTimer.start(this.random.uniform(0, config.jitter));
    }
  }

  /** The rings lead only to sinks, so any other address gets one hop. */
  protected route(packet: Packet): void {
    if (packet.destination !== ANY_SINK) this.flood(packet, undefined);
    else if (this.ring) this.flood(packet, this.ring);
    else this.enqueue(packet);
  }

  private isNew({ source, serial }: Packet): boolean {
    if (!this.seen.has(source)) this.seen.set(source, new DuplicateCache(DUPLICATE_CACHE_SIZE));
    return this.seen.get(source)!.add(serial);
  }

  private flood(packet: Packet, header: Ring | undefined): void {
    this.mote.network.ledger.noteLoss(packet, this.mote.address, 'no-route');
    this.broadcast(packet, header);
  }

  private enqueue(packet: Packet): void {
    if (this.waiting.length < this.config.buffer) return this.waiting.push(packet);
    this.overflows++;
    this.mote.drop(packet, 'queue-full');
  }

  private flush(): void {
    for (const packet of this.waiting.drain()) this.flood(packet, this.ring);
  }

  private receiveSetup({ sink, level }: Ring, { from, via, signal }: Arrival): void {
    const { setupOnce, leastQuality, setupWait } = this.config;
    if (this.ring && setupOnce) return;
    if (level + 1 >= ((this.candidate ?? this.ring)?.level ?? Infinity)) return;
    if (leastQuality > 0 && via.linkQuality(signal) < leastQuality) return;
    if (!this.candidate) this.joinTimer.start(setupWait);
    this.candidate = new Ring(sink, level + 1, from);
  }

  private join(): void {
    this.ring = this.candidate;
    this.candidate = undefined;
    this.setupInterval = INITIAL_SETUP_INTERVAL;
    this.flush();
    this.setupTimer.start(this.random.uniform(0, this.config.jitter));
  }

  private sendSetup(): void {
    const { mote, config } = this;
    const content = { kind: 'ring setup', destination: BROADCAST, size: config.setupSize, body: this.ring! };
    const packet = mote.network.ledger.control(mote.address, content);
    for (const via of mote.interfaces) this.outgoing.next({ packet, to: BROADCAST, via, headers: NO_HEADERS });
    if (config.setupOnce) return;
    this.setupTimer.start(this.random.uniform(0.5, 1) * this.setupInterval);
    this.setupInterval = Math.min(2 * this.setupInterval, config.setupInterval);
  }
}

export const ringsRouting = defineVariant({
  name: 'rings',
  label: 'Multipath rings',
  help: 'Motes learn their hop count to a sink. Data is broadcast, and all motes one hop nearer relay it.',
  params: ringsParams,
  create(config, { owner, warn }): RoutingProtocol {
    const fits = sizeCheck(config, warn);
    return { createRouter: (mote) => new RingsRouter(mote, owner, config, fits) };
  },
});
