import { join } from 'node:path';
import type * as Threads from 'node:worker_threads';
import { sourceNameOf } from '../models/script/source';
import { packageRoot } from '../run/release';
import { ownerOf, type Scenario } from '../scenario/scenario';
import { threadCells } from '../scenario/supervision';

let isWatching = false;

/** From now on, a wsn-script that is stuck in a built-in ends the command. */
export function watchScripts(file: string, { elements }: Scenario): void {
  if (isWatching || !elements.some(({ type }) => type === 'wsn-script')) return;
  isWatching = true;
  const { Worker }: typeof Threads = require('node:worker_threads');
  const workerData = {
    cells: threadCells,
    labels: elements.map((spec) => `${file}: ${ownerOf(spec).label}`),
    files: elements.map(sourceNameOf),
  };
  new Worker(join(packageRoot(), 'dist/lib/isolation/watchdog-thread.js'), { workerData, execArgv: [] }).unref();
}
