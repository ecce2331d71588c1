import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError, messageOf } from '../kernel/errors';
import { release } from '../run/release';
import { replaceFile } from '../formats/disk/output-file';
import { within } from './input-files';
import type { Executor, Job, Outcome } from './job';
import { pack, queueName, unpacked, type Reply, type SentJob } from './redis-link';

const POLL_MS = 100;
const AUDIT_MS = 2000;
const LONELY_MS = 10_000;
const MAX_JOBS = 256;
const MAX_QUEUED_BYTES = 500e6;
/** A sweep that was killed finds its finished runs for this long, in seconds. */
const KEPT = { age: 86_400 };

interface Pending {
  readonly job: Job;
  isSent: boolean;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

/**
 * Hands runs to workers through BullMQ. Redis is trusted with nothing: the sweep knows what it is waiting for, asks for
 * it by id, and sends again whatever Redis has forgotten. It polls, because an event is lost with the connection.
 */
export class RedisExecutor implements Executor {
  private readonly queue: Queue<SentJob, Reply>;
  private readonly pending = new Map<string, Pending>();
  private readonly abandoned: string[] = [];
  private readonly packed = new WeakMap<Uint8Array, Promise<string>>();
  private readonly polling: Promise<void>;
  private isClosed = false;
  private heardAt: number | undefined = performance.now();

  constructor(
    private readonly redis: Redis,
    private readonly warn: (text: string) => void,
  ) {
    this.queue = new Queue(queueName(), { connection: redis, streams: { events: { maxLen: 10 } } });
    this.queue.on('error', () => {});
    this.polling = this.poll();
  }

  capacity(inputBytes: number): number {
    return Math.max(4, Math.min(MAX_JOBS, Math.floor(MAX_QUEUED_BYTES / inputBytes)));
  }

  async run(job: Job, signal: AbortSignal): Promise<Outcome> {
    const abandon = (): void => {
      this.abandoned.push(job.id);
      this.pending.get(job.id)?.reject(signal.reason);
    };
    signal.addEventListener('abort', abandon);
    try {
      return await new Promise((resolve, reject) => this.pending.set(job.id, { job, isSent: false, resolve, reject }));
    } finally {
      signal.removeEventListener('abort', abandon);
      this.pending.delete(job.id);
    }
  }

  /** Takes back the jobs that nobody waits for any more, if Redis is there. */
  async close(): Promise<void> {
    this.isClosed = true;
    const tidied = this.polling.then(() => Promise.allSettled(this.abandoned.map((id) => this.queue.remove(id))));
    await Promise.race([tidied, sleep(2000, undefined, { ref: false })]);
  }

  private async poll(): Promise<void> {
    let auditedAt = performance.now();
    while (!this.isClosed) {
      try {
        await this.send();
        const gathered = await this.gather();
        if (performance.now() - auditedAt > AUDIT_MS) {
          await this.audit();
          auditedAt = performance.now();
        }
        if (gathered === 0) await sleep(POLL_MS);
      } catch (error) {
        // A Redis that is up and refuses, as when its memory is full, will go on refusing.
        const isRefusal =
          error instanceof Error && error.name === 'ReplyError' && !/^(LOADING|BUSY|NOSCRIPT)/.test(error.message);
        if (isRefusal)
          for (const each of this.pending.values()) each.reject(new InputError(`Redis refuses: ${messageOf(error)}`));
        else if (this.redis.status === 'ready' && !this.isClosed) this.warn(`Redis: ${messageOf(error)}; trying again`);
        await sleep(AUDIT_MS, undefined, { ref: false });
      }
    }
  }

  private async send(): Promise<void> {
    const unsent = [...this.pending.values()].filter(({ isSent }) => !isSent);
    if (unsent.length === 0) return;
    const jobs = await Promise.all(
      unsent.map(async ({ job: { inputFiles, outputs: _outputs, ...job } }) => {
        const files: Record<string, string> = {};
        for (const [path, bytes] of Object.entries(inputFiles.files)) {
          if (!this.packed.has(bytes)) this.packed.set(bytes, pack(bytes));
          files[path] = await this.packed.get(bytes)!;
        }
        return {
          name: 'run',
          data: { ...job, files, seen: inputFiles.seen },
          opts: { jobId: job.id, removeOnComplete: KEPT, removeOnFail: KEPT },
        };
      }),
    );
    await this.queue.addBulk(jobs);
    for (const each of unsent) each.isSent = true;
  }

  private async gather(): Promise<number> {
    const ids = (await this.queue.getRanges(['completed', 'failed'], 0, -1)).filter((id) => this.pending.has(id));
    await Promise.all(
      ids.map(async (id) => {
        const [stored, waiter] = [await this.queue.getJob(id), this.pending.get(id)];
        if (!stored?.finishedOn || !waiter) return;
        const reply = stored.returnvalue ?? {
          outcome: { error: `no worker could finish it: ${stored.failedReason}` },
          outputs: {},
        };
        await this.unload(waiter.job, reply).then(
          () => waiter.resolve(reply.outcome),
          (error: unknown) => waiter.reject(error),
        );
        this.heardAt = performance.now();
        await this.queue.remove(id);
      }),
    );
    return ids.length;
  }

  private async unload({ outputs }: Job, reply: Reply): Promise<void> {
    if (outputs === undefined) return;
    rmSync(outputs, { recursive: true, force: true });
    for (const [path, text] of Object.entries(reply.outputs)) replaceFile(within(outputs, path), await unpacked(text));
  }

  private async audit(): Promise<void> {
    const waiters = [...this.pending.values()];
    const states = await Promise.all(waiters.map(({ job }) => this.queue.getJobState(job.id)));
    for (const [index, state] of states.entries()) if (state === 'unknown') waiters[index]!.isSent = false;
    const isQuiet = this.heardAt !== undefined && performance.now() - this.heardAt > LONELY_MS;
    if (!isQuiet || waiters.length === 0 || (await this.queue.getActiveCount()) > 0) return;
    this.warn(`no worker is taking runs; start \`motewire worker --redis URL\` of release ${release()}`);
    this.heardAt = undefined;
  }
}
