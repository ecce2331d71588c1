import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../formats/disk/file-error';
import { release } from '../run/release';
import type { PreparedSweep } from './prepared';
import { keysOf, readRunLog } from './run-log';
import { RUN_LOG, SWEEP_CONTENTS } from './sweep-folder';
import { resumptionOf } from './stored-flows';

/** The runs that a sweep may make at each point. */
export interface Rounds {
  readonly least: number;
  readonly most: number;
}

/** Whether the folder has a part of this sweep and nothing else, so that its new tables lack nothing that its old ones had. */
export async function holdsPartOf(folder: string, prepared: PreparedSweep, rounds: Rounds): Promise<boolean> {
  const stored = await readRunLog(join(folder, RUN_LOG)).catch(() => undefined);
  if (!stored?.header) return false;
  const runs = stored.entries.flatMap((entry) => ('result' in entry ? [entry] : []));
  if (runs.length === 0) return true;
  const resumption = resumptionOf(stored, prepared);
  if ('change' in resumption) return false;
  const keys = new Set(keysOf(prepared, resumption.tags));
  const isWanted = ({ point, result: { seed } }: (typeof runs)[0]): boolean =>
    keys.has(point) && seed >= prepared.seed && seed < prepared.seed + rounds.most;
  const takesRuns = stored.header['release'] === release() || runs.length === keys.size * rounds.least;
  return takesRuns && runs.every(isWanted);
}

function namesIn(folder: string): string[] {
  try {
    return existsSync(folder) ? readdirSync(folder) : [];
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

/**
 * Where a sweep node writes, given the folder that it names: the latest place there that it can resume, or else the
 * first that is free of the folder itself, `sweep-2` within it, `sweep-3` and so on.
 */
export async function placeWithin(folder: string, canResume: (place: string) => Promise<boolean>): Promise<string> {
  const names = namesIn(folder);
  const numbers = names.flatMap((name) => /^sweep-([1-9]\d{0,8})$/.exec(name)?.[1] ?? []).map(Number);
  const numbered = (number: number): string => join(folder, `sweep-${number}`);
  for (const place of [...numbers.toSorted((a, b) => b - a).map(numbered), folder])
    if (await canResume(place)) return place;
  if (!names.some((name) => name === 'runs' || SWEEP_CONTENTS.has(name))) return folder;
  return numbered(Math.max(1, ...numbers) + 1);
}
