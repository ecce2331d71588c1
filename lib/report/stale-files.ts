import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { replaceFile } from '../formats/disk/output-file';
import { isRecord } from '../scenario/read-params';
import { FILE_LIST, isFigureOrTableFile, isFirstReleasePlot, PLOTS } from './file-names';

const VERSION = 1;

function listedIn(folder: string): string[] | undefined {
  try {
    const list: unknown = JSON.parse(readFileSync(join(folder, FILE_LIST), 'utf8'));
    if (!isRecord(list) || list['version'] !== VERSION || !Array.isArray(list['files'])) return undefined;
    return list['files'].map(String).filter(isFigureOrTableFile);
  } catch {
    return undefined;
  }
}

function firstReleasePlotsIn(folder: string): string[] {
  const plots = join(folder, PLOTS);
  return (existsSync(plots) ? readdirSync(plots) : []).filter(isFirstReleasePlot).map((file) => `${PLOTS}/${file}`);
}

/**
 * A figure or a table of an earlier command would pass for one of this. Names cannot tell those from the user's own
 * files, so a list is kept. Call before `files` are written, so that it has them even if the writing is broken off.
 */
export function removeStaleFiles(folder: string, files: readonly string[]): void {
  for (const file of listedIn(folder) ?? firstReleasePlotsIn(folder))
    if (!files.includes(file)) rmSync(join(folder, file), { force: true });
  replaceFile(join(folder, FILE_LIST), `${JSON.stringify({ version: VERSION, files })}\n`);
}
