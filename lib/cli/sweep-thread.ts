import { writeStudy } from '../report/write';
import { execute, warnInto } from '../sweep/execute';
import { survey } from '../sweep/survey';
import type { Answer, Task } from '../sweep/threads';
import { InputError } from '../kernel/errors';
import { Surroundings } from './surroundings';

const warnings = new Set<string>();
/** A thread can start Node-RED only once, so all its runs share one. */
const surroundings = new Surroundings(warnInto(warnings));

function begin(task: Task): Promise<unknown> {
  if (task.kind === 'survey') return survey(task.request, surroundings);
  return task.kind === 'run' ? execute(task.job, surroundings, warnings) : writeStudy(task.folder, task.study);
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
