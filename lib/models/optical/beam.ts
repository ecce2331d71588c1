import { jStat } from 'jstat';
import type { Timer } from '../../kernel/kernel';
import { Random } from '../../kernel/random';
import type { ElementContext } from '../../scenario/element';
import { signalCounts, toReading, type BeamConfig } from './link-budget';
import type { Light } from './stream';

const SAMPLE_TIME = 0.001;
/** A wait longer than any run. */
const NEVER = 1e10;

/**
 * A line of sight and the receiver at its end. Under noise each sample is high with a fixed chance, so the time to
 * the next edge is geometric: it is drawn directly, and no event is spent on the samples between.
 */
export class Beam {
  /** How many emitters are lit. */
  emitters = 0;
  /** The share of the light that gets past a blockage. */
  transmission = 1;
  on = false;

  private signal = 0;
  private readonly edges: Random;
  private readonly items: Random;
  private readonly readouts: Random;
  private readonly flip: Timer;

  constructor(
    public config: BeamConfig,
    context: ElementContext,
    private readonly shine: (light: Light) => void,
  ) {
    // Only beams count, so that adding a network of another kind changes no beam's noise.
    const beams = context.simulation.scenario.elements.filter(({ type }) => type === context.spec.type);
    const stream = (purpose: string): Random => new Random(context.seed, beams.indexOf(context.spec), purpose);
    [this.edges, this.items, this.readouts] = [stream('beam edges'), stream('beam items'), stream('beam readouts')];
    this.flip = context.timer(() => this.enter(!this.on));
  }

  /** The reading without noise. */
  get counts(): number {
    return toReading(this.meanWith(this.emitters));
  }

  /** The reading if one emitter were lit. */
  get litCounts(): number {
    return toReading(this.meanWith(1));
  }

  /** Call it after changing the emitters, the transmission or the settings. */
  update(): void {
    this.signal = signalCounts(this.config);
    const chance = this.chanceOfHigh(this.emitters);
    this.enter(this.config.noise === 0 ? chance === 1 : this.edges.uniform() < chance);
  }

  /** One reading with its noise. It has a stream of its own, so looking changes no edge. */
  sample(): number {
    return toReading(this.readouts.normal(this.meanWith(this.emitters), this.config.noise));
  }

  /** A msg or packet gets through if the receiver tells a lit emitter from a dark one. */
  carriesItem(): boolean {
    return this.transmission > 0 && this.items.uniform() < this.chanceOfHigh(1) * (1 - this.chanceOfHigh(0));
  }

  private meanWith(emitters: number): number {
    return this.config.ambient + emitters * this.signal * this.transmission;
  }

  private chanceOfHigh(emitters: number): number {
    const { threshold, noise } = this.config;
    if (noise === 0 || threshold === 0) return Number(toReading(this.meanWith(emitters)) >= threshold);
    return jStat.erfc((Math.ceil(threshold) - 0.5 - this.meanWith(emitters)) / (noise * Math.SQRT2)) / 2;
  }

  private enter(on: boolean): void {
    const high = this.chanceOfHigh(this.emitters);
    const leave = on ? 1 - high : high;
    const samples = leave > 0 ? 1 + Math.floor(Math.log(this.edges.uniform()) / Math.log1p(-leave)) : Infinity;
    if (samples * SAMPLE_TIME < NEVER) this.flip.start(samples * SAMPLE_TIME);
    else this.flip.cancel();
    this.on = on;
    this.shine({ on, counts: this.counts });
  }
}
