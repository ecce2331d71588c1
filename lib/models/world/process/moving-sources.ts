import type { Kernel } from '../../../kernel/kernel';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import { coordinateParam, PhysicalProcess, superposed, valueParam, type Source } from './physical-process';

const params = {
  snapshots: param.rows({
    label: 'Snapshots',
    help: 'A source moves and changes evenly from each of its snapshots to the next. It exists from the first to the last.',
    columns: {
      source: param.text({ label: 'Source', help: 'Any name.', default: '1' }),
      at: param.number({
        label: 'Time',
        help: 'Time since the start of the run.',
        quantity: 'time',
        default: '0 s',
        min: '0 s',
      }),
      east: coordinateParam('x', 'Coordinate of the source.', '0 m'),
      north: coordinateParam('y', 'Coordinate of the source.', '0 m'),
      value: valueParam('Value', 'Value at the source itself.', '30'),
    },
  }),
  falloff: { ...valueParam('Falloff', 'The k of the formula, per metre.', '0.25'), min: '0' },
  exponent: { ...valueParam('Exponent', 'The a of the formula.', '1'), min: '0', max: '100' },
};

type Config = Values<typeof params>;
type Snapshot = Config['snapshots'][number];

class MovingSources extends PhysicalProcess {
  private readonly tracks = new Map<string, Snapshot[]>();

  constructor(
    private readonly config: Config,
    private readonly kernel: Kernel,
  ) {
    super();
    for (const snapshot of config.snapshots.toSorted((a, b) => a.at - b.at))
      if (!this.tracks.get(snapshot.source)?.push(snapshot)) this.tracks.set(snapshot.source, [snapshot]);
  }

  sources(): Source[] {
    const { now } = this.kernel;
    return [...this.tracks.values()].flatMap((track) => {
      const next = track.findIndex(({ at }) => at > now);
      if (next < 1) return [];
      const [from, to] = [track[next - 1]!, track[next]!];
      const share = (now - from.at) / (to.at - from.at);
      const between = (name: 'east' | 'north' | 'value'): number => from[name] + share * (to[name] - from[name]);
      return [{ x: between('east'), y: between('north'), value: between('value') }];
    });
  }

  valueAt(mote: Mote): number {
    return superposed(this.sources(), mote, this.config.falloff, this.config.exponent);
  }
}

export const movingSources = defineVariant({
  name: 'sources',
  label: 'Moving sources',
  help: 'The sum over the sources of value / (k × distance + 1)^a.',
  params,
  create(config, context): PhysicalProcess {
    if (config.snapshots.length < 2)
      context.warn('it is 0 everywhere: a source needs two snapshots or more', 'doubtful-value');
    return new MovingSources(config, context.kernel);
  },
});
