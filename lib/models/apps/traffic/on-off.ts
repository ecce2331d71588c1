import { InputError } from '../../../kernel/errors';
import { TimedSource } from './source';

/** Bursts at a steady rate, with silences between. It starts with a silence. */
export abstract class OnOffSource extends TimedSource {
  /** The mean lengths of a burst and of a silence, in seconds. */
  burstTime = 0.5;
  idleTime = 0.5;
  /** The rate during a burst, in b/s. */
  rate = 64_000;

  private leftInBurst = 0;

  protected abstract draw(mean: number): number;

  protected override firstInterval(): number {
    this.leftInBurst = 0;
    return this.nextInterval();
  }

  protected nextInterval(): number {
    const gap = (8 * this.packetSize) / this.rate;
    if (this.leftInBurst-- > 0) return gap;
    this.leftInBurst = Math.max(1, Math.round(this.draw(this.burstTime / gap))) - 1;
    return gap + this.draw(this.idleTime);
  }
}

export class ExponentialSource extends OnOffSource {
  protected override readonly kind = 'exp';

  protected draw(mean: number): number {
    return -mean * Math.log(this.random.uniform());
  }
}

export class ParetoSource extends OnOffSource {
  shape = 1.5;

  protected override readonly kind = 'pareto';

  protected draw(mean: number): number {
    const { shape } = this;
    if (!(shape > 1)) throw new InputError(`the shape of a Pareto source must be above 1 to have a mean, not ${shape}`);
    return (mean * (shape - 1)) / shape / this.random.uniform() ** (1 / shape);
  }
}
