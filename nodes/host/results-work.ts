import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { endText } from '../../lib/isolation/end-text';
import type { FromResults, ResultsJob } from '../../lib/isolation/results-service';
import { SupervisedThread, type ThreadSite } from '../../lib/isolation/supervised-thread';
import { InputError } from '../../lib/kernel/errors';
import { decodeMotes, pageOfMotes } from '../../lib/results/motes';
import type { MotePage, MoteQuery, Preparation } from '../../lib/results/record';
import { readPart, removeFolder, type KeptRun } from '../../lib/results/store';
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

type Outcome = Exclude<FromResults, { kind: 'progress' }>;

/** One job in a thread of its own. */
class Work {
  readonly outcome: Promise<Outcome>;
  done: number | null = null;
  private settle!: (outcome: Outcome) => void;

  constructor(site: ThreadSite, job: ResultsJob) {
    const thread: SupervisedThread<never, FromResults> = new SupervisedThread(site, {
      job,
      receive: (message) => (message.kind === 'progress' ? (this.done = message.done) : this.settle(message)),
      ended: (end) => this.giveUp(endText(end, thread.limit, 'use the command line')),
    });
    thread.keepAlive(false);
    this.outcome = new Promise<Outcome>((resolve) => (this.settle = resolve)).finally(() => thread.kill());
  }

  giveUp(text: string): void {
    this.settle({ kind: 'refusal', text });
  }
}

/** Pages of motes and downloads of kept runs. One of each is made at a time, and none in Node-RED's own thread. */
export class ResultsWork {
  private pages: Promise<unknown> = Promise.resolve();
  private waitingPages = 0;
  private download: { readonly path: string; readonly work: Work; readonly lease: NodeJS.Timeout } | undefined;
  /** The files that have been made are all of one run. */
  private made: { readonly id: string; readonly folder: string; readonly lease: NodeJS.Timeout } | undefined;
  private folders = 0;

  constructor(private readonly site: ThreadSite) {}

  async motes(run: KeptRun, query: MoteQuery): Promise<MotePage> {
    if ((run.parts['motes.bin']?.bytes ?? 0) <= SMALL_TABLE_BYTES)
      return pageOfMotes(decodeMotes(await readPart(run, 'motes.bin')), query);
    if (this.waitingPages >= MAX_WAITING_PAGES) throw new Refusal(429, 'too many tables are being sorted; try again');
    this.waitingPages++;
    const turn = this.pages.then(() => new Work(this.site, { kind: 'motes', run, query }).outcome);
    this.pages = turn;
    const outcome = await turn.finally(() => this.waitingPages--);
    if (outcome.kind === 'refusal') throw new InputError(outcome.text);
    return outcome.page!;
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
    const outcome = await within(download.work);
    if (!outcome) return { done: download.work.done };
    this.end(download.work);
    if (outcome.kind === 'refusal') throw new InputError(outcome.text);
    return path;
  }

  /** Other work has its turn first, and its outcome is for whoever asked for it. */
  private async afterOther(): Promise<Preparation> {
    await sleep(ANSWER_WITHIN_MS);
    return { done: null };
  }

  private begin(path: string, job: ResultsJob): NonNullable<ResultsWork['download']> {
    const work = new Work(this.site, job);
    return { path, work, lease: setTimeout(() => this.end(work), ABANDONED_AFTER_MS).unref() };
  }

  private end(work: Work): void {
    work.giveUp('the download was given up');
    if (this.download?.work !== work) return;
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

function within({ outcome }: Work): Promise<Outcome | undefined> {
  return Promise.race([outcome, sleep(ANSWER_WITHIN_MS, undefined, { ref: false })]);
}
