import KDBush from 'kdbush';
import { InputError } from '../../kernel/errors';
import type { Network } from '../core/network';
import type { Audience } from './frame';
import type { ChannelModel } from './medium';
import type { Radio } from './radio';

/** About 800 MB of neighbour lists. */
const MAX_LINKS = 50_000_000;
/** Among moving motes the index lasts until one may have come this share of a radio's reach. */
const SLACK = 0.1;

/** The radios on one carrier. */
interface Band {
  readonly radios: readonly Radio[];
  readonly seats: Int32Array;
  readonly index: KDBush;
  /** Of each radio in turn: x, y, z and its address. */
  readonly places: Float64Array;
  /** Scratch: the members near one, and the signal at each. */
  readonly found: Uint32Array;
  readonly levels: Float64Array;
}

/** The order of listeners decides ties between their timers, so it must not depend on the index's layout. */
const inOrder = (members: Uint32Array): Uint32Array => members.toSorted();

const tuningOf = ({ spec }: Radio): number => spec.carrier ?? spec.channel;

/**
 * Who hears whom. While nothing moves, a radio's audience is found when it first sends, and kept. Among moving motes
 * only a list of those that may come near is kept, and each transmission measures the distances anew.
 */
export class Neighbourhood {
  /** By the sender's seat. */
  private audiences: (Audience | undefined)[] = [];
  private readonly candidates = new Map<Radio, Radio[]>();
  /** Scratch lists: a copy of the right length costs less than a list that grows. */
  private readonly heard: number[] = [];
  private readonly levels: number[] = [];
  private bands: Map<number, Band> | undefined;
  private slackMetres = 0;
  private validUntil = Infinity;
  private links = 0;

  constructor(
    private readonly radios: readonly Radio[],
    private readonly model: ChannelModel,
    private readonly network: Network,
  ) {}

  /** Call when a mote has jumped, or the top speed has risen, or a radio has been retuned. */
  forget(): void {
    this.bands = undefined;
    this.audiences = [];
    this.candidates.clear();
    this.links = 0;
  }

  /** Call when a radio's output has changed. */
  forgetSender(sender: Radio): void {
    this.links -= (this.audiences[sender.seat]?.seats ?? this.candidates.get(sender) ?? []).length;
    if (this.audiences.length > 0) this.audiences[sender.seat] = undefined;
    this.candidates.delete(sender);
  }

  audienceOf(sender: Radio): Audience {
    if (this.network.topSpeed > 0) {
      if (this.network.kernel.now > this.validUntil) this.forget();
      let near = this.candidates.get(sender);
      if (!near) this.candidates.set(sender, (near = this.counted(this.findNear(sender))));
      return this.measure(sender, near);
    }
    // A radio that sends from outside, as a sniffer does, has its seat in another medium.
    if (sender.medium.neighbourhood !== this) return this.findAudience(sender);
    return this.audiences[sender.seat] ?? this.keepAudience(sender);
  }

  private keepAudience(sender: Radio): Audience {
    const audience = this.findAudience(sender);
    this.counted(audience.seats);
    // An array that is filled out of order may turn into a hash table.
    while (this.audiences.length < sender.medium.receivers.length) this.audiences.push(undefined);
    return (this.audiences[sender.seat] = audience);
  }

  private counted<T extends readonly unknown[]>(links: T): T {
    if ((this.links += links.length) <= MAX_LINKS) return links;
    throw new InputError(
      `more than ${MAX_LINKS} pairs of motes hear each other; spread them out or lower the output power`,
    );
  }

  private measure(sender: Radio, near: readonly Radio[]): Audience {
    const { motion } = sender.mote;
    const { model, heard, levels } = this;
    let count = 0;
    motion.update();
    for (let index = 0; index < near.length; index++) {
      const listener = near[index]!;
      const signal = model.signal(sender, listener, listener.mote.motion.distanceFrom(motion));
      if (signal === 0) continue;
      heard[count] = listener.seat;
      levels[count++] = signal;
    }
    return { seats: heard.slice(0, count), signals: levels.slice(0, count) };
  }

  /** The members of its band that are within its reach, in no order. */
  private search(sender: Radio, { index, found }: Band): Uint32Array {
    const { x, y } = sender.mote.position;
    // While the index lasts, each of the two motes may move by one slack.
    const radius = this.model.reach(sender) * (1 + 1e-9) + 2 * this.slackMetres;
    return found.subarray(0, index.withinInto(x, y, radius, found));
  }

  private bandOf(sender: Radio): Band | undefined {
    return (this.bands ??= this.buildBands()).get(tuningOf(sender));
  }

  private findNear(sender: Radio): Radio[] {
    const band = this.bandOf(sender);
    if (!band) return [];
    const near: Radio[] = [];
    for (const member of inOrder(this.search(sender, band)))
      if (band.radios[member]!.mote !== sender.mote) near.push(band.radios[member]!);
    return near;
  }

  /** While nothing moves. Where the model allows, it reads only the band's tables, and no listener. */
  private findAudience(sender: Radio): Audience {
    const signalAt = this.model.signalsFrom?.(sender);
    const band = this.bandOf(sender);
    if (!signalAt || !band) return this.measure(sender, this.findNear(sender));
    const { places, levels } = band;
    const {
      address,
      position: { x, y, z },
    } = sender.mote;
    const found = this.search(sender, band);
    let count = 0;
    for (let index = 0; index < found.length; index++) {
      const member = found[index]!;
      const dx = places[4 * member]! - x;
      const dy = places[4 * member + 1]! - y;
      const dz = places[4 * member + 2]! - z;
      const listener = places[4 * member + 3]! | 0;
      const signal = listener === address ? 0 : signalAt(listener, Math.sqrt(dx * dx + dy * dy + dz * dz));
      if (signal === 0) continue;
      levels[member] = signal;
      found[count++] = member;
    }
    const members = inOrder(found.subarray(0, count));
    for (let index = 0; index < count; index++) {
      this.heard[index] = band.seats[members[index]!]!;
      this.levels[index] = levels[members[index]!]!;
    }
    return { seats: this.heard.slice(0, count), signals: this.levels.slice(0, count) };
  }

  private buildBands(): Map<number, Band> {
    const { radios, model } = this;
    const { topSpeed, kernel } = this.network;
    this.slackMetres = topSpeed > 0 ? SLACK * model.reach(radios[0]!) : 0;
    this.validUntil = topSpeed > 0 ? kernel.now + this.slackMetres / topSpeed : Infinity;
    const members = new Map<number, Radio[]>();
    for (const radio of radios) {
      if (!members.get(tuningOf(radio))?.push(radio)) members.set(tuningOf(radio), [radio]);
    }
    const bands = new Map<number, Band>();
    for (const [key, tuned] of members) {
      const index = new KDBush(tuned.length);
      const places = new Float64Array(4 * tuned.length);
      for (const { mote } of tuned) {
        const { x, y, z } = mote.position;
        const row = 4 * index.add(x, y);
        places[row] = x;
        places[row + 1] = y;
        places[row + 2] = z;
        places[row + 3] = mote.address;
      }
      bands.set(key, {
        radios: tuned,
        seats: Int32Array.from(tuned, ({ seat }) => seat),
        index: index.finish(),
        places,
        found: new Uint32Array(tuned.length),
        levels: new Float64Array(tuned.length),
      });
    }
    return bands;
  }
}
