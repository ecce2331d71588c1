// Watches the scripts of the command's main thread, which cannot even take Ctrl-C while it is stuck.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { readActivity } from '../scenario/supervision';
import { CallTimer, killProcess, LOOK_EVERY_MS, stuckText } from '../scenario/call-timer';

const STDERR = 2;

const { cells, labels, files }: { cells: Int32Array; labels: readonly string[]; files: readonly string[] } = workerData;
const timer = new CallTimer();

setInterval(() => {
  const activity = readActivity(cells);
  if (!timer.isStuck(activity)) return;
  writeSync(STDERR, `\nmotewire: ${labels[activity.element]}: ${stuckText(activity, files[activity.element])}\n`);
  killProcess();
}, LOOK_EVERY_MS);
