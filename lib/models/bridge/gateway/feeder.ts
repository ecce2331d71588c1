import { Fifo } from '../../../kernel/fifo';
import type { Timer } from '../../../kernel/kernel';
import type { DropReason } from '../../../observe/drop-reasons';
import type { Flow } from '../../../observe/trace';
import type { ElementContext } from '../../../scenario/element';
import type { Mote } from '../../core/mote';
import { ANY_SINK, Datagram, NOBODY, type LinkAddress } from '../../core/packet';
import { distance } from '../../core/position';
import { linkAddressOf } from '../../link/mac/addresses';
import type { Counts } from './counts';
import type { Submission } from './dialect';

/** Routing tells nobody when the MAC is free again, so the feeder looks this often. */
const LOOK_AGAIN = 0.001;

export type Addressed = Submission & { readonly to: LinkAddress | 'sink' };

/** Queues a device's packets, and hands them to the mote as fast as its MAC sends them. */
export class Feeder {
  private readonly queue = new Fifo<Addressed>();
  private readonly timer: Timer;
  private readonly flow: Flow;

  constructor(
    private readonly mote: Mote,
    private readonly settings: { readonly queue: number; readonly delivery: 'frames' | 'routed' },
    private readonly counts: Counts,
    private readonly context: ElementContext,
  ) {
    this.timer = context.timer(() => this.sendFirst());
    this.flow = mote.network.flow(context.spec.name || 'gateway');
  }

  get queued(): number {
    return this.queue.length;
  }

  add(submission: Addressed): void {
    this.counts.in++;
    if (this.queue.length >= this.settings.queue) {
      this.counts.dropped++;
      this.context.warn(
        'the device sends faster than the network can carry; packets that find the queue full are dropped',
        'overload',
      );
      return submission.done?.('queue-full');
    }
    this.queue.push(submission);
    if (this.queue.length === 1) this.timer.start(0);
  }

  private sendFirst(): void {
    const first = this.queue.first!;
    if (this.settings.delivery === 'frames') this.sendFrame(first);
    else if (this.mote.state !== 'awake' || this.mote.interfaces.every(({ queueLength }) => queueLength === 0))
      this.route(first);
    else this.timer.start(LOOK_AGAIN);
  }

  private sendFrame({ bytes, to, ...link }: Addressed): void {
    const address = to === 'sink' ? this.nearestSink() : to;
    if (address === undefined) return this.finish('no-route');
    this.mote.sendFrame(this.flow, bytes, { ...link, to: address, done: (failure) => this.finish(failure) });
  }

  /** Success means only that the routing took the packet: nothing comes back from its destination. */
  private route({ bytes, to }: Addressed): void {
    const { mote, flow } = this;
    const destination = to === 'sink' ? ANY_SINK : mote.network.resolve(to);
    if (destination === NOBODY) return this.finish('no-route');
    const failure = mote.send({
      flow,
      kind: 'data',
      destination,
      size: bytes.length,
      body: new Datagram(bytes, Buffer.from(bytes)),
    });
    this.finish(failure);
  }

  private nearestSink(): LinkAddress | undefined {
    const metres = ({ position }: Mote): number => distance(this.mote.position, position);
    const [sink] = this.mote.network.sinks
      .filter((each) => each !== this.mote)
      .toSorted((a, b) => metres(a) - metres(b));
    return sink && linkAddressOf(sink, false);
  }

  private finish(failure: DropReason | undefined): void {
    const { done } = this.queue.shift()!;
    if (failure) this.counts.failed++;
    if (this.queue.length > 0) this.timer.start(0);
    done?.(failure);
  }
}
