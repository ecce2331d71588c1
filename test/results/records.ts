import { describeRun } from '../../lib/results/describe-run';
import type { RunRecord } from '../../lib/results/record';
import { History } from '../../lib/view/history';
import { node, simulate } from '../support/flows';
import { pair, source } from '../support/radio-pair';

/** Runs a flow, and gives its record as the editor gets it. */
export async function recordOf(flow: any[], until: number, seed = 1): Promise<RunRecord> {
  const { simulation, result } = await simulate(flow, until, { seed, onBuilt: (built) => built.shared(History) });
  const facts = { id: '', simulation: 'sim', title: 'tab', ending: 'duration', duration: until } as const;
  const record = describeRun(simulation, { ...facts, result, findings: [], files: [], msgsTaken: 0 });
  return JSON.parse(JSON.stringify(record));
}

/** Mote 1 reports to the sink each second. Its radio draws 60 mW whether it listens or sends, which dwarfs the rest. */
export const steadyPair = ({ capacity = '' } = {}, ...more: any[]) =>
  pair(
    {
      a: { reporting: 'continuous' },
      radio: { rxDraw: '60 mW', txDraw: '60 mW' },
      air: { model: 'disk', range: 25 } as any,
    },
    source({ interval: 1 }),
    ...(capacity === '' ? [] : [node('wsn-battery', 'battery', { capacity }, ['a'])]),
    ...more,
  );
