import { statSync } from 'node:fs';
import { findFile } from '../formats/disk/files';
import { factsOf } from '../formats/disk/paths';
import { diskInputs } from '../formats/inputs';
import { InputError } from '../kernel/errors';
import { PcapLog } from '../run/pcap-log';
import { release } from '../run/release';
import { createRun } from '../run/run';
import { withSettings } from '../scenario/adjust';
import type { Catalogue } from '../scenario/element';
import type { Inputs } from '../scenario/inputs';
import { readValues } from '../scenario/read-params';
import type { RunResult } from '../scenario/run-controls';
import type { Scenario } from '../scenario/scenario';
import { simElement } from '../scenario/settings';
import { formatValue } from '../scenario/units';
import { captureObstacle } from './answer';
import type { FileStamp, RunRecord } from './record';

const MAX_CAPTURE_BYTES = 200e6;

/** What it takes to make a run again, beside the seed in its record. */
export interface Recipe {
  readonly scenario: Scenario;
  readonly folders: readonly string[];
}

export function stampOf(path: string): FileStamp {
  const facts = factsOf(path);
  return { path, stamp: facts ? `${facts.size} ${facts.mtimeMs}` : '' };
}

/** The flow's own captures and result files belong to the run that wrote them. */
const readingOnly = (inputs: Inputs): Inputs => ({
  ...inputs,
  resultWriter: () => ({ close() {} }),
  captureWriter: () => ({ lost: 0, trouble: undefined, write() {}, close() {} }),
});

/** A run may have been stopped among the events of its last instant, of which `eventsBefore` is the first. */
function isSameRun(kept: RunResult, again: RunResult, eventsBefore: number): boolean {
  if (again.simulatedTime !== kept.simulatedTime) return false;
  if (again.events !== kept.events) return eventsBefore <= kept.events && kept.events < again.events;
  return Object.entries(kept.metrics).every(([name, value]) => again.metrics[name] === value);
}

/**
 * Writes the capture of a kept run by making the run again. It has no Node-RED around it, so its msgs go nowhere and
 * it reaches no device.
 */
export async function writeCapture(
  path: string,
  record: RunRecord,
  { scenario, folders }: Recipe,
  catalogue: Catalogue,
  onProgress: (done: number) => void,
  maxBytes = MAX_CAPTURE_BYTES,
): Promise<void> {
  const obstacle = captureObstacle(record);
  if (obstacle) throw new InputError(obstacle);
  const { result: kept, files } = record.figures!;
  const changed = files.find(({ path: file, stamp }) => stampOf(file).stamp !== stamp);
  if (changed)
    throw new InputError(`${changed.path} has changed since this run, so the run cannot be repeated for a capture`);

  const pcap = new PcapLog(path, 'live', () => {}, 'the capture');
  let [eventsBefore, isTooLarge] = [0, false];
  const { replay } = readValues(simElement, scenario.settings.params);
  const run = createRun(withSettings(scenario, { record: '', replay: replay && findFile(folders, replay) }), {
    catalogue,
    seed: kept.seed,
    until: kept.simulatedTime,
    inputs: readingOnly(diskInputs(folders)),
    onWarning() {},
    onBuilt(simulation) {
      const { kernel } = simulation;
      pcap.watch(simulation);
      if (kept.simulatedTime > 0) kernel.readAt(kept.simulatedTime, () => (eventsBefore = kernel.events));
    },
    onProgress({ time }) {
      onProgress(time / kept.simulatedTime || 0);
      isTooLarge ||= (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > maxBytes;
      if (isTooLarge) run.stop();
    },
  });
  try {
    const again = await run.start();
    if (isTooLarge)
      throw new InputError(
        `the capture passed ${maxBytes / 1e6} MB after ${formatValue(again.simulatedTime, 's')}; ` +
          'use a shorter run, or `motewire run --pcap`, which has no limit',
      );
    if (!isSameRun(kept, again, eventsBefore)) {
      const cause = record.release === release() ? '' : `, since it was made by Motewire ${record.release}`;
      throw new InputError(
        `the run went another way when it was repeated${cause}, so the capture would not be its own`,
      );
    }
    pcap.commit();
  } finally {
    pcap.abandon();
  }
}
