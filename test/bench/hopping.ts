import { runScenario } from '../../lib';
import { hoppingField } from '../library/hopping-mac';
import { againstBudget } from './budget';

const BUDGET = 1.3;
const ROUNDS = 5;

async function measure(channels: number) {
  const before = process.cpuUsage();
  const { metrics } = await runScenario(hoppingField({ count: 1000, channels, duration: 120 }));
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6, frames: metrics['frames.sent'] };
}

/** 1,000 motes that change channel and power with every frame, against the same on one channel. */
export async function hopping() {
  const rounds: Awaited<ReturnType<typeof measure>>[][] = [];
  while (rounds.length < ROUNDS) rounds.push([await measure(1), await measure(16)]);
  const [fixed, hops] = [0, 1].map((job) => Math.min(...rounds.map((round) => round[job]!.seconds)));
  const ratio = hops! / fixed!;
  console.log(
    `${rounds[0]![0]!.frames} frames: ${fixed!.toFixed(2)} s on one channel, ${hops!.toFixed(2)} s on 16, ratio ${ratio.toFixed(2)} ${againstBudget(ratio, BUDGET)}`,
  );
}
