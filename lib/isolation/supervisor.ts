// The main thread of a simulation's process. It passes messages between Node-RED and the worker thread that does the
// work, and watches that thread's memory and progress. It loads little, so that it starts quickly.
import { Worker } from 'node:worker_threads';
import { activityCells, readActivity } from '../scenario/supervision';
import { CallTimer, killProcess, LOOK_EVERY_MS } from '../scenario/call-timer';
import {
  CLOSE,
  closeWithinMs,
  type FromSupervisor,
  type Launch,
  type ThreadData,
  type Usage,
} from './supervisor-protocol';

const REPORTED_CHANGE = 5e6;
/** What Node.js itself holds for a process with one worker thread, the young generation included. It is not counted. */
const BASE_BYTES = 120e6;

const tell = (message: FromSupervisor, then?: () => void): void => void process.send!(message, () => then?.());

function supervise({ entry, job, limit, threads, writesReport }: Launch): void {
  const cells = activityCells();
  const worker = new Worker(entry, {
    workerData: { job, cells, limit } satisfies ThreadData,
    // V8 collects garbage more often as it nears this. The limit itself is kept below, where Buffers count too.
    resourceLimits: { maxOldGenerationSizeMb: limit.bytes / 2 ** 20 },
    stderr: true,
  });
  // This process's stderr is kept for what V8 says as it aborts.
  worker.stderr.pipe(process.stdout);
  let reported: Usage | undefined;
  const calls = new CallTimer();

  function measure(): Usage {
    const activity = readActivity(cells);
    const bytes = Math.max(0, process.memoryUsage.rss() - threads * BASE_BYTES);
    return { ...activity, bytes: Math.max(bytes, activity.expected), isExpected: activity.expected > bytes };
  }

  function end(cause: 'memory' | 'stuck' | 'crash', text = ''): void {
    tell({ kind: 'end', end: { cause, text, usage: measure() } }, killProcess);
  }

  function look(): void {
    const usage = measure();
    const { bytes, element } = usage;
    if (bytes > limit.bytes) return end('memory');
    if (calls.isStuck(usage)) return end('stuck');
    if (reported?.element === element && Math.abs(bytes - reported.bytes) < REPORTED_CHANGE) return;
    reported = usage;
    tell({ kind: 'usage', usage });
  }

  setInterval(look, LOOK_EVERY_MS);
  worker.on('message', (batch: unknown[]) => tell({ kind: 'batch', batch }));
  worker.on('error', (error: NodeJS.ErrnoException) =>
    end(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'memory' : 'crash', String(error)),
  );
  worker.on('exit', (status) =>
    process.connected ? end('crash', `its thread exited with status ${status}`) : killProcess(),
  );
  process.on('message', (batch) => worker.postMessage(batch));
  // Node-RED has let go of it, or has itself ended.
  process.on('disconnect', () => {
    worker.postMessage(CLOSE);
    setTimeout(killProcess, closeWithinMs(Math.max(0, process.memoryUsage.rss() - BASE_BYTES), writesReport));
  });
}

// If Node-RED lets go of it before this message, nothing keeps it alive.
process.once('message', supervise);
// Ctrl-C and service managers signal Node-RED's children too. This one ends after Node-RED, and closes its files first.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
