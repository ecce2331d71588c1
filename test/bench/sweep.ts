import { availableParallelism } from 'node:os';
import { examplePath, motewire, scratchFolder } from '../support/system';

const PAIRS = 5;

function wallSeconds(runsPerPoint: number, jobs: number) {
  const args = [examplePath('first-network'), '--vary', 'sensors.count=100,150', '--until', '1h'];
  const start = performance.now();
  const { status, stderr } = motewire([
    'sweep',
    ...args,
    '--runs',
    `${runsPerPoint}`,
    '--jobs',
    `${jobs}`,
    '--out',
    scratchFolder(),
  ]);
  if (status !== 0) throw new Error(stderr);
  return (performance.now() - start) / 1000;
}

/** Wall time of a whole sweep, report included, with one job and with two. Two should be 1.7 times as fast. */
export function sweep() {
  if (availableParallelism() < 2) return console.log('skipped: it needs two cores');
  for (const runsPerPoint of [30, 90]) {
    const pairs = Array.from({ length: PAIRS }, () => [1, 2].map((jobs) => wallSeconds(runsPerPoint, jobs)))
      .map(([one, two]) => ({ one: one!, two: two!, ratio: one! / two! }))
      .toSorted((a, b) => a.ratio - b.ratio);
    const { one, two, ratio } = pairs[PAIRS >> 1]!;
    const range = [pairs[0]!, pairs.at(-1)!].map((each) => each.ratio.toFixed(2)).join(' to ');
    console.log(
      `${2 * runsPerPoint} runs: one job ${one.toFixed(1)} s, two ${two.toFixed(1)} s, ${ratio.toFixed(2)} times as fast (${range})`,
    );
  }
}
