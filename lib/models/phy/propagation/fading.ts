import { gridSlack, type Kernel } from '../../../kernel/kernel';
import { Random } from '../../../kernel/random';
import { Histogram, type OutputSheet } from '../../../observe/outputs';
import type { FadeDistribution, FadingTable } from '../../../scenario/inputs';
import { toRatio } from '../../core/decibels';
import type { Transmission } from '../../core/transmission';
import type { Antenna, Fading } from './propagation';

/** A link's fade in dB, the time for which it was drawn, and the link's own random stream. */
interface LinkFade {
  depth: number;
  time: number;
  readonly random: Random;
}

function draw(distribution: FadeDistribution, random: Random): number {
  const entry = distribution[random.below(distribution.length)]!;
  return typeof entry === 'number' ? entry : draw(entry, random);
}

/** Castalia's temporal model: each directed link fades over time, by measured distributions. */
export class TemporalFading implements Fading {
  private readonly depths = new Histogram(-50, 15, 13);
  /** By the addresses of the sender and the listener. */
  private readonly links = new Map<number, Map<number, LinkFade>>();

  constructor(
    private readonly table: FadingTable,
    private readonly kernel: Kernel,
    private readonly seed: number,
    private readonly countsOwnLink: boolean,
  ) {}

  begin({ sender }: Transmission): void {
    if (this.countsOwnLink) this.advance(this.link(sender, sender));
  }

  gain({ sender }: Transmission, { address }: Antenna): number {
    return toRatio(this.advance(this.link(sender, address)));
  }

  outputs(sheet: OutputSheet): void {
    sheet.histogram('channel', 'Fade depth distribution', this.depths);
  }

  private link(from: number, to: number): LinkFade {
    let links = this.links.get(from);
    if (!links) this.links.set(from, (links = new Map()));
    let link = links.get(to);
    if (!link)
      links.set(to, (link = { depth: 0, time: -Infinity, random: new Random(this.seed, from, `fading to ${to}`) }));
    return link;
  }

  private advance(link: LinkFade): number {
    const { coherenceTime, fresh, correlations, lowest, step } = this.table;
    const { now } = this.kernel;
    if (now - link.time >= coherenceTime) {
      link.depth = draw(fresh, link.random);
      link.time = now;
    }
    for (const { time, next } of correlations) {
      // Half a step of the clock's grid, so that rounding cannot lose a whole step.
      for (; now - link.time >= time - gridSlack(now); link.time += time) {
        const level = Math.max(0, Math.min(next.length - 1, Math.round((link.depth - lowest) / step)));
        link.depth = draw(next[level]!, link.random);
      }
    }
    this.depths.add(link.depth);
    return link.depth;
  }
}
