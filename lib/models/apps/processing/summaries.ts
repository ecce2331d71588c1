import type { Mote } from '../../core/mote';
import type { Aggregate, Reading } from '../sensing/readings';

const weightOf = ({ count = 1 }: Reading): number => count;

/** A count is no temperature, so it is a quantity of its own. */
const kindOf = (aggregate: Aggregate, reading: Reading): string =>
  aggregate === 'count' && !reading.aggregate ? `${reading.kind}-count` : reading.kind;

/** Summaries of summaries are weighted, so a cluster head's mean is that of all the samples behind it. */
function summary(aggregate: Aggregate, readings: readonly Reading[], mote: Mote): Reading {
  const count = readings.reduce((sum, each) => sum + weightOf(each), 0);
  const priority = readings.reduce((most, each) => Math.max(most, each.priority ?? 0), 0);
  const tags = { aggregate, count, ...(priority > 0 && { priority }) };
  if (aggregate === 'min' || aggregate === 'max') {
    const sign = aggregate === 'max' ? 1 : -1;
    return { ...readings.reduce((best, each) => (sign * each.value > sign * best.value ? each : best)), ...tags };
  }
  const first = readings[0]!;
  // Summed as differences, so that equal readings give exactly their value, which a request may test for.
  const excess = readings.reduce((sum, each) => sum + (each.value - first.value) * weightOf(each), 0);
  const interference = [...new Set(readings.flatMap((each) => each.interference ?? []))];
  return {
    kind: kindOf(aggregate, first),
    value: aggregate === 'count' ? count : first.value + excess / count,
    time: readings.reduce((latest, { time }) => Math.max(latest, time), 0),
    position: mote.position,
    ...tags,
    ...(interference.length > 0 && { interference }),
  };
}

/** One reading for each quantity among these. */
export function summaries(aggregate: Aggregate, readings: readonly Reading[], mote: Mote): Reading[] {
  const byKind = new Map<string, Reading[]>();
  for (const reading of readings) {
    const kind = kindOf(aggregate, reading);
    if (!byKind.get(kind)?.push(reading)) byKind.set(kind, [reading]);
  }
  return [...byKind.values()].map((group) => summary(aggregate, group, mote));
}
