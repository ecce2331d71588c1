import { formatValue, prefixFor } from '../scenario/units';
import { lastChangeOf, valuesAt, type Sample } from '../statistics/curve';
import { MeanCurve } from '../statistics/mean-curve';
import { QUANTITIES, readCurve, type Quantity } from '../statistics/run-history';
import { roundTicks } from '../view/time-axis';
import { resultsOf, type Experiment, type ExperimentPoint } from './experiment';
import type { Figure, FigurePoint } from './drawing/figure';
import { endsOf } from './interval';
import { groupFigure, runsText, type PointGroup } from './point-groups';
import { withUnit } from './reported-metrics';
import { timeScalesOf, type TimeScale } from './time-scale';

/** The most times at which a curve is given. Steps need more than lines do. */
const MAX_TIMES = { steps: 600, line: 250 } as const;
/** A figure goes on for this share of its time after the last change, so that the end can be seen. */
const MARGIN = 0.05;
/** With fewer rounds than this, a figure shows what happens within them too. */
const MANY_ROUNDS = 20;
/** Histories hold times to seven digits, so one that ends a round may lie this share beyond it. */
const ROUNDING = 1e-6;

const WORDS: Readonly<Record<Quantity, { readonly title: string; readonly unit: string; readonly of: string }>> = {
  alive: { title: 'Motes alive', unit: '', of: ', without sinks and motes on mains power' },
  energy: { title: 'Energy left', unit: 'J', of: ' in the batteries of all motes but the sinks' },
  delivered: { title: 'Packets delivered', unit: '', of: ' so far' },
};

/** One quantity in the runs of one point. Times are in seconds. */
class PointCurves {
  runs = 0;
  /** Up to here every run is known. A mean over only the runs that went on longer would be biased. */
  knownUntil = Infinity;
  longestRun = 0;
  lastChange = 0;
  largest = 0;
  /** The times of the runs' samples, unless there are too many to show. */
  readonly times = new Set<number>();

  constructor(
    private readonly point: ExperimentPoint,
    private readonly quantity: Quantity,
  ) {
    for (const { curve, end, isFinal } of this.read()) {
      this.runs++;
      if (!isFinal) this.knownUntil = Math.min(this.knownUntil, end);
      this.longestRun = Math.max(this.longestRun, end);
      this.lastChange = Math.max(this.lastChange, lastChangeOf(curve));
      for (const { time, value } of curve) {
        this.largest = Math.max(this.largest, value);
        if (this.times.size <= MAX_TIMES.steps) this.times.add(time);
      }
    }
  }

  /** The mean and its interval at places on an axis whose unit has so many seconds. */
  meanAt(places: readonly number[], seconds: number, scale: number): FigurePoint[] {
    const end = this.knownUntil / seconds;
    const known = places.at(-1)! > end ? [...places.filter((place) => place < end), end] : places;
    const isStepped = this.quantity === 'alive';
    const times = known.map((place) => place * seconds * (isStepped ? 1 + ROUNDING : 1));
    const mean = new MeanCurve();
    for (const { curve } of this.read()) mean.add(valuesAt(curve, times, isStepped));
    return mean.points.map((estimate, at) => {
      const [low, high] = estimate.ci95 === null ? [] : endsOf(estimate, [0, isStepped ? this.largest : Infinity]);
      return { x: known[at]!, y: estimate.mean / scale, low: low && low / scale, high: high && high / scale };
    });
  }

  /** They are read anew for each pass, since a point may have very many. */
  private *read(): Generator<{ curve: Sample[]; end: number; isFinal: boolean }> {
    for (const { history, simulatedTime } of resultsOf(this.point)) {
      const curve = readCurve(history?.[this.quantity]);
      if (curve) yield { curve, end: simulatedTime, isFinal: history!.final.includes(this.quantity) };
    }
  }
}

/** In seconds: soon after the last change, and no later than the curve is known. */
function endOf({ knownUntil, lastChange, longestRun }: PointCurves, hasChanges: boolean): number {
  return Math.min(knownUntil, hasChanges ? lastChange * (1 + MARGIN) : longestRun);
}

/** Where a figure's curves are given: at these steps if there are any, and otherwise at round numbers. */
function placesOf(end: number, isWhole: boolean, most: number, steps?: readonly number[]): number[] {
  const onAxis = (place: number): number => (isWhole ? Math.ceil(place * (1 - ROUNDING)) : place);
  const last = onAxis(end);
  const places = steps?.map(onAxis) ?? roundTicks(0, last, most, Number(isWhole));
  return [...new Set([0, ...places.filter((place) => place < last), last])].toSorted((a, b) => a - b);
}

function figureOf(
  { points }: Experiment,
  group: PointGroup,
  quantity: Quantity,
  scaleFor: (seconds: number) => TimeScale,
): Figure | undefined {
  const all = group.points.map((point) => new PointCurves(points[point]!, quantity));
  const largest = Math.max(...all.map((each) => each.largest));
  const hasChanges = all.some(({ lastChange }) => lastChange > 0);
  const ends = all.map((each) => endOf(each, hasChanges));
  if (largest === 0 || ends.every((end) => end === 0)) return undefined;
  const time = scaleFor(Math.max(...ends));
  const seconds = group.points.map((point) => time.secondsAt(point));
  const end = Math.max(...ends.map((each, index) => each / seconds[index]!));
  const isWhole = time.isInRounds && end >= MANY_ROUNDS;
  const isStepped = quantity === 'alive';
  const steps = all.flatMap(({ times }, index) => [...times].map((each) => each / seconds[index]!));
  const isExact = isStepped && steps.length <= MAX_TIMES.steps;
  const shown = placesOf(end, isWhole, MAX_TIMES[isStepped ? 'steps' : 'line'], isExact ? steps : undefined);
  const { title, unit, of } = WORDS[quantity];
  const [scale, prefix] = prefixFor(largest, unit);
  const having = all.filter(({ runs }) => runs > 0);
  const isMean = having.some(({ runs }) => runs > 1);
  const lastKnown = Math.min(...all.map(({ knownUntil }, index) => knownUntil / seconds[index]!));
  const goesOn = lastKnown < Infinity && lastKnown > shown.at(-1)!;
  return groupFigure(
    group,
    {
      name: quantity,
      kind: isExact ? 'steps' : 'curve',
      x: { title: time.title, min: 0, max: shown.at(-1)!, isWhole },
      y: { title: withUnit(title, prefix + unit), min: 0, isWhole: unit === '' },
    },
    [
      `${title}${of}.`,
      isMean && `Means of ${runsText(all.map(({ runs }) => runs))}, with pointwise 95 % intervals.`,
      !hasChanges && isStepped && 'No mote died.',
      having.some(({ knownUntil, longestRun }) => knownUntil < longestRun) &&
        'A curve ends where the first of its runs ended with motes alive.',
      goesOn && `Nothing changed from there to ${formatValue(lastKnown, '', 6)} ${time.unit}.`,
      time.note,
    ],
    all.map((each, index) => each.meanAt(shown, seconds[index]!, scale)),
  );
}

/** Motes alive, energy left and packets delivered, of an experiment that is `inWords`. */
export function historyFigures(experiment: Experiment, groups: readonly PointGroup[]): Figure[] {
  const scaleFor = timeScalesOf(experiment);
  return QUANTITIES.flatMap((quantity) =>
    groups.flatMap((group) => figureOf(experiment, group, quantity, scaleFor) ?? []),
  );
}

/** What a reader must know if some runs have no history. */
export function missingHistories(points: readonly ExperimentPoint[], kept: number): string[] {
  const runs = points.flatMap((point) => resultsOf({ ...point, runs: point.runs.slice(0, kept) }));
  const missing = runs.filter(({ history }) => !history).length;
  const what = 'the figures against time and the distribution of delay';
  return [
    missing === runs.length && missing > 0 && `The runs were stored without their histories, so ${what} are missing.`,
    missing < runs.length &&
      missing > 0 &&
      `${missing} of the ${runs.length} runs were stored without their histories, and are left out of ${what}.`,
    points.some((point) => point.runs.length > kept) && `Only the first ${kept} runs of each point are in ${what}.`,
  ].filter((note) => typeof note === 'string');
}
