import { getHeapStatistics } from 'node:v8';
import { MAX_MOTES } from '../../../models/world/placement/deployment';
import { megabytes } from '../../../scenario/supervision';
import type { Cells } from './column';
import type { Diagnostics } from './diagnostics';

/** The part of V8's limit that is kept for new objects. */
const YOUNG_GENERATION_BYTES = 50e6;
/** A thread that is out of memory is granted twice this to end in. */
const HARMLESS_BYTES = 8e6;

/**
 * Call it before taking much memory at once. A thread that fills its heap bit by bit ends alone, but one large string
 * or one call of `JSON.parse` that does not fit ends the whole process, Node-RED included.
 */
export function checkRoom(bytes: number, diagnostics: Diagnostics): void {
  if (bytes < HARMLESS_BYTES) return;
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  const free = Math.max(0, limit - YOUNG_GENERATION_BYTES - used);
  if (bytes <= free) return;
  throw diagnostics.error(
    `reading it needs about ${megabytes(bytes)} of memory, and ${megabytes(free)} are free. Use a shorter file, or allow more: ` +
      'by Memory limit in the wsn-sim, or by --max-old-space-size in NODE_OPTIONS.',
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
