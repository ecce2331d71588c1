import { InputError, type Owner } from '../../../kernel/errors';
import { Fifo } from '../../../kernel/fifo';
import type { Timer } from '../../../kernel/kernel';
import type { DropReason } from '../../../observe/drop-reasons';
import { counted } from '../../../observe/counted';
import type { Shape, ShapeRequest } from '../../../observe/shapes';
import type { ElementContext, Status } from '../../../scenario/element';
import { headerBytes } from '../../core/headers';
import type { Hop } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { Network } from '../../core/network';
import { BROADCAST } from '../../core/packet';
import { distance } from '../../core/position';
import type { IdealRadio } from '../../core/radio';
import { SpatialIndex } from '../../world/placement/spatial-index';
import { IdealLink, NEAR_FIELD } from './ideal-link';

/** Frames take no time, so a flood that never ends would fill the memory within one instant. */
const MAX_WAITING = 1_000_000;

/** What a protocol of `wsn-mac` on the ideal link provides. */
export type IdealProtocol = (radio: IdealRadio) => IdealMedium;

interface SentFrame {
  readonly sender: IdealLink;
  readonly hop: Hop;
  readonly metres: number;
  readonly channel: number;
}

const frameBytes = ({ packet, headers }: Hop): number => headerBytes(headers) + packet.size;

/** Joins the motes of one MAC node by the link of the round model, on which a frame costs energy and nothing else. */
export class IdealMedium {
  readonly owner: Owner;
  readonly links: IdealLink[] = [];
  protected readonly network: Network;
  protected frames = 0;

  private readonly byAddress = new Map<number, IdealLink>();
  private readonly waiting = new Fifo<SentFrame>();
  private readonly timer: Timer;
  private index: { readonly placesVersion: number; readonly links: SpatialIndex<IdealLink> } | undefined;

  constructor(
    readonly radio: IdealRadio,
    context: ElementContext,
  ) {
    this.owner = context.owner;
    this.network = context.simulation.shared(Network);
    this.timer = context.timer(() => this.deliverNext());
  }

  attach(mote: Mote): IdealLink {
    const link = this.createLink(mote);
    this.links.push(link);
    this.byAddress.set(mote.address, link);
    return link;
  }

  linkOf(address: number): IdealLink | undefined {
    return this.byAddress.get(address);
  }

  /** The others within so many metres of a mote. */
  around(link: IdealLink, metres: number): IdealLink[] {
    const { placesVersion } = this.network;
    if (this.index?.placesVersion !== placesVersion || this.index.links.items.length !== this.links.length)
      this.index = { placesVersion, links: new SpatialIndex([...this.links], ({ mote }) => mote.position) };
    return this.index.links.within(link.mote.position, metres).filter((other) => other !== link);
  }

  /** The sender pays now. The frame arrives later in this instant, so that no layer is entered twice. */
  send(sender: IdealLink, hop: Hop): void {
    if (this.waiting.length >= MAX_WAITING)
      throw new InputError(
        `${MAX_WAITING} frames wait in one instant: the ideal link takes no time, so a flood must not repeat a packet`,
      );
    const metres = this.metresFor(sender, hop);
    this.payForSending(sender, hop, metres);
    this.waiting.push({ sender, hop, metres, channel: hop.options?.channel ?? sender.channel });
    if (!this.timer.running) this.timer.start(0);
  }

  shapes(_request: ShapeRequest): Shape[] {
    return [];
  }

  status(): Status {
    return { level: 'ok', text: `${counted(this.frames, 'frame')} sent` };
  }

  protected createLink(mote: Mote): IdealLink {
    return new IdealLink(mote, this);
  }

  /** The distance that a frame is sent for. */
  protected metresFor(sender: IdealLink, { to, options }: Hop): number {
    if (options?.power !== undefined) return sender.reachAt(options.power);
    const addressee = this.network.find(to);
    return addressee ? distance(sender.mote.position, addressee.position) : this.radio.broadcastRange;
  }

  protected payForSending({ mote }: IdealLink, hop: Hop, metres: number): void {
    const bytes = frameBytes(hop);
    if (bytes > 0) mote.energy.spend('transmit', 8 * bytes * this.radio.sending(metres));
    mote.counts.frames++;
    this.network.framesSent++;
    this.frames++;
  }

  protected payForReceiving({ mote }: IdealLink, hop: Hop): void {
    const bytes = frameBytes(hop);
    if (bytes > 0) mote.energy.spend('receive', 8 * bytes * this.radio.receiving);
  }

  /** Why the addressee of a frame that is sent for this distance does not get it, if that is so. */
  protected lossOf({ mote }: IdealLink, { to, options }: Hop, metres: number): DropReason | undefined {
    if (to === BROADCAST) return undefined;
    const addressee = this.linkOf(to);
    if (!addressee || (options && distance(mote.position, addressee.mote.position) > metres)) return 'out-of-range';
    if (addressee.isListening) return undefined;
    return addressee.mote.state === 'dead' ? 'dead' : 'asleep';
  }

  protected record({ mote }: IdealLink, hop: Hop, loss: DropReason | undefined): void {
    const { to, packet } = hop;
    if (loss) mote.statistics.addFrameLoss(loss);
    const { trace, kernel } = this.network;
    if (trace.frames.observed) {
      const [time, size] = [kernel.now, frameBytes(hop)];
      trace.frames.next({
        start: time,
        time,
        type: 'data',
        from: mote.address,
        to,
        size,
        packet,
        loss,
        detail: undefined,
      });
    }
  }

  /** Gives the receiver's routing its copy of a frame's packet. */
  protected passUp(sender: IdealLink, receiver: IdealLink, hop: Hop, signal: number): void {
    const packet = this.network.ledger.copyAt(hop.packet, receiver.mote.address);
    this.payForReceiving(receiver, hop);
    receiver.arrivals.next({ packet, from: sender.mote.address, via: receiver, headers: hop.headers, signal });
  }

  /** One frame an event, so that the kernel notices motes that answer each other without end. */
  private deliverNext(): void {
    const { sender, hop, metres, channel } = this.waiting.shift()!;
    if (this.waiting.length > 0) this.timer.start(0);
    const isTunedAway = (this.linkOf(hop.to)?.channel ?? channel) !== channel;
    const loss = this.lossOf(sender, hop, metres) ?? (isTunedAway ? 'other-network' : undefined);
    this.record(sender, hop, loss);
    if (hop.to === BROADCAST) this.broadcast(sender, hop, metres, channel);
    else if (!loss) this.passUp(sender, this.linkOf(hop.to)!, hop, this.radio.sensitivity);
    sender.finish(hop, loss);
  }

  private broadcast(sender: IdealLink, hop: Hop, range: number, channel: number): void {
    const from = sender.mote.position;
    const sent = this.amplifierFor(range);
    for (const receiver of this.around(sender, range)) {
      if (!receiver.isListening || receiver.channel !== channel) continue;
      const needed = this.amplifierFor(distance(from, receiver.mote.position));
      this.passUp(sender, receiver, hop, this.radio.sensitivity * (needed > 0 ? sent / needed : 1));
    }
  }

  /** The amplifier makes up for the path loss, so its energy also tells how a signal falls with the distance. */
  private amplifierFor(metres: number): number {
    return this.radio.sending(Math.max(metres, NEAR_FIELD)) - this.radio.sending(0);
  }
}
