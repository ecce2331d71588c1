import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { codeOf, fileError } from '../formats/disk/file-error';
import type { FolderContents } from '../formats/disk/file-register';
import { InputError } from '../kernel/errors';
import { isReportFile, PLOTS } from '../report/file-names';

export const RUN_LOG = 'sweep.jsonl';
export const PLAN_FILE = 'sweep-plan.json';
/** The folder with the copies of a sweep's flows and input files. */
export const INPUTS = 'sweep-inputs';
const LOCK = 'sweep.lock';

/** What a sweep writes or deletes in its folder. A run's own folder is emptied before the run. */
export const SWEEP_CONTENTS: FolderContents = {
  has: (name) =>
    [RUN_LOG, LOCK, PLAN_FILE, INPUTS].includes(name.split('/')[0]!) ||
    isReportFile(name, false) ||
    /^runs\/[^/]+\/seed-\d+(\/|$)/.test(name),
  subfolders: [PLOTS],
};

const locked = new Set<string>();

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

export function isLocked(folder: string): boolean {
  const path = resolve(folder, LOCK);
  return locked.has(path) || (existsSync(path) && isAlive(Number(readFileSync(path, 'utf8'))));
}

/** Keeps a second sweep out of the folder. The lock of one that was killed is taken over. Returns what unlocks it. */
export function lock(folder: string): () => void {
  const path = resolve(folder, LOCK);
  const busy = new InputError(`another sweep is writing to ${folder}; if none is, delete ${path}`);
  if (isLocked(folder)) throw busy;
  try {
    rmSync(path, { force: true });
    writeFileSync(path, String(process.pid), { flag: 'wx' });
  } catch (error) {
    throw codeOf(error) === 'EEXIST' ? busy : fileError('write', path, error);
  }
  locked.add(path);
  return () => {
    locked.delete(path);
    rmSync(path, { force: true });
  };
}
