import { MemoryBudget } from '../../lib/isolation/memory-budget';
import type { Answer, ReadingJob } from '../../lib/isolation/reading-service';
import { SupervisedThread, THREAD_ENTRY } from '../../lib/isolation/supervised-thread';
import { InputError } from '../../lib/kernel/errors';
import type { ImportedFlow } from '../../lib/run/import';
import type { PreviewRequest } from '../../lib/run/table-preview';
import type { TablePreview } from '../../lib/scenario/tables';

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

  private async inThread<Result>(job: ReadingJob, signal?: AbortSignal): Promise<Result> {
    const replaced = `a later ${job.kind} took the place of this one`;
    if (signal?.aborted) throw new InputError(replaced);
    const { seconds, megabytes } = this.limits;
    const beyond = (limit: string): Answer<Result> => ({
      error: `the ${job.kind} ${limit}; \`${COMMANDS[job.kind]}\` on the command line has no such limit`,
    });
    const site = { entry: THREAD_ENTRY, budget: new MemoryBudget(megabytes * 1e6) };
    let thread: SupervisedThread<never, Answer<Result>> | undefined;
    let timeout: NodeJS.Timeout | undefined;
    const answer = await new Promise<Answer<Result>>((resolve) => {
      timeout = setTimeout(() => resolve(beyond(`took more than ${seconds} s`)), 1000 * seconds);
      signal?.addEventListener('abort', () => resolve({ error: replaced }));
      thread = new SupervisedThread(site, {
        job,
        receive: resolve,
        ended: ({ cause, text }) =>
          resolve(
            cause === 'crash'
              ? { error: `the ${job.kind} failed: ${text}` }
              : beyond(`needed more than ${megabytes} MB`),
          ),
      });
    });
    clearTimeout(timeout);
    thread?.kill();
    if ('error' in answer) throw new InputError(answer.error);
    return answer.result;
  }
}
