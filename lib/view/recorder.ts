import { Network } from '../models/core/network';
import { Journeys } from '../observe/journeys';
import type { FrameEvent, PacketEvent } from '../observe/trace';
import type { Simulation } from '../scenario/simulation';
import { History } from './history';
import { MoteNaming } from './mote-naming';
import type { LinkHop, Drop } from './protocol';
import { RadioTimeline } from './radio/timeline';

/** The last few of a stream of values, which any number of readers can follow by count. */
class RingBuffer<T> {
  count = 0;
  private readonly items: T[] = [];

  constructor(private readonly capacity: number) {}

  add(item: T): void {
    this.items[this.count++ % this.capacity] = item;
  }

  since(seen: number): T[] {
    const from = Math.max(seen, this.count - this.capacity);
    return Array.from(
      { length: Math.max(0, this.count - from) },
      (_, index) => this.items[(from + index) % this.capacity]!,
    );
  }
}

/** Keeps what the live view shows of one simulation's trace. While stopped it is not even subscribed. */
export class Recorder {
  readonly network: Network;
  readonly journeys = new Journeys();
  readonly history: History;
  readonly naming: MoteNaming;
  readonly radio: RadioTimeline;
  readonly frames = new RingBuffer<FrameEvent>(300);
  readonly losses = new RingBuffer<PacketEvent>(100);

  private subscriptions: (() => void)[] = [];

  constructor(
    readonly simulation: Simulation,
    timelineMotes: number[],
  ) {
    this.network = simulation.shared(Network);
    this.history = simulation.shared(History);
    this.naming = new MoteNaming(simulation);
    this.radio = new RadioTimeline(this.network, this.naming, this.journeys, timelineMotes);
  }

  start(): void {
    if (this.subscriptions.length > 0) return;
    const { packets, frames } = this.network.trace;
    const { journeys } = this;
    this.subscriptions = [
      packets.listen((event) => {
        journeys.notePacket(event);
        if (event.type === 'lost') this.losses.add(event);
      }),
      frames.listen((event) => {
        journeys.noteFrame(event);
        if (event.type === 'data') this.frames.add(event);
      }),
    ];
    this.radio.start();
  }

  stop(): void {
    this.radio.stop();
    for (const end of this.subscriptions.splice(0)) end();
    this.journeys.forgetPending();
  }

  hopsSince(seen: number): LinkHop[] {
    return this.frames.since(seen).map(({ start, time, from, to, packet, loss }) => {
      const isOwn = packet!.id < 0;
      return {
        start,
        time,
        from,
        to,
        packet: isOwn ? null : (packet!.parts?.firstId ?? packet!.id),
        hops: packet!.hops,
        flow: packet!.flow.index,
        lost: loss !== undefined,
      };
    });
  }

  dropsSince(seen: number): Drop[] {
    return this.losses
      .since(seen)
      .map(({ time, mote, packet, reason }) => ({ time, mote, packet: packet.id, reason: reason! }));
  }
}
