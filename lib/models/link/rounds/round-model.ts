import { groupBy } from '../../../kernel/group-by';
import { gridSlack, type Timer } from '../../../kernel/kernel';
import { counted } from '../../../observe/counted';
import type { Shape, ShapeRequest } from '../../../observe/shapes';
import type { ElementContext, Status } from '../../../scenario/element';
import type { Hop } from '../../core/layers';
import type { Mote } from '../../core/mote';
import type { Headers } from '../../core/headers';
import { ANY_SINK, type Packet } from '../../core/packet';
import type { IdealRadio } from '../../core/radio';
import { roleShapes, type MoteRole } from '../../core/role-shapes';
import { Rounds } from '../../core/rounds';
import { nearestTo } from '../../world/placement/nearest';
import { IdealMedium } from '../ideal/ideal-medium';
import { RoundLink } from './round-link';
import type { RoundConfig, RoundProtocol, Turn } from './round-protocol';

const larger = (a: Hop | undefined, b: Hop | undefined): Hop | undefined =>
  !a || (b && b.packet.size > a.packet.size) ? b : a;

const largestOf = (packets: readonly Packet[]): Packet => packets.reduce((a, b) => (b.size > a.size ? b : a));

/**
 * The round model of the clustering papers. Packets for a sink wait for the end of their round. Then the protocol
 * says who sends to whom, at no cost, and all of them travel in one event. So a mote finishes the round in which its
 * energy runs out, and dies at its end.
 */
export class RoundModel extends IdealMedium {
  private readonly senders: RoundLink[] = [];
  private readonly sinks: Mote[] = [];
  private readonly roundEnd: Timer;
  private readonly exchange: Timer;
  /** The latest round that was played, counted from 1, and how many were. One without packets is left out. */
  private round = 0;
  private played = 0;
  private turns: readonly Turn[] = [];
  /** Those that are awake in this round, or all if none is. */
  private openSinks: readonly Mote[] = [];

  constructor(
    radio: IdealRadio,
    context: ElementContext,
    private readonly config: RoundConfig,
    readonly protocol: RoundProtocol,
  ) {
    super(radio, context);
    context.simulation.shared(Rounds).declare(config.round);
    // The second step lets the readings that are due at this very instant come first.
    this.roundEnd = context.timer(() => this.exchange.start(0));
    this.exchange = context.timer(() => this.play());
  }

  /** A packet waits. With none, as after the last death, rounds cost no events. */
  awaitRoundEnd(): void {
    if (this.roundEnd.running || this.exchange.running) return;
    const { now } = this.network.kernel;
    this.round = Math.max(this.round + 1, Math.ceil((now - 2 * gridSlack(now)) / this.config.round));
    this.roundEnd.startAt(Math.max(now, this.round * this.config.round));
  }

  override shapes(request: ShapeRequest): Shape[] {
    const { lineKey } = this.protocol;
    return lineKey === undefined ? [] : roleShapes(() => this.roles(), request, lineKey);
  }

  override status(): Status {
    if (this.played === 0) return { level: 'idle', text: 'no round yet' };
    const heads = this.turns.filter(({ role }) => role === 'head').length;
    const text = [counted(this.played, 'round'), ...(heads > 0 ? [counted(heads, 'head')] : [])];
    return { level: 'ok', text: [...text, `${this.frames} sent`].join(', ') };
  }

  protected override createLink(mote: Mote): RoundLink {
    const link = new RoundLink(mote, this);
    if (mote.isSink) this.sinks.push(mote);
    else this.senders.push(link);
    return link;
  }

  private roles(): MoteRole[] {
    return this.turns.map(({ link: { mote }, role, to }) => ({
      mote,
      name: role,
      sendsTo: (to?.mote ?? nearestTo(mote.position, this.openSinks))?.address,
    }));
  }

  private play(): void {
    const awake = this.senders.filter(({ mote }) => mote.state === 'awake');
    if (awake.length === 0) return;
    const open = this.sinks.filter(({ state }) => state === 'awake');
    this.openSinks = open.length > 0 ? open : this.sinks;
    this.turns = this.protocol.plan(awake, this.played++, { all: this.senders, sinks: this.openSinks });
    // As in a TDMA frame, each mote has one turn for one packet of its own.
    while (awake.some(({ held }) => held.length > 0)) for (const turn of this.turns) this.take(turn);
  }

  /** Fusion is perfect: the result is as large as the largest packet that went into it. */
  private take({ link, role, to }: Turn): void {
    const { mote, gathered, receivedBytes, largestReceived } = link;
    const own = link.held.shift();
    const largest = larger(own, largestReceived);
    if (!largest) return;
    link.receivedBytes = 0;
    link.largestReceived = undefined;
    if (own) gathered.push(own.packet);
    if (role === 'head' || largestReceived)
      mote.energy.spend('processor', 8 * (receivedBytes + (own?.packet.size ?? 0)) * this.config.fusion);
    const packets = this.fuse(link);
    if (to) this.sendToMote(link, packets, largest.headers, to);
    else for (const packet of packets) this.sendToSink(link, packet, largest.headers);
  }

  /** One packet for each destination. */
  private fuse({ mote, gathered }: RoundLink): Packet[] {
    if (gathered.length === 1) return [gathered.pop()!];
    return [...groupBy(gathered.splice(0), ({ destination }) => destination).values()].map((packets) =>
      this.network.ledger.fuse(mote.address, packets, { size: largestOf(packets).size, body: {} }),
    );
  }

  /** Packets for different sinks share one frame. */
  private sendToMote(link: RoundLink, packets: readonly Packet[], headers: Headers, next: RoundLink): void {
    const hop = { packet: largestOf(packets), to: next.mote.address, via: link, headers };
    this.payForSending(link, hop, link.mote.motion.distanceTo(next.mote.motion));
    this.record(link, hop, undefined);
    this.payForReceiving(next, hop);
    next.receivedBytes += hop.packet.size;
    next.largestReceived = larger(next.largestReceived, hop);
    for (const packet of packets) next.gathered.push(this.network.ledger.moveTo(packet, hop.to));
  }

  private sendToSink(link: RoundLink, packet: Packet, headers: Headers): void {
    const { mote } = link;
    const to = packet.destination === ANY_SINK ? nearestTo(mote.position, this.openSinks)!.address : packet.destination;
    const hop = { packet, to, via: link, headers };
    const metres = this.metresFor(link, hop);
    const loss = this.lossOf(link, hop, metres);
    this.payForSending(link, hop, metres);
    this.record(link, hop, loss);
    if (loss) return mote.drop(packet, loss);
    this.passUp(link, this.linkOf(to)!, hop, this.radio.sensitivity);
    mote.release(packet);
  }
}
