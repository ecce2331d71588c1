import { randomBytes, subtle } from 'node:crypto';
import { mkdir, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError } from '../formats/disk/file-error';
import { namesIn, removeAbandoned, removeFolder } from '../formats/disk/store-folder';
import { InputError } from '../kernel/errors';
import { isRecord } from '../scenario/read-params';
import { ENDINGS, isCutShort, type RunSummary } from './record';

/*
 * Each kept run is a folder, which gets its name only when it is whole. `index.json` has the format's version, the
 * summary, and the size and SHA-256 of each other file, so that damage is found without parsing anything large.
 */

const VERSION = 1;
const INDEX = 'index.json';
const MAX_INDEX_BYTES = 20_000;
const DRAFT = '.part';
/** A draft as old as this was left by a process that was killed. */
const DRAFT_LASTS_MS = 600_000;

export const LIMITS = { runs: 40, bytes: 200e6 };

/** A RunRecord, the table of motes, a FieldSnapshot, a Recipe, and a RunHistory, which older runs lack. */
export type Part = 'record.json' | 'motes.bin' | 'field.json' | 'recipe.json' | 'history.json';
export type Parts = Partial<Record<Part, Uint8Array | string>>;

export interface KeptRun {
  readonly folder: string;
  readonly summary: RunSummary;
  readonly parts: Partial<Record<Part, { readonly bytes: number; readonly sha256: string }>>;
}

const isRunId = (name: string): boolean => /^\d{8}T\d{9}-[\da-f]{6}$/.test(name);

export const newRunId = (): string =>
  `${new Date().toISOString().replace(/[-:.Z]/g, '')}-${randomBytes(3).toString('hex')}`;

/** `subtle` works in the thread pool, so a large file holds nobody up. */
const digestOf = async (bytes: Uint8Array): Promise<string> =>
  Buffer.from(await subtle.digest('SHA-256', bytes)).toString('hex');

const isFigure = (value: unknown): boolean => value === null || typeof value === 'number';

function isSummary(value: unknown): value is RunSummary {
  if (!isRecord(value)) return false;
  const { id, simulation, title, at, ending, seed, time, duration, delivery, delay, lifetime, findings } = value;
  return (
    [id, simulation, title].every((each) => typeof each === 'string') &&
    [at, seed, time, findings].every(Number.isFinite) &&
    [duration, delivery, delay].every(isFigure) &&
    ENDINGS.some((each) => each === ending) &&
    (lifetime === null || (isRecord(lifetime) && typeof lifetime['kind'] === 'string'))
  );
}

function isPartList(value: unknown): value is KeptRun['parts'] {
  const isPart = (part: unknown): boolean =>
    isRecord(part) && Number.isFinite(part['bytes']) && typeof part['sha256'] === 'string';
  return isRecord(value) && Object.values(value).every(isPart);
}

/** Undefined if the run is missing or damaged, or has a later format. */
export async function openRun(root: string, id: string): Promise<KeptRun | undefined> {
  if (!isRunId(id)) return undefined;
  const folder = join(root, id);
  try {
    const facts = await stat(join(folder, INDEX));
    if (!facts.isFile() || facts.size > MAX_INDEX_BYTES) return undefined;
    const { version, summary, parts }: Record<string, unknown> = JSON.parse(
      await readFile(join(folder, INDEX), 'utf8'),
    );
    const isSound = version === VERSION && isSummary(summary) && summary.id === id && isPartList(parts);
    return isSound ? { folder, summary, parts } : undefined;
  } catch {
    return undefined;
  }
}

export async function readPart({ folder, parts }: KeptRun, part: Part): Promise<Buffer> {
  const [path, expected] = [join(folder, part), parts[part]];
  if (!expected) throw new InputError('this run has no such results');
  const facts = await stat(path).catch(() => undefined);
  const bytes = facts?.isFile() && facts.size === expected.bytes ? await readFile(path) : undefined;
  if (bytes && (await digestOf(bytes)) === expected.sha256) return bytes;
  throw new InputError(`${path} is missing or damaged; run the simulation again`);
}

export async function readJson<T>(run: KeptRun, part: Part): Promise<T> {
  const value: T = JSON.parse(String(await readPart(run, part)));
  return value;
}

/** The runs come oldest first. Files and folders with other names are none of its business. */
export async function listRuns(root: string): Promise<{ runs: KeptRun[]; unreadable: string[] }> {
  const ids = (await namesIn(root)).filter(isRunId).toSorted();
  const opened = await Promise.all(ids.map((id) => openRun(root, id)));
  return {
    runs: opened.flatMap((run) => run ?? []).toSorted((a, b) => a.summary.at - b.summary.at),
    unreadable: ids.filter((_, index) => !opened[index]),
  };
}

const sizeOf = ({ parts }: KeptRun): number => Object.values(parts).reduce((sum, { bytes }) => sum + bytes, 0);
const groupOf = ({ summary: { simulation, ending } }: KeptRun): string =>
  `${simulation} ${isCutShort(ending) || ending === 'failed'}`;

/**
 * The runs that are over the limits, from a list that has the oldest first. Each is the oldest of the group that takes
 * most, so a tab that is reset again and again displaces neither its own finished runs nor those of another tab.
 */
export function surplusOf(runs: readonly KeptRun[], limits = LIMITS): KeptRun[] {
  const left = new Set(runs);
  const total = (of: Iterable<KeptRun>, weigh: typeof sizeOf): number =>
    [...of].reduce((sum, run) => sum + weigh(run), 0);
  while (left.size > 1 && (left.size > limits.runs || total(left, sizeOf) > limits.bytes)) {
    const weigh = left.size > limits.runs ? (): number => 1 : sizeOf;
    const shares = new Map<string, number>();
    for (const run of left) shares.set(groupOf(run), (shares.get(groupOf(run)) ?? 0) + weigh(run));
    const shareOf = (run: KeptRun): number => shares.get(groupOf(run))!;
    left.delete([...left].slice(0, -1).reduce((most, run) => (shareOf(run) > shareOf(most) ? run : most)));
  }
  return runs.filter((run) => !left.has(run));
}

async function prune(root: string): Promise<void> {
  const { runs, unreadable } = await listRuns(root);
  for (const { folder } of surplusOf(runs)) await removeFolder(folder);
  // One that cannot be read may be a newer release's, so it stays until the room is needed.
  const excess = runs.length + unreadable.length - LIMITS.runs;
  for (const id of unreadable.slice(0, Math.max(0, excess))) await removeFolder(join(root, id));
  await removeAbandoned(root, (name) => name.endsWith(DRAFT) && isRunId(name.slice(0, -DRAFT.length)), DRAFT_LASTS_MS);
}

async function writeRun(root: string, summary: RunSummary, contents: Parts): Promise<void> {
  const draft = join(root, summary.id + DRAFT);
  try {
    await mkdir(draft, { recursive: true, mode: 0o700 });
    const parts = await Promise.all(
      Object.entries(contents).map(async ([part, content]) => {
        const bytes = typeof content === 'string' ? Buffer.from(content) : content;
        const [sha256] = await Promise.all([digestOf(bytes), writeFile(join(draft, part), bytes)]);
        return [part, { bytes: bytes.length, sha256 }];
      }),
    );
    await writeFile(
      join(draft, INDEX),
      JSON.stringify({ version: VERSION, summary, parts: Object.fromEntries(parts) }),
    );
    await rename(draft, join(root, summary.id));
  } catch (error) {
    await removeFolder(draft).catch(() => {});
    throw fileError('write', root, error);
  }
}

/** Stores a run in the first of these folders that takes it, and makes room there. */
export async function keepRun(roots: readonly string[], summary: RunSummary, contents: Parts): Promise<void> {
  const failures: unknown[] = [];
  for (const root of roots) {
    try {
      await writeRun(root, summary, contents);
      // Another simulation may be pruning the same folder.
      return await prune(root).catch(() => {});
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0];
}
