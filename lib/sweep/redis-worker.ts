import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { withScratch } from './execute';
import type { Outcome } from './job';
import { pack, queueName, unpacked, type Reply, type SentJob } from './redis-link';
import type { Threads } from './threads';

const MAX_OUTPUT_MB = 200;
/** Runs are made in threads, so a lock is renewed on time and can be short. A run made twice is counted once. */
const LOCK_MS = 5000;

async function replyWith(outcome: Outcome, folder: string): Promise<Reply> {
  const outputs: Record<string, string> = {};
  const warnings = [...(outcome.warnings ?? [])];
  let room = MAX_OUTPUT_MB * 1e6;
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const facts = statSync(join(folder, name));
    if (!facts.isFile()) continue;
    if (facts.size > room)
      warnings.push(`${name} was not sent back: a worker returns at most ${MAX_OUTPUT_MB} MB of a run's files`);
    else {
      room -= facts.size;
      outputs[name] = await pack(readFileSync(join(folder, name)));
    }
  }
  return { outcome: { ...outcome, warnings }, outputs };
}

export interface WorkerHandle {
  /** Runs under way are left for other workers. */
  stop(): Promise<void>;
}

/** Takes jobs from Redis, and makes them on these threads. */
export function startWorker(
  redis: Redis,
  threads: Threads,
  onRun: (job: SentJob, outcome: Outcome) => void = () => {},
): WorkerHandle {
  let isStopped = false;
  async function serve(sent: SentJob): Promise<Reply> {
    const files: Record<string, Uint8Array> = {};
    for (const [path, text] of Object.entries(sent.files)) files[path] = await unpacked(text);
    const { id, subject, point, seed, seen, wantsField } = sent;
    return withScratch(async (scratch) => {
      const outcome = await threads.run({
        id,
        subject,
        point,
        seed,
        wantsField,
        inputFiles: { files, seen },
        outputs: join(scratch, 'run'),
      });
      // The run did not fail by any fault of its own, so it must not be answered.
      if (isStopped) return { outcome, outputs: {} };
      onRun(sent, outcome);
      return statSync(join(scratch, 'run'), { throwIfNoEntry: false })
        ? replyWith(outcome, join(scratch, 'run'))
        : { outcome, outputs: {} };
    }).then((reply) => (isStopped ? new Promise<never>(() => {}) : reply));
  }
  const worker = new Worker<SentJob, Reply>(queueName(), ({ data }) => serve(data), {
    connection: redis,
    concurrency: threads.count,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
    maxStalledCount: 10,
    runRetryDelay: 500,
    drainDelay: 1,
  });
  // The connection reports its own loss, and the sweep sends again whatever was lost with it.
  worker.on('error', () => {});
  return {
    stop() {
      isStopped = true;
      return worker.close(true);
    },
  };
}
