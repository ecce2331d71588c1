import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { NodeAPI } from 'node-red';
import { setImmediate } from 'node:timers/promises';
import { messageOf } from '../../lib/kernel/errors';
import type { KeptListing, NodeRecord, RunRecord, RunSummary } from '../../lib/results/record';
import { nodesOf } from '../../lib/results/settings';
import { keepRun, listRuns, newRunId, openRun, type KeptRun } from '../../lib/results/store';
import { release } from '../../lib/run/release';
import { withSettings } from '../../lib/scenario/adjust';
import type { Catalogue } from '../../lib/scenario/element';
import { readParams } from '../../lib/scenario/read-params';
import type { Progress } from '../../lib/scenario/run-controls';
import type { Scenario } from '../../lib/scenario/scenario';
import { simElement } from '../../lib/scenario/settings';
import { mayStore, storageFolder } from './folders';

/** For downloads, and for runs that the user's folder does not take. It is made on first use, and goes with Node-RED. */
export const TEMPORARY = join(tmpdir(), `motewire-${randomUUID()}`);
const TEMPORARY_RUNS = join(TEMPORARY, 'runs');

process.once('exit', () => existsSync(TEMPORARY) && rmSync(TEMPORARY, { recursive: true, force: true }));

const lastingStores = (red: NodeAPI): string[] => (red.settings.userDir ? [storageFolder(red, 'runs')] : []);

/** The folders that a new run is offered to, in turn. */
export function storesFor(red: NodeAPI): string[] {
  return [...(mayStore(red) ? lastingStores(red) : []), TEMPORARY_RUNS];
}

/** Where the records of sweeps are kept. */
export const sweepsFolder = (red: NodeAPI): string =>
  mayStore(red) ? storageFolder(red, 'sweeps') : join(TEMPORARY, 'sweeps');

export async function listKept(red: NodeAPI): Promise<KeptListing> {
  const lists = await Promise.all([...lastingStores(red), TEMPORARY_RUNS].map(listRuns));
  return {
    runs: lists
      .flatMap(({ runs }) =>
        runs.map(({ summary, folder }) => ({ ...summary, isTemporary: folder.startsWith(TEMPORARY) })),
      )
      .toSorted((a, b) => b.at - a.at),
    unreadable: lists.reduce((sum, { unreadable }) => sum + unreadable.length, 0),
  };
}

export async function findKept(red: NodeAPI, id: string): Promise<KeptRun | undefined> {
  return (await Promise.all([...lastingStores(red), TEMPORARY_RUNS].map((root) => openRun(root, id)))).find(Boolean);
}

export interface Failure extends Pick<RunSummary, 'simulation' | 'title'> {
  readonly scenario: Scenario;
  readonly progress: Progress;
  readonly errors: readonly string[];
}

/** A run that failed has no thread to keep its record, and that holds nothing of its motes. */
export async function keepFailure(red: NodeAPI, catalogue: Catalogue, failure: Failure): Promise<void> {
  const { simulation, title, scenario, progress, errors } = failure;
  try {
    const given = readParams(simElement, scenario.settings.params).find(({ name }) => name === 'seed')!.value;
    const { time, duration } = progress;
    const seed = progress.seed ?? Number(given);
    const blank = { delivery: null, delay: null, lifetime: null, findings: 0 };
    const summary: RunSummary = {
      id: newRunId(),
      simulation,
      title,
      at: Date.now(),
      ending: 'failed',
      seed,
      time,
      duration,
      ...blank,
    };
    const nodes: NodeRecord[] = [];
    // An imported flow may have nodes for each mote, and reading them all at once would hold Node-RED up.
    for (const node of nodesOf(withSettings(scenario, { seed: progress.seed ?? undefined }), catalogue))
      nodes.push(await setImmediate(node));
    const record: RunRecord = { summary, release: release(), errors, nodes, figures: null };
    await keepRun(storesFor(red), summary, { 'record.json': JSON.stringify(record) });
  } catch (error) {
    red.log.warn(`Motewire could not keep the record of a failed run: ${messageOf(error)}`);
  }
}
