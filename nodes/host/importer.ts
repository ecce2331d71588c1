import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ImportedFlow } from '../../lib/run/import';
import { InputError } from '../../lib/kernel/errors';

export type ImportAnswer = { readonly flow: ImportedFlow } | { readonly error: string };

const ELSEWHERE = '`motewire import` on the command line has no such limit';

/** Evaluates uploaded files in a thread of their own, one import at a time, so that none can hold Node-RED up. */
export class Importer {
  private worker: Worker | undefined;

  constructor(private readonly limits = { seconds: 15, megabytes: 256 }) {}

  async import(files: ReadonlyMap<string, string>, config?: string): Promise<ImportedFlow> {
    if (this.worker) throw new InputError('another import is under way; try again in a moment');
    const { seconds, megabytes } = this.limits;
    const worker = (this.worker = new Worker(join(__dirname, 'import-worker.js'), {
      workerData: [files, config],
      env: {},
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: megabytes },
    }));
    let timeout: NodeJS.Timeout | undefined;
    try {
      const answer = await new Promise<ImportAnswer>((resolve, reject) => {
        const tooSlow = { error: `the import took more than ${seconds} s; ${ELSEWHERE}` };
        timeout = setTimeout(() => resolve(tooSlow), 1000 * seconds);
        worker.once('message', resolve);
        worker.on('error', (error: NodeJS.ErrnoException) =>
          error.code === 'ERR_WORKER_OUT_OF_MEMORY'
            ? resolve({ error: `the import needed more than ${megabytes} MB; ${ELSEWHERE}` })
            : reject(error),
        );
      });
      if ('error' in answer) throw new InputError(answer.error);
      return answer.flow;
    } finally {
      clearTimeout(timeout);
      await worker.terminate();
      this.worker = undefined;
    }
  }
}
