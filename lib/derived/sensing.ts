import { nodeElement } from '../models/apps/node/node-element';
import { generatorElement, sampleIntervalOf } from '../models/apps/sensing/generator-element';
import type { ElementSpec } from '../scenario/scenario';
import { DAY } from '../scenario/units';
import { motesWith } from './sample-mote';
import type { Subject } from './subject';
import { grouped, span } from './text';

/** Seconds between a generator's samples. Undefined where a file, msgs or requests set the pace. */
function paceOf(subject: Subject, generator: ElementSpec): number | undefined {
  const values = subject.read(generatorElement, generator);
  const isPaced = values.file === '' && values.model !== 'messages' && values.sensing !== 'on-request';
  return isPaced ? sampleIntervalOf(values) : undefined;
}

export function showReports(subject: Subject, motes: ElementSpec): void {
  const { role, reporting, reportInterval, readingsPerReport } = subject.read(nodeElement, motes);
  const parts = subject.sourcesOf(motes);
  const paces = parts.filter(({ type }) => type === generatorElement.type).map((each) => paceOf(subject, each));
  if (role !== 'sensor' || paces.length === 0) return;
  const known = paces.filter((pace) => pace !== undefined);
  const readings = known.reduce((sum, pace) => sum + DAY / pace, 0);
  const isKnown = known.length === paces.length;
  const show = (text: string): void => subject.show('Reports', `${text} a day`, 'from each mote');
  if (reporting === 'continuous' && isKnown) show(grouped(readings));
  if (reporting !== 'programmed') return;
  // Nothing is sent while the buffer is empty, and readings of several generators may or may not share a report.
  const reports = Math.min(DAY / reportInterval, isKnown ? readings : Infinity);
  const isExact = known.some((pace) => pace <= reportInterval) || (isKnown && paces.length === 1);
  show(`${isExact ? '' : 'up to '}${grouped(reports)}`);
  if (readingsPerReport !== undefined && readings > reports * readingsPerReport)
    subject.note('Reports with more readings than one may hold are split into further packets.');
}

export function deriveGenerator(subject: Subject): void {
  const pace = paceOf(subject, subject.spec);
  const motes = motesWith(subject, subject.spec);
  if (pace !== undefined)
    subject.show('Readings', `${grouped(DAY / pace)} a day`, `on each mote, one every ${span(pace)}`);
  if (motes) showReports(subject, motes);
}
