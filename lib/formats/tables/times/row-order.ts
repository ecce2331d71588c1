/** What it means when the times of a table step back. */

import type { ReadingOptions } from '../../../scenario/tables';
import { DAY } from '../../../scenario/units';
import type { Column } from '../cells/column';
import { type Diagnostics, quote } from '../cells/diagnostics';
import { wordsOf } from '../cells/headings';
import { eachRow } from '../cells/slices';
import type { Instants } from './instants';

const HOUR = 3600;
const YEAR = 365 * DAY;

export interface Log {
  /** Seconds after `origin`, as the file has them. They are changed in place. */
  readonly times: Float64Array;
  readonly origin: number;
  readonly kind: Instants['kind'];
  readonly column: Column;
  /** The rows of each mote, in the order of the file. */
  readonly groups: readonly Uint32Array[];
  readonly diagnostics: Diagnostics;
}

/** Moves on the times that follow a midnight or the restart of a counter, so that sorting gives the true order. */
export async function unfoldTimes(log: Log, order: ReadingOptions['rowOrder']): Promise<void> {
  if (order === 'by-time') return;
  if (order !== 'auto') {
    for (const rows of log.groups) await carryOn(log, order === 'newest-first' ? rows.toReversed() : rows, () => true);
    return;
  }
  if (log.kind === 'time of day') await passMidnights(log);
  const found: { restart?: number; stepBack?: number } = {};
  for (const rows of log.groups) {
    const { forward, back } = await countSteps(log, rows);
    // Rows in no order at all can only be sorted.
    const isShuffled =
      2 * Math.min(forward, back) > Math.max(forward, back) && !isUptime(log) && !fallsOnlyToStart(log, rows);
    if (Math.min(forward, back) === 0 || isShuffled) continue;
    const oldestFirst = forward >= back ? rows : rows.toReversed();
    await carryOn(log, oldestFirst, (step) => {
      if (forward >= back && isRestart(log, step)) {
        found.restart = Math.min(found.restart ?? Infinity, step.row);
        return true;
      }
      if (isSuspect(log, step)) found.stepBack ??= step.row;
      return false;
    });
  }
  const { column, diagnostics } = log;
  const at = (row: number): string => `${diagnostics.at(column.lines[row])} (${quote(column.cells.at(row))})`;
  if (found.restart !== undefined) {
    diagnostics.doubt(
      `the counter of time starts again at ${at(found.restart)}, and the rows from there were taken to follow one step later; ` +
        'set rowOrder to oldest-first to confirm that, or to by-time',
    );
  }
  if (found.stepBack !== undefined) {
    diagnostics.doubt(
      `the time steps back at ${at(found.stepBack)}, and the rows were sorted by time; ` +
        'set rowOrder to by-time to confirm that, or to oldest-first or newest-first if the rows are in order',
    );
  }
}

/** A time that is earlier than that of the row before, with the times around it. */
interface StepBack {
  readonly row: number;
  readonly time: number;
  readonly previous: number;
  readonly beforePrevious: number | undefined;
  readonly next: number | undefined;
  /** The first time since the last restart. */
  readonly start: number;
  /** The last step forward. */
  readonly interval: number;
}

/** Goes through rows from the oldest. After each step back that `continues`, the times are moved to follow on. */
async function carryOn({ times, kind }: Log, rows: Uint32Array, continues: (step: StepBack) => boolean): Promise<void> {
  let beforePrevious: number | undefined;
  let previous = times[rows[0]!]!;
  let [start, interval, shift] = [previous, 0, 0];
  await eachRow(rows.length, (at) => {
    const row = rows[at]!;
    const time = times[row]!;
    if (time < previous) {
      const next = at + 1 < rows.length ? times[rows[at + 1]!] : undefined;
      if (continues({ row, time, previous, beforePrevious, next, start, interval })) {
        shift += kind === 'time of day' ? DAY : previous + interval - time;
        start = time;
      }
    } else if (time > previous) interval = time - previous;
    if (at > 0) beforePrevious = previous;
    previous = time;
    times[row] = time + shift;
  });
}

/** One row that came late or early leaves the others in order. */
function isSingleOutlier({ time, previous, beforePrevious, next }: StepBack): boolean {
  return (next !== undefined && next > previous) || (beforePrevious !== undefined && time > beforePrevious);
}

/** As the counter of a logger does that is reset every few rows. */
function fallsOnlyToStart({ times, kind }: Log, rows: Uint32Array): boolean {
  const start = times[rows[0]!]!;
  return (
    kind === 'counter' &&
    rows.every((row, at) => at === 0 || times[row] === start || times[row]! >= times[rows[at - 1]!]!)
  );
}

function isUptime({ column }: Log): boolean {
  return wordsOf(column.heading).some((word) => /^(?:millis|micros|uptime|ticks)$/.test(word));
}

function isRestart(log: Log, step: StepBack): boolean {
  const { kind, origin } = log;
  if (kind !== 'counter') return false;
  const { time, previous, start, interval } = step;
  const fallsFar = origin + time <= (origin + previous) / 2;
  if (isUptime(log)) return fallsFar || !isSingleOutlier(step);
  // Times far below the first may as well be an earlier part of the log, which was pasted below a later one.
  return fallsFar && time >= start - 2 * interval && !isSingleOutlier(step);
}

function isSuspect({ kind }: Log, step: StepBack): boolean {
  const { time, previous, beforePrevious, interval } = step;
  const fall = previous - time;
  if (kind === 'time of day') return fall > HOUR || !isSingleOutlier(step);
  if (kind === 'counter') return !isSingleOutlier(step);
  // The end of summer time repeats an hour, and a clock that lost its power starts again years back.
  const repeatsAnHour =
    kind === 'local' && beforePrevious !== undefined && Math.abs(fall + interval - HOUR) <= interval / 2;
  return (repeatsAnHour && !isSingleOutlier(step)) || fall > YEAR;
}

async function countSteps(
  { times }: Log,
  rows: Uint32Array,
  period = Infinity,
): Promise<{ forward: number; back: number }> {
  const steps = { forward: 0, back: 0 };
  await eachRow(rows.length - 1, (at) => {
    const step = times[rows[at + 1]!]! - times[rows[at]!]!;
    // Just across midnight, a clock seems to go the other way; a step of half a day or more tells nothing.
    if (Math.abs(step) > period - HOUR) steps[step > 0 ? 'back' : 'forward']++;
    else if (step !== 0 && Math.abs(step) < period / 2) steps[step > 0 ? 'forward' : 'back']++;
  });
  return steps;
}

/** With no dates, a clock that jumps back by more than half a day has passed midnight. */
async function passMidnights(log: Log): Promise<void> {
  const { times, groups, column, diagnostics } = log;
  let lead = 0;
  for (const rows of groups) {
    const { forward, back } = await countSteps(log, rows, DAY);
    lead += forward - back;
  }
  // Motes whose rows are mixed share their days. Those that come one after another each start on the first.
  const comeInTurn = groups.length < times.length && groups.every((rows) => rows.at(-1) === rows[0]! + rows.length - 1);
  let firstRow: number | undefined;
  for (const rows of comeInTurn ? groups : [Uint32Array.from(times.keys())]) {
    const oldestFirst = lead < 0 ? rows.toReversed() : rows;
    let [day, previous] = [0, times[oldestFirst[0]!]!];
    await eachRow(rows.length, (at) => {
      const row = oldestFirst[at]!;
      const step = times[row]! - previous;
      if (step < -DAY / 2 && previous < DAY) {
        day++;
        firstRow ??= row;
      } else if (step > DAY - HOUR && day > 0) day--; // a straggler from just before midnight
      previous = times[row]!;
      times[row] = previous + day * DAY;
    });
  }
  if (firstRow === undefined) return;
  diagnostics.note(`the times have no date, and pass midnight at ${diagnostics.at(column.lines[firstRow])}`);
}
