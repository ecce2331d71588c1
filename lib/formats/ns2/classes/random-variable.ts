import { bindFields, expect, nativeOf, REAL } from '../session/bindings';
import { Mrg32k3a } from '../numbers/mrg32k3a';
import { scientific } from '../../text/printf';
import type { NsModule } from '../session/session';
import { Generators } from './rng';

export class RandomVariable {
  constructor(
    public generator: Mrg32k3a,
    private readonly draw: (generator: Mrg32k3a) => number,
  ) {}

  value(): number {
    return this.draw(this.generator);
  }
}

/** Its two variables at most, with their defaults, and the draw from their values. */
type Distribution = readonly [Record<string, string>, (generator: Mrg32k3a, first: number, second: number) => number];

const DISTRIBUTIONS: Readonly<Record<string, Distribution>> = {
  Uniform: [{ min_: '0.0', max_: '1.0' }, (rng, min, max) => min + (max - min) * rng.unit()],
  Exponential: [{ avg_: '1.0' }, (rng, mean) => -mean * Math.log(rng.unit())],
  Pareto: [
    { avg_: '1.0', shape_: '1.5' },
    (rng, mean, shape) => ((mean * (shape - 1)) / shape) * (1 / rng.unit() ** (1 / shape)),
  ],
  ParetoII: [
    { avg_: '10.0', shape_: '1.2' },
    (rng, mean, shape) => mean * (shape - 1) * (1 / rng.unit() ** (1 / shape) - 1),
  ],
  Normal: [{ avg_: '0.0', std_: '1.0' }, (rng, mean, deviation) => rng.normal(mean, deviation)],
  LogNormal: [{ avg_: '1.0', std_: '1.0' }, (rng, mean, deviation) => Math.exp(rng.normal(mean, deviation))],
  Constant: [{ val_: '1.0' }, (_, value) => value],
};

export const randomVariables: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    objects.defineClass('RandomVariable', {
      methods: {
        value: ({ name }) => scientific(nativeOf(ns, name, 'RandomVariable', RandomVariable).value()),
        'use-rng'({ name }, args) {
          const generator = nativeOf(ns, expect(args, 'use-rng generator')[0], 'RNG', Mrg32k3a);
          nativeOf(ns, name, 'RandomVariable', RandomVariable).generator = generator;
        },
      },
    });
    for (const [name, [defaults, draw]] of Object.entries(DISTRIBUTIONS)) {
      objects.defineClass(`RandomVariable/${name}`, {
        defaults,
        construct(object) {
          const values = { first: 0, second: 0 };
          for (const [index, variable] of Object.keys(defaults).entries())
            bindFields(object, values, { [variable]: [index === 0 ? 'first' : 'second', REAL] });
          return new RandomVariable(ns.shared(Generators).standard, (rng) => draw(rng, values.first, values.second));
        },
      });
    }
  },
};
