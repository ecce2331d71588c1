import { ElementError } from '../../../kernel/errors';
import type { Shape, ShapeRequest } from '../../../observe/shapes';
import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import { formatValue } from '../../../scenario/units';
import type { Mac, MacFactory } from '../mac/mac';
import { roleShapes } from '../../core/role-shapes';
import { Rounds } from '../../core/rounds';
import { LeachMac, type LeachNetwork } from './leach-mac';
import { RoundPlan } from './plan';
import { costOfSpreading } from './spreading-cost';

const COUNT = { quantity: 'count', min: '1', max: '100000' } as const;

/** A head that dies with this share of its battery spent in one round had too long a turn. */
const RUINOUS_SHARE = 0.5;

export const leach = defineVariant({
  name: 'leach',
  label: 'LEACH',
  help: 'Motes take turns as cluster heads, which fuse what their members send in time slots and pass it to the sink. It needs no routing node.',
  params: {
    clusters: param.number({ label: 'Clusters', help: 'The mean number of heads in a round.', ...COUNT, default: '5' }),
    round: param.optionalNumber({
      label: 'Round',
      help: 'New heads are elected this often. It must be short enough for a head to outlast its turn.',
      quantity: 'time',
      default: '100 s',
      since: { 2: '' },
      blank: '10 s a joule, up to 100 s',
      min: '2 s',
    }),
    multiHop: param.choice({
      label: 'Several hops',
      help: 'When a head sends through other heads. The published LEACH never does.',
      choices: { never: 'Never', 'out-of-reach': 'If the sink is out of reach', cheaper: 'If that is cheaper' },
      default: 'never',
      since: { 2: 'out-of-reach' },
    }),
    profile: param.choice({
      label: 'Profile',
      help: "Mannasim's copy pauses for 2 s while clusters form, and a frame carries all of a mote's waiting packets, however large.",
      choices: { original: "LEACH's own code", mannasim: 'Mannasim' },
      default: 'mannasim',
      since: { 2: 'original' },
      advanced: true,
    }),
    signalSize: param.number({
      label: 'Signal size',
      help: 'The bytes that a mote sends in its slot, before spreading, and to which a head fuses all that it has heard.',
      quantity: 'size',
      default: '500 B',
      min: '1 B',
      max: '65535 B',
      advanced: true,
    }),
    spreading: param.optionalNumber({
      label: 'Spreading factor',
      help: 'A frame is on the air so many times longer, and needs so many times less from the amplifier. At 1, codes cost nothing.',
      ...COUNT,
      blank: 'clusters + 1',
      advanced: true,
    }),
    fusion: param.number({
      label: 'Fusion energy',
      help: 'For each bit of each signal that a head fuses, its own included. It is booked as processor energy.',
      quantity: 'energy',
      default: '0 J',
      since: { 2: '5 nJ' },
      min: '0 J',
      max: '1 J',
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
      help: 'Packets that wait for a turn. A head holds as many again for each mote that it serves.',
      ...COUNT,
      default: '100',
      advanced: true,
      unit: 'packets',
    }),
  },
  create(config, context): MacFactory {
    const macs: LeachMac[] = [];
    let plan: RoundPlan | undefined;
    let hasToldOfHead = false;

    function makePlan(): RoundPlan {
      const sensors = macs.filter(({ mote }) => !mote.isSink);
      if (macs.some(({ mote }) => mote.router?.forwards))
        context.warn(
          'LEACH finds its own way to the sink, and its members sleep: wire the nodes straight to this MAC',
          'conflicting-settings',
        );
      const isMultiHop =
        config.multiHop === 'cheaper' ||
        (config.multiHop === 'out-of-reach' && sensors.some(({ sinkInReach }) => sinkInReach === undefined));
      const battery = sensors.reduce((least, { mote }) => Math.min(least, mote.energy.remaining), Infinity);
      const made = new RoundPlan({ ...config, motes: config.motes ?? sensors.length, battery, isMultiHop }, (bytes) =>
        macs[0]!.radio.airTime(bytes),
      );
      if (made.length < made.shortestRound) {
        const needed = formatValue(made.shortestRound, 's');
        throw new ElementError(context.owner, `round: forming the clusters and sending one frame takes ${needed}`);
      }
      const doubt = config.spreading === undefined && config.profile === 'original' && costOfSpreading(sensors, made);
      if (doubt) context.warn(doubt, 'doubtful-value');
      context.simulation.shared(Rounds).declare(made.length);
      return made;
    }

    const shared: LeachNetwork = {
      plan: () => (plan ??= makePlan()),
      noteDeathOfHead(spentInRound, spentInAll) {
        if (hasToldOfHead || spentInRound < RUINOUS_SHARE * spentInAll) return;
        hasToldOfHead = true;
        const [spent, all] = [formatValue(spentInRound, 'J'), formatValue(spentInAll, 'J')];
        context.warn(
          `a head died after spending ${spent} of its ${all} in one round of ${formatValue(plan!.length, 's')}, so taking turns cannot spread the load: shorten the round, report less often, or use larger batteries`,
          'conflicting-settings',
        );
      },
    };

    return (radio, group) => {
      macs.push(new LeachMac(radio, group, config, shared));
      return macs.at(-1)!;
    };
  },
});

/** A ring on each head, and a line from each mote to the head that it sends to. */
export function clusterShapes(macs: readonly Mac[], request: ShapeRequest): Shape[] {
  if (!(macs[0] instanceof LeachMac)) return [];
  return roleShapes(
    () =>
      macs.flatMap((mac) => {
        if (!(mac instanceof LeachMac)) return [];
        return [{ mote: mac.mote, name: mac.role === 'head' ? 'head' : 'member', sendsTo: mac.uplink?.to }];
      }),
    request,
  );
}
