import { MemoryBudget } from '../../lib/isolation/memory-budget';
import type { ReadingJob } from '../../lib/isolation/reading-service';
import { THREAD_ENTRY } from '../../lib/isolation/supervised-thread';
import { resultOf, ThreadTask } from '../../lib/isolation/thread-task';
import { Turns } from '../../lib/isolation/turns';
import { InputError } from '../../lib/kernel/errors';
import type { FilePreview, FilePreviewRequest } from '../../lib/run/file-preview';
import type { ImportedFlow } from '../../lib/run/import';
import type { ImportChoice, ImportPreview } from '../../lib/run/import-preview';
import type { PreviewRequest } from '../../lib/run/table-preview';
import type { RawValues } from '../../lib/scenario/params';
import type { NamesInCode } from '../../lib/scenario/script-metrics';
import type { TablePreview } from '../../lib/scenario/tables';

type Job = Exclude<ReadingJob, { kind: 'derive' }>;

/**
 * Reads users' files for the editor in threads with limits of their own, so that none can hold Node-RED up.
 * There is at most one import and one preview at a time.
 */
export class Importer {
  private isImporting = false;
  /** By what is previewed: a form may show several files. */
  private readonly latestPreviews = new Map<string, AbortController>();
  private readonly previews = new Turns();

  constructor(private readonly limits = { seconds: 15, megabytes: 256 }) {}

  async import(choice: ImportChoice): Promise<ImportedFlow> {
    if (this.isImporting) throw new InputError('another import is under way; try again in a moment');
    this.isImporting = true;
    try {
      return await this.inThread({ kind: 'import', ...choice });
    } finally {
      this.isImporting = false;
    }
  }

  preview(request: PreviewRequest): Promise<TablePreview> {
    return this.inTurn('table', { kind: 'preview', ...request });
  }

  previewFile(request: FilePreviewRequest): Promise<FilePreview> {
    return this.inTurn(request.format, { kind: 'file-preview', ...request });
  }

  /** Several lists of one form may each wait for an answer, so none takes another's place. */
  scriptNames(scripts: readonly RawValues[], folders: readonly string[]): Promise<NamesInCode[]> {
    return this.previews.take(() => this.inThread({ kind: 'script-names', scripts, folders }));
  }

  previewImport(choice: ImportChoice): Promise<ImportPreview> {
    return this.inTurn('import', { kind: 'import-preview', ...choice });
  }

  /** It ends the preview of the same thing before it, since a form asks anew whenever a value changes. */
  private inTurn<Result>(subject: string, job: Job): Promise<Result> {
    const latest = new AbortController();
    this.latestPreviews.get(subject)?.abort();
    this.latestPreviews.set(subject, latest);
    return this.previews.take(() => this.inThread<Result>(job, latest.signal));
  }

  private async inThread<Result>(job: Job, signal?: AbortSignal): Promise<Result> {
    const [work, command] = 'files' in job ? ['import', 'motewire import'] : ['preview', 'motewire check'];
    const replaced = `a later ${work} took the place of this one`;
    if (signal?.aborted) throw new InputError(replaced);
    const { seconds, megabytes } = this.limits;
    const beyond = (limit: string): string =>
      `the ${work} ${limit}; \`${command}\` on the command line has no such limit`;
    const site = { entry: THREAD_ENTRY, budget: new MemoryBudget(megabytes * 1e6) };
    const task = new ThreadTask<Result>(site, job, ({ cause, text }) =>
      cause === 'crash' ? `the ${work} failed: ${text}` : beyond(`needed more than ${megabytes} MB`),
    );
    const timeout = setTimeout(() => task.giveUp(beyond(`took more than ${seconds} s`)), 1000 * seconds);
    signal?.addEventListener('abort', () => task.giveUp(replaced));
    return resultOf(await task.answer.finally(() => clearTimeout(timeout)));
  }
}
