import { closeSync, createReadStream, existsSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../formats/disk/file-error';
import { InputError } from '../kernel/errors';
import { isRecord } from '../scenario/read-params';
import { release } from '../run/release';
import { makeFolder } from '../formats/disk/output-file';
import { historiesKeptAt } from '../report/experiment';
import { isHistory } from '../statistics/run-history';
import { digestOf, keyOf, withTag, type FinishedRun } from './job';
import type { PreparedSweep, SweepLayout } from './prepared';
import { freshTags, resumptionOf } from './stored-flows';
import { lock, RUN_LOG } from './sweep-folder';

const FORMAT = 'motewire-sweep';
const VERSION = 1;
const ELSEWHERE = 'choose another folder, or delete this one';
const RENAME = 'give the changed file a new name, which keeps the runs of the others';

type Digests = Readonly<Record<string, string>>;

/** It comes before the first run of a point. Release 0.1.0 had one flow, which the header describes. */
export interface Description {
  readonly point: string;
  readonly inputs: Digests;
  readonly flow?: {
    readonly tag: string;
    readonly name: string;
    readonly scenario: string;
    readonly surroundings: string;
  };
}

type Entry = Description | ({ readonly point: string } & FinishedRun);

function isEntry(line: unknown): line is Entry {
  if (!isRecord(line) || typeof line['point'] !== 'string') return false;
  const { inputs, result } = line;
  return isRecord(inputs) || (isRecord(result) && typeof result['seed'] === 'number' && isRecord(result['metrics']));
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

export interface StoredSweep {
  readonly header: Readonly<Record<string, unknown>> | undefined;
  readonly entries: readonly Entry[];
  /** The bytes in whole lines. What follows was cut short. */
  readonly length: number;
}

/** A history that is damaged is as good as none. */
function withHistoryIf(isWanted: (seed: number) => boolean, entry: Entry): Entry {
  if (!('result' in entry) || entry.result.history === undefined) return entry;
  const { result } = entry;
  return isWanted(result.seed) && isHistory(result.history)
    ? entry
    : { ...entry, result: { ...result, history: undefined } };
}

/** The seeds whose histories the figures of a sweep show. */
export const historySeeds =
  ({ seed: first, points }: SweepLayout) =>
  (seed: number): boolean =>
    seed >= first && seed < first + historiesKeptAt(points.length);

/** It keeps only the histories that are wanted, since they would fill the memory in a large sweep. */
export async function readRunLog(path: string, wantsHistory = (_seed: number): boolean => false): Promise<StoredSweep> {
  const entries: Entry[] = [];
  let header: StoredSweep['header'];
  let [rest, length] = ['', 0];
  function take(line: string): void {
    const value = parsed(line);
    length += Buffer.byteLength(line) + 1;
    if (header && isEntry(value)) return void entries.push(withHistoryIf(wantsHistory, value));
    if (header)
      throw new InputError(
        `${path}, line ${entries.length + 2}: it is damaged; delete that line to make its run again`,
      );
    if (!isRecord(value) || value['format'] !== FORMAT)
      throw new InputError(`${path}: it is not the record of a sweep; ${ELSEWHERE}`);
    if (value['version'] !== VERSION)
      throw new InputError(`${path}: it was written by a newer release; update Motewire`);
    header = value;
  }
  try {
    for await (const chunk of existsSync(path) ? createReadStream(path, 'utf8') : []) {
      const lines = `${rest}${chunk}`.split('\n');
      rest = lines.pop()!;
      lines.forEach(take);
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileError('read', path, error);
  }
  return { header, entries, length };
}

/** The key of each point in the log. */
export const keysOf = ({ points }: PreparedSweep, tags: readonly string[]): string[] =>
  points.map(({ point, flow }) => withTag(keyOf(point), tags[flow]!));

/** The runs that a log had when it was read. */
export class StoredRuns {
  /** The release of Motewire that made them. */
  readonly madeBy: string;
  /** Release 0.1.0 stored none with its runs. */
  readonly lacksFindings: boolean;

  private readonly runs = new Map<string, FinishedRun>();

  constructor({ header, entries }: StoredSweep) {
    const finished = entries.filter((entry) => 'result' in entry);
    this.madeBy = finished.length > 0 ? String(header?.['release']) : release();
    this.lacksFindings = finished.some(({ result }) => !Array.isArray(result.findings));
    for (const entry of finished) {
      const { point, result } = entry;
      const run = Array.isArray(result.findings) ? entry : { ...entry, result: { ...result, findings: [] } };
      this.runs.set(`${result.seed} ${point}`, run);
    }
  }

  /** Another release may give other results for the same seed, so its runs are never mixed with this one's. */
  get takesRuns(): boolean {
    return this.madeBy === release();
  }

  find(key: string, seed: number): FinishedRun | undefined {
    return this.runs.get(`${seed} ${key}`);
  }
}

/** The finished runs of a sweep's folder. Each is one line, written as soon as it ends. */
export class RunLog {
  /** Those of the sweep's points. */
  readonly keys: readonly string[];

  private readonly described = new Set<string>();

  private constructor(
    private readonly path: string,
    private readonly descriptor: number,
    private length: number,
    private readonly unlock: () => void,
    readonly stored: StoredRuns,
    private readonly prepared: PreparedSweep,
    private readonly tags: readonly string[],
  ) {
    this.keys = keysOf(prepared, tags);
  }

  static async open(folder: string, prepared: PreparedSweep): Promise<RunLog> {
    makeFolder(folder);
    const path = join(folder, RUN_LOG);
    const unlock = lock(folder);
    let runLog: RunLog | undefined;
    try {
      const stored = await readRunLog(path, historySeeds(prepared));
      // Where no run has finished there is nothing to mix up.
      const resumes = stored.entries.some((entry) => 'result' in entry);
      const resumption = resumes ? resumptionOf(stored, prepared) : { tags: freshTags(prepared) };
      if ('change' in resumption) {
        const remedy = resumption.isOfOneFlow ? `${RENAME}, or ${ELSEWHERE}` : ELSEWHERE;
        throw new InputError(`${folder} holds results ${resumption.change}; ${remedy}`);
      }
      const digests = prepared.flows.map(({ digest }) => digest);
      const scenario = digests.length === 1 ? digests[0] : digestOf(digests);
      runLog = new RunLog(
        path,
        openSync(path, 'a'),
        resumes ? stored.length : 0,
        unlock,
        new StoredRuns(stored),
        prepared,
        resumption.tags,
      );
      if (runLog.stored.takesRuns) ftruncateSync(runLog.descriptor, runLog.length);
      for (const entry of resumes ? stored.entries : []) if ('inputs' in entry) runLog.described.add(entry.point);
      if (!resumes) runLog.append({ format: FORMAT, version: VERSION, release: release(), scenario });
      return runLog;
    } catch (error) {
      if (runLog) runLog.close();
      else unlock();
      throw error instanceof InputError ? error : fileError('write', path, error);
    }
  }

  add(index: number, { result, field }: FinishedRun): void {
    const [point, { inputs, flow: own }] = [this.keys[index]!, this.prepared.points[index]!];
    const { name, digest, surroundings } = this.prepared.flows[own]!;
    const flow = { tag: this.tags[own]!, name, scenario: digest, surroundings };
    if (!this.described.has(point)) this.append({ point, inputs, flow });
    this.described.add(point);
    this.append({ point, result, field });
  }

  close(): void {
    closeSync(this.descriptor);
    this.unlock();
  }

  private append(line: object): void {
    const text = `${JSON.stringify(line)}\n`;
    try {
      writeFileSync(this.descriptor, text);
      this.length += Buffer.byteLength(text);
    } catch (error) {
      ftruncateSync(this.descriptor, this.length);
      throw fileError('write', this.path, error);
    }
  }
}
