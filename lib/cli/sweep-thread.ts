import { writeReport } from '../report/write';
import { execute } from '../sweep/execute';
import { offeredInstallation } from '../sweep/installation';
import { prepare } from '../sweep/prepare';
import { RunWarnings } from '../sweep/run-warnings';
import { offerToWatch } from '../sweep/script-watch';
import type { Answer, Task } from '../sweep/threads';
import { InputError } from '../kernel/errors';
import { OrdinaryNodes } from './ordinary-nodes';

const warnings = new RunWarnings();
/** A thread can start Node-RED only once, so all its runs share one. */
const ordinaryNodes = new OrdinaryNodes(warnings.warn, offeredInstallation());

function begin(task: Task): Promise<unknown> {
  if (task.kind === 'prepare') return prepare(task.request, ordinaryNodes);
  if (task.kind === 'write') return writeReport(task.folder, task.experiment);
  return execute(task.job, ordinaryNodes, warnings, (scenario) => offerToWatch(task.watch, scenario));
}

/** Does one task of a sweep, in a worker thread. */
export async function perform(task: Task): Promise<Answer<unknown>> {
  warnings.clear();
  try {
    return { value: await begin(task) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
