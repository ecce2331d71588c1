import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { removeFolder } from '../../lib/formats/disk/store-folder';
import { endText } from '../../lib/isolation/end-text';
import type { ResultsJob } from '../../lib/isolation/results-service';
import type { ThreadSite } from '../../lib/isolation/supervised-thread';
import { resultOf, ThreadTask } from '../../lib/isolation/thread-task';
import { Turns } from '../../lib/isolation/turns';
import { decodeMotes, pageOfMotes } from '../../lib/results/motes';
import type { MotePage, MoteQuery, Preparation } from '../../lib/results/record';
import { readPart, type KeptRun } from '../../lib/results/store';
import { Refusal } from './admin-api';
import { TEMPORARY } from './kept-runs';

/** Node-RED's own thread sorts a table up to this size, of about 1,000 motes, in a few milliseconds. */
const SMALL_TABLE_BYTES = 200_000;
const MAX_WAITING_PAGES = 8;
/** A request for a download waits this long for it, and is then answered with the progress. */
const ANSWER_WITHIN_MS = 700;
/** Work that nobody has asked after for this long is given up. */
const ABANDONED_AFTER_MS = 5000;
const FILES_STAY_MS = 120_000;

/** Pages of motes and downloads of kept runs. One of each is made at a time, and none in Node-RED's own thread. */
export class ResultsWork {
  private readonly pages = new Turns();
  private download:
    | { readonly path: string; readonly task: ThreadTask<void>; readonly lease: NodeJS.Timeout }
    | undefined;
  /** The files that have been made are all of one run. */
  private made: { readonly id: string; readonly folder: string; readonly lease: NodeJS.Timeout } | undefined;
  private folders = 0;

  constructor(private readonly site: ThreadSite) {}

  async motes(run: KeptRun, query: MoteQuery): Promise<MotePage> {
    if ((run.parts['motes.bin']?.bytes ?? 0) <= SMALL_TABLE_BYTES)
      return pageOfMotes(decodeMotes(await readPart(run, 'motes.bin')), query);
    if (this.pages.length >= MAX_WAITING_PAGES) throw new Refusal(429, 'too many tables are being sorted; try again');
    return resultOf(await this.pages.take(() => this.taskFor<MotePage>({ kind: 'motes', run, query }).answer));
  }

  /** The path of the file once it is whole. Until then it must be asked for again and again. */
  async file(run: KeptRun, name: string): Promise<string | Preparation> {
    const { id } = run.summary;
    if (this.download && this.made?.id !== id) return this.afterOther();
    const folder = this.folderFor(id);
    const path = join(folder, name);
    if (this.download?.path !== path && existsSync(path)) return path;
    if (this.download && this.download.path !== path) return this.afterOther();
    const download = (this.download ??= this.begin(path, { kind: 'download', run, name, folder }));
    download.lease.refresh();
    const { task } = download;
    const answer = await Promise.race([task.answer, sleep(ANSWER_WITHIN_MS, undefined, { ref: false })]);
    if (!answer) return { done: task.done };
    this.end(task);
    resultOf(answer);
    return path;
  }

  /** Other work has its turn first, and its outcome is for whoever asked for it. */
  private async afterOther(): Promise<Preparation> {
    await sleep(ANSWER_WITHIN_MS);
    return { done: null };
  }

  private taskFor<Result>(job: ResultsJob): ThreadTask<Result> {
    return new ThreadTask(this.site, job, (end, limit) => endText(end, limit, 'use the command line'));
  }

  private begin(path: string, job: ResultsJob): NonNullable<ResultsWork['download']> {
    const task = this.taskFor<void>(job);
    return { path, task, lease: setTimeout(() => this.end(task), ABANDONED_AFTER_MS).unref() };
  }

  private end(task: ThreadTask<void>): void {
    task.giveUp('the download was given up');
    if (this.download?.task !== task) return;
    clearTimeout(this.download.lease);
    this.download = undefined;
  }

  private folderFor(id: string): string {
    if (this.made?.id !== id) {
      this.removeFiles();
      const lease = setTimeout(() => this.removeFiles(), FILES_STAY_MS).unref();
      this.made = { id, folder: join(TEMPORARY, `downloads-${id}-${this.folders++}`), lease };
    }
    this.made.lease.refresh();
    return this.made.folder;
  }

  private removeFiles(): void {
    if (!this.made) return;
    clearTimeout(this.made.lease);
    removeFolder(this.made.folder).catch(() => {});
    this.made = undefined;
  }
}
