import { ElementError } from '../../../kernel/errors';
import type { Shape, ShapeRequest } from '../../../observe/shapes';
import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import { formatValue } from '../../../scenario/units';
import type { Mac, MacFactory } from '../mac/mac';
import type { Radio } from '../../core/radio';
import { LeachMac } from './leach-mac';
import { RoundPlan } from './plan';

const LAYER = 'Clusters';

const COUNT = { quantity: 'count', min: '1', max: '100000' } as const;

export const leach = defineVariant({
  name: 'leach',
  label: 'LEACH',
  help: 'Motes take turns as cluster heads, which fuse what their members send in time slots and pass it to the sink. It needs no routing node.',
  params: {
    clusters: param.number({ label: 'Clusters', help: 'The mean number of heads in a round.', ...COUNT, default: '5' }),
    round: param.number({
      label: 'Round',
      help: 'New heads are elected this often.',
      quantity: 'time',
      default: '100 s',
      min: '2 s',
    }),
    signalSize: param.number({
      label: 'Signal size',
      help: 'A data frame has this size times the clusters plus one, however many packets it carries.',
      quantity: 'size',
      default: '500 B',
      min: '1 B',
      max: '65535 B',
      advanced: true,
    }),
    motes: param.optionalNumber({
      label: 'Motes',
      help: 'The number that the election and the set-up times reckon with.',
      ...COUNT,
      blank: 'those wired, less sinks',
      advanced: true,
    }),
    queue: param.number({
      label: 'Queue',
      help: 'Packets that wait for a turn. A head holds as many again for each member.',
      ...COUNT,
      default: '100',
      advanced: true,
      unit: 'packets',
    }),
  },
  create(config, context): MacFactory {
    let sensors = 0;
    let plan: RoundPlan | undefined;

    function planFor(radio: Radio): RoundPlan {
      if (radio.mote.router?.forwards)
        context.warn(
          'LEACH finds its own way to the sink, and its members sleep: wire the nodes straight to this MAC',
          'conflicting-settings',
        );
      plan ??= new RoundPlan({ ...config, motes: config.motes ?? sensors }, (bytes) => radio.airTime(bytes));
      if (config.round >= plan.shortestRound) return plan;
      const needed = formatValue(plan.shortestRound, 's');
      throw new ElementError(context.owner, `round: forming the clusters and sending one frame takes ${needed}`);
    }

    return (radio, group) => {
      if (!radio.mote.isSink) sensors++;
      return new LeachMac(radio, group, config.queue, planFor);
    };
  },
});

/** A line from each member to its head, and a label on each head. */
export function clusterShapes(macs: readonly Mac[], request: ShapeRequest): Shape[] {
  if (!(macs[0] instanceof LeachMac) || !request.wants(LAYER)) return [];
  const points: number[] = [];
  const heads: Shape[] = [];
  for (const mac of macs) {
    if (!(mac instanceof LeachMac)) continue;
    const { position, network } = mac.mote;
    const { x, y } = position;
    if (mac.role === 'head')
      heads.push({
        layer: LAYER,
        key: 'cluster head',
        sign: 'head',
        tone: 'good',
        kind: 'marker',
        x,
        y,
        label: 'head',
      });
    if (mac.role !== 'member') continue;
    const head = network.get(mac.cluster!.head).position;
    points.push(x, y, head.x, head.y);
  }
  return [{ layer: LAYER, key: 'to its head', tone: 'good', kind: 'segments', points }, ...heads];
}
