import type { Experiment } from '../../lib/report/experiment';

/** A run of 1000 s whose motes have batteries. */
export const runWith = (seed: number, metrics: object, rest: object = {}): any => ({
  seed,
  simulatedTime: 1000,
  events: 0,
  outsideInputs: 0,
  findings: [],
  metrics: { 'energy.remaining': 1, ...metrics },
  ...rest,
});

/** Runs with the seeds 1, 2 and so on, and these values of one metric. */
export const runsOf = (name: string, values: readonly (number | null)[]): any[] =>
  values.map((value, index) => runWith(index + 1, { [name]: value }));

/** An experiment with one axis, from the runs at each of its values. */
export const experimentOf = (runsAt: Record<string, any[]>, rest: Partial<Experiment> = {}): Experiment => ({
  title: 'test',
  axes: [{ name: 'protocol', unit: '' }],
  points: Object.entries(runsAt).map(([value, runs]) => ({ at: [value], runs })),
  metrics: [],
  parameters: [],
  notes: [],
  ...rest,
});
