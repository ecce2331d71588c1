import type { Owner } from '../../../kernel/errors';
import { onGrid } from '../../../kernel/kernel';
import type { Series } from '../../../scenario/tables';
import type { Application } from '../../core/layers';
import type { MoteSensor } from './sensor';

/** Samples at an interval, until `sample` has no more values. */
export function periodicSampler(
  sensor: MoteSensor,
  owner: Owner,
  interval: number,
  sample: (time: number) => number | undefined,
): Application {
  const { mote, reporter } = sensor;
  /** The jitter of one sample does not carry over to the next. */
  let lateness = 0;
  const timer = mote.timer(owner, () => {
    const value = sample(mote.kernel.now);
    if (value === undefined) return;
    sampleAfter(interval - lateness);
    sensor.take(value);
  });
  function sampleAfter(wait: number): void {
    lateness = reporter.sampleJitter(interval);
    timer.start(wait + lateness);
  }
  function start(): void {
    if (reporter.isRunning) sampleAfter(reporter.firstSampleAfter(interval));
  }
  return { owner, start, stop: () => timer.cancel() };
}

/** Takes each row at its own time, or at the interval if it has none. Timed rows that fall in a sleep are missed. */
export function replaySampler(
  sensor: MoteSensor,
  owner: Owner,
  interval: number,
  { times, values }: Series,
): Application {
  const { mote, reporter } = sensor;
  let next = 0;
  if (!times) return periodicSampler(sensor, owner, interval, () => values[next++]);
  const timer = mote.timer(owner, () => {
    sensor.take(values[next++]!);
    awaitNext();
  });
  function awaitNext(): void {
    const { now } = mote.kernel;
    while (next < values.length && onGrid(times![next]!) < now) next++;
    if (next < values.length && reporter.isRunning) timer.startAt(Math.max(now, times![next]!));
  }
  return { owner, start: awaitNext, stop: () => timer.cancel() };
}
