import { gridSlack, type Kernel } from '../../kernel/kernel';
import type { Random } from '../../kernel/random';
import { Histogram } from '../../observe/outputs';
import type { FadeDistribution, FadingTable } from '../../scenario/inputs';
import { toMilliwatts } from './bit-errors';
import type { Audience } from './frame';
import type { Radio } from './radio';

/** In place of a seat. */
const OWN_LINK = -1;

/** A link's fade in dB, and the time for which it was drawn. */
interface LinkFade {
  depth: number;
  time: number;
}

function draw(distribution: FadeDistribution, random: Random): number {
  const entry = distribution[random.below(distribution.length)]!;
  return typeof entry === 'number' ? entry : draw(entry, random);
}

/** Fades each directed link over time, by measured distributions. A fade holds for a whole frame. */
export class Fading {
  readonly depths = new Histogram(-50, 15, 13);

  private readonly senders = new Map<Radio, { random: Random; links: Map<number, LinkFade> }>();

  constructor(
    private readonly table: FadingTable,
    private readonly kernel: Kernel,
    /** mW. Weaker signals are ignored. */
    private readonly floor: number,
    private readonly countsOwnLink: boolean,
  ) {}

  apply(sender: Radio, usual: Audience): Audience {
    const seats: number[] = [];
    const signals: number[] = [];
    if (this.countsOwnLink) this.advance(sender, OWN_LINK);
    for (let index = 0; index < usual.seats.length; index++) {
      const seat = usual.seats[index]!;
      const signal = usual.signals[index]! * toMilliwatts(this.advance(sender, seat));
      if (signal < this.floor) continue;
      seats.push(seat);
      signals.push(signal);
    }
    return { seats, signals };
  }

  private advance(sender: Radio, seat: number): number {
    let own = this.senders.get(sender);
    if (!own) this.senders.set(sender, (own = { random: sender.mote.random('fading'), links: new Map() }));
    let link = own.links.get(seat);
    if (!link) own.links.set(seat, (link = { depth: 0, time: -Infinity }));
    const { coherenceTime, fresh, correlations, lowest, step } = this.table;
    const { now } = this.kernel;
    if (now - link.time >= coherenceTime) {
      link.depth = draw(fresh, own.random);
      link.time = now;
    }
    for (const { time, next } of correlations) {
      // Half a step of the clock's grid, so that rounding cannot lose a whole step.
      for (; now - link.time >= time - gridSlack(now); link.time += time) {
        const level = Math.max(0, Math.min(next.length - 1, Math.round((link.depth - lowest) / step)));
        link.depth = draw(next[level]!, own.random);
      }
    }
    this.depths.add(link.depth);
    return link.depth;
  }
}
