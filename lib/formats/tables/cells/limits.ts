import { getHeapStatistics } from 'node:v8';
import { MAX_MOTES } from '../../../models/world/placement/deployment';
import { megabytes } from '../../../scenario/supervision';
import type { Cells } from './column';
import type { Diagnostics } from './diagnostics';

/** The part of V8's limit that is kept for new objects. */
const YOUNG_GENERATION_BYTES = 50e6;
/** Less than this is not worth asking V8 about. */
const HARMLESS_BYTES = 8e6;

/** Call it before taking much memory at once, since V8 aborts the process on a string or a `JSON.parse` that does not fit. */
export function checkRoom(bytes: number, diagnostics: Diagnostics): void {
  if (bytes < HARMLESS_BYTES) return;
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  const free = Math.max(0, limit - YOUNG_GENERATION_BYTES - used);
  if (bytes <= free) return;
  throw diagnostics.error(
    `reading it needs about ${megabytes(bytes)} of memory, and ${megabytes(free)} are free. Use a shorter file, or allow more: ` +
      'in Node-RED by Memory limit in the wsn-sim and wsnMemoryBudget in settings.js, or else by --max-old-space-size in NODE_OPTIONS.',
  );
}

/** `count` is the number of names or places found so far in what `label` names. */
export function checkMoteCount(count: number, label: string, diagnostics: Diagnostics): void {
  if (count <= MAX_MOTES) return;
  throw diagnostics.error(
    `${label} has more than ${MAX_MOTES} motes, which is more than a simulation holds. Use fewer, or set columns if it is misread.`,
  );
}

/** The different cells of a column of names, in the order in which they first come. */
export async function distinctCells(
  { cells, label }: { cells: Cells; label: string },
  diagnostics: Diagnostics,
): Promise<Set<string>> {
  const distinct = new Set<string>();
  await cells.each((cell) => checkMoteCount(distinct.add(cell).size, label, diagnostics));
  return distinct;
}
