import { runScenario } from '../../lib/run/run';
import { Network } from '../../lib/models/core/network';
import { edited, scenarioOf, simulate } from './flows';
import { readExample } from './system';

/** The 2002 paper's costs of a 4,000-bit packet, in joules. */
export const sending = (metres: number) => 4000 * (50e-9 + Math.max(10e-12 * metres ** 2, 0.0013e-12 * metres ** 4));
export const RECEIVING = 4000 * 50e-9;
export const FUSING = 4000 * 5e-9;

export const textbook = (changes = {}, ...more: any[]) => [
  ...edited(readExample('leach-textbook'), changes),
  ...more.map((each) => ({ ...each, z: 'lt-tab' })),
];

/** The example with motes 1, 2, ... at these places, and its sink at 0, 0. */
export const placed = (places: readonly (readonly number[])[], changes: any = {}, ...more: any[]) =>
  textbook(
    {
      ...changes,
      sensors: {
        placement: 'listed',
        places: places.map((place, index) => [index + 1, ...place].join(' ')).join('\n'),
        ...changes.sensors,
      },
      sink: { east: '0 m', north: '0 m', ...changes.sink },
    },
    ...more,
  );

/** For each round, whom each mote sent to. */
export async function roundsOf(flow: any[], until: number, seed = 1) {
  const run = await simulate(flow, until, { seed });
  const rounds = Array.from({ length: until }, () => new Map<number, number>());
  for (const { time, from, to } of run.frames) rounds[time - 1]!.set(from, to);
  return { ...run, rounds };
}

/** A run that nobody observes, as in a sweep. */
export async function runPlainly(flow: any[], until: number, seed = 1) {
  let simulation: any;
  const result = await runScenario(scenarioOf(flow), {
    until,
    seed,
    onWarning() {},
    onBuilt: (built) => (simulation = built),
  });
  return { ...result, metrics: result.metrics as any, simulation, network: simulation.shared(Network) };
}
