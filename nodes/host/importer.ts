import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../lib/kernel/errors';
import type { ImportedFlow } from '../../lib/run/import';
import type { PreviewRequest } from '../../lib/run/table-preview';
import type { TablePreview } from '../../lib/scenario/tables';

export type Task =
  | { readonly kind: 'import'; readonly files: ReadonlyMap<string, string>; readonly config: string | undefined }
  | ({ readonly kind: 'preview' } & PreviewRequest);

export type Answer<Result> = { readonly result: Result } | { readonly error: string };

const COMMANDS = { import: 'motewire import', preview: 'motewire check' };

/**
 * Reads users' files for the editor in threads with limits of their own, so that none can hold Node-RED up.
 * There is at most one import and one preview at a time.
 */
export class Importer {
  private isImporting = false;
  private latestPreview = new AbortController();
  private previews: Promise<unknown> = Promise.resolve();

  constructor(private readonly limits = { seconds: 15, megabytes: 256 }) {}

  async import(files: ReadonlyMap<string, string>, config?: string): Promise<ImportedFlow> {
    if (this.isImporting) throw new InputError('another import is under way; try again in a moment');
    this.isImporting = true;
    try {
      return await this.inThread({ kind: 'import', files, config });
    } finally {
      this.isImporting = false;
    }
  }

  /** It ends the preview before it, since a form asks anew whenever a value changes. */
  preview(request: PreviewRequest): Promise<TablePreview> {
    this.latestPreview.abort();
    const { signal } = (this.latestPreview = new AbortController());
    const preview = this.previews.then(() => this.inThread<TablePreview>({ kind: 'preview', ...request }, signal));
    this.previews = preview.catch(() => {});
    return preview;
  }

  private async inThread<Result>(task: Task, signal?: AbortSignal): Promise<Result> {
    const replaced = `a later ${task.kind} took the place of this one`;
    if (signal?.aborted) throw new InputError(replaced);
    const { seconds, megabytes } = this.limits;
    const beyond = (limit: string): Answer<Result> => ({
      error: `the ${task.kind} ${limit}; \`${COMMANDS[task.kind]}\` on the command line has no such limit`,
    });
    const worker = new Worker(join(__dirname, 'import-worker.js'), {
      workerData: task,
      env: {},
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: megabytes },
    });
    let timeout: NodeJS.Timeout | undefined;
    try {
      const answer = await new Promise<Answer<Result>>((resolve, reject) => {
        timeout = setTimeout(() => resolve(beyond(`took more than ${seconds} s`)), 1000 * seconds);
        signal?.addEventListener('abort', () => resolve({ error: replaced }));
        worker.once('message', resolve);
        worker.on('error', (error: NodeJS.ErrnoException) =>
          error.code === 'ERR_WORKER_OUT_OF_MEMORY'
            ? resolve(beyond(`needed more than ${megabytes} MB`))
            : reject(error),
        );
      });
      if ('error' in answer) throw new InputError(answer.error);
      return answer.result;
    } finally {
      clearTimeout(timeout);
      await worker.terminate();
    }
  }
}
