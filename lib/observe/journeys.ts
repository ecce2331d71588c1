import type { Journey, JourneyEvent } from './journey-account';
import { MAX_TRACED_FUSIONS, type FrameEvent, type PacketEvent } from './trace';

const MAX_EVENTS = 400;
const RECENT = 256;

function forgetOldest(journeys: Map<number, Journey>, keep: number): void {
  // In batches, because finding a Map's first key again after each deletion is slow.
  if (journeys.size < 2 * keep) return;
  for (const id of [...journeys.keys()].slice(0, -keep)) journeys.delete(id);
}

/**
 * Copies what is to be kept. Once most objects from one literal have lived long, as in a large network, V8 makes all
 * its later ones in old memory, which slows every watched run after it.
 */
const kept = <T extends object>(original: T): T => ({ ...original });

const isPending = ({ sent, end }: Journey): boolean => !end && sent.packet.destination !== -1;

/** The trace of recent packets, by packet. Lost ones are kept apart, so that a flood of good ones does not hide them. */
export class Journeys {
  /** The events of all the journeys that are held. */
  heldEvents = 0;

  /** A ring by packet number: Maps here would cost a watched run a tenth of its speed. */
  private readonly recent = Array.from<Journey | undefined>({ length: RECENT });
  /** Those that were still on their way when the ring came round. */
  private readonly overdue = new Map<number, Journey>();
  private readonly lost = new Map<number, Journey>();
  private readonly held = new Map<number, Journey>();

  constructor(private readonly follows: (packet: number) => boolean = () => true) {}

  find(packet: number): Journey | undefined {
    const journey = this.recent[packet % RECENT];
    if (journey?.sent.packet.id === packet) return journey;
    return this.overdue.get(packet) ?? this.lost.get(packet) ?? this.held.get(packet);
  }

  /** Keeps a journey until `release` has been called as often. */
  hold(packet: number): Journey | undefined {
    const journey = this.find(packet);
    if (journey && journey.holds++ === 0) {
      this.held.set(packet, journey);
      this.heldEvents += journey.events.length;
    }
    return journey;
  }

  release(journey: Journey): void {
    if (--journey.holds > 0) return;
    this.held.delete(journey.sent.packet.id);
    this.heldEvents -= journey.events.length;
  }

  /** Newest first. */
  latest(count: number, onlyLost: boolean): Journey[] {
    if (onlyLost) return [...this.lost.values()].slice(-count).toReversed();
    const known = this.recent.filter((journey) => journey !== undefined);
    return known.toSorted((a, b) => b.sent.packet.id - a.sent.packet.id).slice(0, count);
  }

  /** After a gap in the watching, what was on its way can no longer be told truly. One that is held ends here. */
  forgetPending(): void {
    for (const [slot, journey] of this.recent.entries())
      if (journey && isPending(journey)) this.recent[slot] = undefined;
    this.overdue.clear();
    for (const journey of this.held.values()) if (isPending(journey)) journey.isBrokenOff = true;
  }

  notePacket(passing: PacketEvent): void {
    const { id, hops } = passing.packet;
    // The frames tell the same, and all that is kept has to be copied by the garbage collector.
    if (passing.type === 'forwarded') return this.noteHops(id, hops);
    const event = kept(passing);
    if (event.type === 'sent') return this.begin(id, event);
    const journey = this.add(id, event);
    if (!journey || (event.type !== 'delivered' && event.type !== 'lost')) return;
    journey.end = event;
    if (event.type === 'lost') forgetOldest(this.lost.set(id, journey), 200);
    if (this.overdue.size > 0) this.overdue.delete(id);
  }

  /** Good ACKs are half of all frames, and no part of the story. */
  noteFrame(event: FrameEvent): void {
    const { packet } = event;
    if ((event.type !== 'data' && !event.loss) || !packet || packet.id < 0) return;
    const copy = kept(event);
    if (!packet.parts) this.add(packet.id, copy);
    else if (packet.parts.depth <= MAX_TRACED_FUSIONS) packet.parts.forEach(({ id }) => this.add(id, copy));
  }

  private begin(id: number, sent: PacketEvent): void {
    if (!this.follows(id)) return;
    const earlier = this.recent[id % RECENT];
    if (earlier && isPending(earlier)) forgetOldest(this.overdue.set(earlier.sent.packet.id, earlier), 2000);
    this.recent[id % RECENT] = kept({
      sent,
      events: Array.of<JourneyEvent>(sent),
      hops: 0,
      skipped: 0,
      end: undefined,
      isBrokenOff: false,
      holds: 0,
    });
  }

  private noteHops(id: number, hops: number): void {
    const journey = this.find(id);
    if (journey && !journey.isBrokenOff && hops > journey.hops) journey.hops = hops;
  }

  private add(id: number, event: JourneyEvent): Journey | undefined {
    const journey = this.find(id);
    if (!journey || journey.isBrokenOff) return undefined;
    if (journey.events.push(event) > MAX_EVENTS) {
      journey.events.splice(MAX_EVENTS / 2, 1);
      journey.skipped++;
    } else if (journey.holds > 0) this.heldEvents++;
    return journey;
  }
}
