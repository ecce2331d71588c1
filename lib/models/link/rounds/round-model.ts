import { groupBy } from '../../../kernel/group-by';
import { gridSlack, type Timer } from '../../../kernel/kernel';
import { counted } from '../../../observe/counted';
import type { Shape, ShapeRequest } from '../../../observe/shapes';
import type { ElementContext, Status } from '../../../scenario/element';
import type { Hop } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { ANY_SINK } from '../../core/packet';
import type { IdealRadio } from '../../core/radio';
import { roleShapes, type MoteRole } from '../../core/role-shapes';
import { Rounds } from '../../core/rounds';
import { nearestTo } from '../../world/placement/nearest';
import { IdealMedium } from '../ideal/ideal-medium';
import { RoundLink } from './round-link';
import type { RoundConfig, RoundProtocol, Turn } from './round-protocol';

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
      sendsTo: (to?.mote ?? nearestTo(mote.position, this.sinks))?.address,
    }));
  }

  private play(): void {
    const awake = this.senders.filter(({ mote }) => mote.state === 'awake');
    if (awake.length === 0) return;
    this.turns = this.protocol.plan(awake, this.played++, { all: this.senders, sinks: this.sinks });
    // As in a TDMA frame, each mote has one turn for one packet of its own.
    while (awake.some(({ queueLength }) => queueLength > 0)) for (const turn of this.turns) this.take(turn);
  }

  private take({ link, role, to }: Turn): void {
    const { gathered, held } = link;
    const own = held.shift();
    if (gathered.length === 0 && role !== 'head') return own && this.sendOn(link, own, to);
    if (own) gathered.push(own);
    const hops = gathered.splice(0);
    if (hops.length === 0) return;
    const { destination } = hops[0]!.packet;
    if (hops.every(({ packet }) => packet.destination === destination)) return this.fuseAndSend(link, hops, to);
    for (const some of groupBy(hops, ({ packet }) => packet.destination).values()) this.fuseAndSend(link, some, to);
  }

  /** Fusion is perfect: the packet is no larger than the largest that went into it. */
  private fuseAndSend(link: RoundLink, hops: readonly Hop[], to: RoundLink | undefined): void {
    const { mote } = link;
    const packets = hops.map(({ packet }) => packet);
    const bytes = packets.reduce((sum, { size }) => sum + size, 0);
    const size = packets.reduce((most, packet) => Math.max(most, packet.size), 0);
    mote.energy.spend('processor', 8 * bytes * this.config.fusion);
    const packet = this.network.ledger.fuse(mote.address, packets, { size, body: {} });
    this.sendOn(link, { ...hops[0]!, packet }, to);
  }

  private sendOn(link: RoundLink, { packet, headers }: Hop, next: RoundLink | undefined): void {
    const { mote } = link;
    const { destination } = packet;
    const to =
      next?.mote.address ?? (destination === ANY_SINK ? nearestTo(mote.position, this.sinks)!.address : destination);
    const hop = { packet, to, via: link, headers };
    const metres = this.metresFor(link, hop);
    const loss = next ? undefined : this.lossOf(link, hop, metres);
    this.payForSending(link, hop, metres);
    this.record(link, hop, loss);
    if (loss) return mote.drop(packet, loss);
    if (next) {
      this.payForReceiving(next, hop);
      hop.packet = this.network.ledger.moveTo(packet, to);
      next.gathered.push(hop);
    } else {
      this.passUp(link, this.linkOf(to)!, hop, this.radio.sensitivity);
      mote.release(packet);
    }
  }
}
