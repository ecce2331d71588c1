import { parentPort, workerData } from 'node:worker_threads';
import { importTexts } from '../../lib/run/import';
import { messageOf } from '../../lib/kernel/errors';
import type { ImportAnswer } from './importer';

async function answer([files, config]: Parameters<typeof importTexts>): Promise<ImportAnswer> {
  try {
    return { flow: await importTexts(files, config) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

void answer(workerData).then((result) => parentPort!.postMessage(result));
