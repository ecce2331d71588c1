import { Fifo } from '../../../kernel/fifo';
import type { Random } from '../../../kernel/random';
import type { Hop } from '../../core/layers';
import type { Mote } from '../../core/mote';
import type { Packet } from '../../core/packet';
import { IdealLink } from '../ideal/ideal-link';
import type { RoundModel } from './round-model';

/** One mote in the round model. Packets for a sink wait for their round, and all others go at once in one hop. */
export class RoundLink extends IdealLink {
  readonly routesItself: string;
  readonly random: Random;
  /** Its own packets. */
  readonly held = new Fifo<Hop>();
  /** In this frame of the round: the packets that it has received, the bytes of their frames, and the largest frame. */
  readonly gathered: Packet[] = [];
  receivedBytes = 0;
  largestReceived: Hop | undefined = undefined;
  /** The joules in its battery at time 0; Infinity on mains power. */
  readonly initialEnergy: number;

  constructor(
    mote: Mote,
    private readonly model: RoundModel,
  ) {
    super(mote, model);
    this.routesItself = model.protocol.name;
    this.random = mote.random('election');
    this.initialEnergy = mote.energy.remaining;
  }

  override get queueLength(): number {
    return this.held.length;
  }

  override start(): void {
    if (this.held.length > 0) this.model.awaitRoundEnd();
  }

  override stop(state: 'asleep' | 'dead'): void {
    super.stop(state);
    if (state === 'dead') for (const { packet } of this.held.drain()) this.mote.drop(packet, state);
  }

  override send(hop: Hop): void {
    const { mote, model } = this;
    const { packet, to } = hop;
    const sink = model.linkOf(to)?.mote;
    const isForSink = sink?.isSink && sink.isDestinationOf(packet) && packet.fate && !packet.link;
    if (!isForSink || mote.isSink || mote.state !== 'awake') return super.send(hop);
    this.held.push(hop);
    model.awaitRoundEnd();
  }
}
