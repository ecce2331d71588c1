import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readUserFileSync } from '../formats/disk/files';
import { replaceFile } from '../formats/disk/output-file';
import { InputError } from '../kernel/errors';
import { hasFailed, type Experiment, type FailedRun } from '../report/experiment';
import type { NodeSettings } from '../report/parameters';
import { isRecord } from '../scenario/read-params';
import { digestOf, sha256 } from './job';
import { keptInputs, type KeptInputs } from './kept-inputs';
import type { PreparedSweep, SweepLayout } from './prepared';
import { INPUTS, PLAN_FILE } from './sweep-folder';
import type { SweepPlan } from './sweep-plan';

const FORMAT = 'motewire-sweep-plan';
const VERSION = 1;

type LaidOutPoint = SweepLayout['points'][0];

/** All that a folder needs beside its runs and its input files to be made again. It names no place outside the folder. */
export interface StoredPlan {
  readonly plan: Omit<SweepPlan, 'subjects' | 'sims' | 'inputs' | 'allow' | 'stored' | 'out'>;
  /** Each file is given by its SHA-256. */
  readonly inputs: Omit<KeptInputs, 'files'> & { readonly files: Readonly<Record<string, string>> };
  /** A point's parameters are indices into `nodes`, since most are the same at all points. */
  readonly layout: Omit<SweepLayout, 'points'> & {
    readonly points: readonly (Omit<LaidOutPoint, 'parameters'> & {
      readonly parameters: readonly number[] | undefined;
    })[];
  };
  readonly nodes: readonly NodeSettings[];
  /** Those of the points in the log. */
  readonly keys: readonly string[];
  /** The log has no failed runs, since those are tried again. */
  readonly failures: readonly (FailedRun & { readonly point: number })[];
}

export const layoutIn = ({ layout, nodes }: StoredPlan): SweepLayout => ({
  ...layout,
  points: layout.points.map((point) => ({ ...point, parameters: point.parameters?.map((index) => nodes[index]!) })),
});

const staysWithin = (name: string): boolean => !name.split(/[\\/]/).includes('..');

/** Its digest tells a whole plan from one that was damaged or edited. */
function isWhole(file: Readonly<Record<string, unknown>>): file is { readonly sweep: StoredPlan } {
  return isRecord(file['sweep']) && file['digest'] === digestOf(file['sweep']);
}

/** Undefined if the folder has none. */
export function readPlan(folder: string): StoredPlan | undefined {
  const path = join(folder, PLAN_FILE);
  if (!existsSync(path)) return undefined;
  const text = readUserFileSync(path).toString();
  let file: unknown;
  try {
    file = JSON.parse(text);
  } catch {
    file = undefined;
  }
  if (isRecord(file) && file['format'] === FORMAT && Number(file['version']) > VERSION)
    throw new InputError(`${path}: it was written by a newer release; update Motewire`);
  if (
    isRecord(file) &&
    file['format'] === FORMAT &&
    isWhole(file) &&
    Object.keys(file.sweep.inputs.files).every(staysWithin)
  )
    return file.sweep;
  throw new InputError(
    `${path}: it is damaged or was edited; give the sweep's command again, or delete this file to get what the runs alone give`,
  );
}

/** The kept files of a folder. `changed` are those that are not what the runs read. */
export function readInputs(folder: string, { inputs }: StoredPlan): KeptInputs & { readonly changed: string[] } {
  const files = Object.fromEntries(
    Object.keys(inputs.files).map((name) => [name, readUserFileSync(join(folder, INPUTS, name))]),
  );
  return {
    ...inputs,
    files,
    changed: Object.keys(files).filter((name) => sha256(files[name]!) !== inputs.files[name]),
  };
}

function earlierFiles(folder: string): string[] {
  try {
    return Object.keys(readPlan(folder)?.inputs.files ?? {});
  } catch {
    return [];
  }
}

/** Keeps a sweep's plan and its input files in its folder. */
export class PlanFile {
  private constructor(
    private readonly folder: string,
    private readonly stored: StoredPlan,
  ) {}

  /** Call before the first run, so that a sweep that is killed has them too. */
  static write(folder: string, whole: SweepPlan, prepared: PreparedSweep, keys: readonly string[]): PlanFile {
    const {
      subjects: _subjects,
      sims: _sims,
      inputs: _inputs,
      allow: _allow,
      stored: _stored,
      out: _out,
      ...plan
    } = whole;
    const { axes, seed, repeat, cautions } = prepared;
    const kept = keptInputs(whole, prepared);
    const stale = earlierFiles(folder).filter((name) => !Object.hasOwn(kept.files, name));
    for (const name of stale) rmSync(join(folder, INPUTS, name), { force: true });
    for (const [name, bytes] of Object.entries(kept.files)) {
      const path = join(folder, INPUTS, name);
      if (!existsSync(path) || !readFileSync(path).equals(bytes)) replaceFile(path, bytes);
    }
    const nodes = [...new Set(prepared.points.flatMap(({ parameters = [] }) => parameters))];
    const indices = new Map(nodes.map((node, index) => [node, index]));
    const file = new PlanFile(folder, {
      plan,
      inputs: {
        ...kept,
        files: Object.fromEntries(Object.entries(kept.files).map(([name, bytes]) => [name, sha256(bytes)])),
      },
      layout: {
        flows: prepared.flows.map(({ name }) => ({ name })),
        axes,
        seed,
        repeat,
        cautions,
        points: prepared.points.map(({ flow, point, at, inputs, advice, findings, parameters }) => ({
          flow,
          point,
          at,
          inputs,
          advice,
          findings,
          parameters: parameters?.map((node) => indices.get(node)!),
        })),
      },
      nodes,
      keys,
      failures: [],
    });
    file.save(file.stored);
    return file;
  }

  noteFailures({ points }: Experiment): void {
    const failures = points.flatMap(({ runs }, point) => runs.filter(hasFailed).map((run) => ({ ...run, point })));
    if (failures.length > 0) this.save({ ...this.stored, failures });
  }

  private save(sweep: StoredPlan): void {
    const file = { format: FORMAT, version: VERSION, digest: digestOf(sweep), sweep };
    replaceFile(join(this.folder, PLAN_FILE), `${JSON.stringify(file)}\n`);
  }
}
