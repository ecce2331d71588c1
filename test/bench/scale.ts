import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { edited } from '../support/flows';
import { examplePath, motewireCommand, readExample } from '../support/system';
import { againstBudget } from './budget';
import { cpuSeconds, inTurns, usageOf } from './measure';

const DURATION = 1800;
const SPACING = 22;
const MOTES_PER_SINK = 250;
/** Long enough for the tree to form and for every mote to report. */
const GROWTH_DURATION = 120;
const MEMORY_BUDGET = { motes: 100_000, megabytes: 2048 };

/** The first example with a grid of sinks, so that the load on a mote does not grow with the count. */
export function fieldOf(count: number) {
  const across = Math.round(Math.sqrt(count / MOTES_PER_SINK));
  const step = (SPACING * Math.sqrt(count)) / across;
  const corner = `${step / 2} m`;
  return edited(readExample('first-network'), {
    sensors: { count, spacing: `${SPACING} m` },
    sink: { count: across ** 2, address: '', placement: 'grid', spacing: `${step} m`, east: corner, north: corner },
  });
}

/** Each size against the one before it, by its fastest run. */
function compareSizes(file: string, sizes: [count: number, duration: number][]) {
  const measure = ([count, duration]: number[]) => {
    writeFileSync(file, JSON.stringify(fieldOf(count!)));
    return usageOf('run', file, '--until', String(duration), '--json');
  };
  const { rounds, fastest } = inTurns(sizes, measure);
  for (const [size, { seconds, megabytes, stdout }] of fastest.entries()) {
    const { metrics } = JSON.parse(stdout).runs[0];
    const [count, duration] = sizes[size]!;
    const verdict = count === MEMORY_BUDGET.motes ? ` ${againstBudget(megabytes, MEMORY_BUDGET.megabytes, ' MB')}` : '';
    console.log(
      `${count} motes for ${duration} s: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB${verdict}, ${metrics['frames.sent']} frames, ${metrics['delivery.ratio'].toFixed(2)} % delivered`,
    );
    const before = fastest[size - 1];
    if (!before) continue;
    const byRound = rounds.map((round) => (round[size]!.seconds / round[size - 1]!.seconds).toFixed(1));
    console.log(
      `  ${(seconds / before.seconds).toFixed(1)} times the CPU (by round: ${byRound.join(', ')}) and ${(megabytes / before.megabytes).toFixed(2)} times the memory`,
    );
  }
}

/** Ten times the motes should cost at most 15 times the CPU and 12 times the memory; ten times the time, no memory. */
export function growth() {
  const folder = mkdtempSync(join(tmpdir(), 'motewire-bench-'));
  const file = join(folder, 'flow.json');
  try {
    compareSizes(
      file,
      [1000, 10_000, MEMORY_BUDGET.motes].map((count) => [count, GROWTH_DURATION]),
    );
    compareSizes(
      file,
      [5, 50].map((times) => [1000, times * GROWTH_DURATION]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The first example keeps its density as the count grows, and each mote sends one packet a minute. */
export function scale() {
  let smallest;
  for (const count of [100, 1000]) {
    const args = [
      'run',
      examplePath('first-network'),
      '--set',
      `sensors.count=${count}`,
      '--until',
      String(DURATION),
      '--json',
    ];
    const { seconds, stdout } = cpuSeconds(motewireCommand(...args));
    const { metrics } = JSON.parse(stdout).runs[0];
    const perFrame = seconds / metrics['frames.sent'];
    smallest ??= perFrame;
    console.log(
      `${count} motes: ${Math.round(DURATION / seconds)} simulated s per CPU s, ${metrics['delivery.ratio'].toFixed(2)} % delivered, ` +
        `CPU per frame ${(perFrame / smallest).toFixed(2)} times that of 100 motes`,
    );
  }
}
