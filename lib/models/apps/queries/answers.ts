import type { Mote } from '../../core/mote';
import { summaries } from '../processing/summaries';
import type { Reading } from '../sensing/readings';
import { INSTRUCTIONS_PER_STEP, Reporter } from '../sensing/reporter';
import type { Query } from './query';

/** One sample of each generator asked for, however many conditions name it. */
function freshReadings(reporter: Reporter, { conditions }: Query): Reading[] {
  const asked = reporter.sensors.filter(({ kind }) => conditions.some((condition) => condition.asksFor(kind)));
  if (asked.length > 0) reporter.dropOwnReadings();
  return asked.flatMap((instrument) => reporter.request(instrument) ?? []);
}

function storedReadings(mote: Mote, reporter: Reporter, { type }: Query): Reading[] {
  if (reporter.sensors.length === 0) return [];
  mote.compute(INSTRUCTIONS_PER_STEP);
  return type === 'average' ? summaries('mean', reporter.ownReadings, mote) : reporter.ownReadings;
}

/** Returns the mote's own readings that meet any of the conditions, and spends the energy to find them. */
export function answer(mote: Mote, query: Query): Reading[] {
  const reporter = Reporter.of(mote);
  const candidates = query.type === 'real' ? freshReadings(reporter, query) : storedReadings(mote, reporter, query);
  return candidates.filter((reading) => query.conditions.some((condition) => condition.isMetBy(reading)));
}
