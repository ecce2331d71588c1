import { expect } from '../session/bindings';
import { jumpAhead, MAX_INT, Mrg32k3a, type Seeds } from '../numbers/mrg32k3a';
import { general } from '../../text/printf';
import { readInteger, readReal } from '../numbers/conversions';
import type { NsModule, Session } from '../session/session';
import { formatDouble, TclError } from '../tcl';

const STREAM_POWER = 127;
/** ns-2 makes a second generator for its routing, before any of the script's. */
const STREAMS_TAKEN = 2;

/** Assigns streams as ns-2 does: each new generator starts 2^127 draws after the one made or seeded before. */
export class Generators {
  readonly standard: Mrg32k3a;
  private second: Mrg32k3a | undefined;
  private last: Seeds;
  private streamsAhead = STREAMS_TAKEN;

  constructor(private readonly ns: Session) {
    this.last = seedsOf(ns.seed);
    this.standard = new Mrg32k3a(this.last);
  }

  /** The generator of link failures. Its stream follows the default one. */
  readonly routing = (): Mrg32k3a => (this.second ??= new Mrg32k3a(jumpAhead(seedsOf(this.ns.seed), STREAM_POWER)));

  create(): Mrg32k3a {
    for (; this.streamsAhead > 0; this.streamsAhead--) this.last = jumpAhead(this.last, STREAM_POWER);
    this.streamsAhead = 1;
    return new Mrg32k3a(this.last);
  }

  seed(generator: Mrg32k3a, seed: number): void {
    const { ns } = this;
    if (seed < 0 || seed >= MAX_INT) throw new TclError(`a seed must be from 0 to ${MAX_INT - 1}, not ${seed}`);
    if (seed === 0)
      return ns.warn('seed 0 asks for the wall clock; runs repeat here, so use --seed or --runs', 'ignored-setting');
    if (generator === this.standard && ns.options.seed !== undefined)
      return ns.warn("the command line's seed takes the place of this one");
    if (generator === this.standard && !ns.hasRun) ns.seed = seed;
    generator.restart((this.last = seedsOf(seed)));
    this.streamsAhead = 1;
  }
}

const seedsOf = (seed: number): Seeds => Array.from({ length: 6 }, () => seed % MAX_INT || MAX_INT - 1);

/** `RNG`, `$defaultRNG` and `ns-random`. */
export const generators: NsModule = {
  define(ns) {
    const { interp } = ns;
    const all = ns.shared(Generators);
    const real = (value: number): string => formatDouble(value, interp.precision);
    const reals = (args: string[], usage: string): number[] => expect(args, usage).map(readReal);
    let isFirst = true;
    interp.objects.defineClass<Mrg32k3a>('RNG', {
      construct: () => (isFirst ? all.standard : all.create()),
      methods: {
        seed({ native }, args) {
          if (args.length === 0) return native.seeds[0];
          if (args[0] === 'predef')
            throw new TclError('predefined seeds are not supported', 'Give a number as the seed');
          return all.seed(native, args[0] === 'heuristic' ? 0 : readInteger(args.at(-1)!));
        },
        'next-random': ({ native }) => native.integer(),
        'next-substream': ({ native }) => native.nextSubstream(),
        'reset-start-substream': ({ native }) => native.restart(),
        'all-seeds': ({ native }) => native.seeds,
        uniform({ native }, args) {
          const [low = 0, high = 0] = reals(args, 'uniform low high');
          return real(low + (high - low) * (native.integer() / MAX_INT));
        },
        integer({ native }, args) {
          const bound = Math.abs(readInteger(expect(args, 'integer bound')[0]));
          if (bound === 0) throw new TclError('divide by zero');
          return native.integer() % bound;
        },
        exponential: ({ native }, [mean = '1']) => real(readReal(mean) * native.exponential()),
        normal({ native }, args) {
          const [mean = 0, deviation = 0] = reals(args, 'normal mean deviation');
          return general(native.normal(mean, deviation), 6);
        },
        lognormal({ native }, args) {
          const [mean = 0, deviation = 0] = reals(args, 'lognormal mean deviation');
          return general(Math.exp(native.normal(mean, deviation)), 6);
        },
      },
    });
    interp.setVar('defaultRNG', interp.objects.create('RNG'));
    isFirst = false;
    interp.defineCommand('ns-random', ([seed]) => {
      if (seed === undefined) return all.standard.integer();
      all.seed(all.standard, readInteger(seed));
      return readInteger(seed) || ns.seed;
    });
  },
};
