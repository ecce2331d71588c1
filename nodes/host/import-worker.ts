import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../lib/kernel/errors';
import { importTexts } from '../../lib/run/import';
import { previewTable } from '../../lib/run/table-preview';
import type { Answer, Task } from './importer';

async function answer(task: Task): Promise<Answer<unknown>> {
  try {
    return { result: task.kind === 'import' ? await importTexts(task.files, task.config) : await previewTable(task) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

void answer(workerData).then((result) => parentPort!.postMessage(result));
