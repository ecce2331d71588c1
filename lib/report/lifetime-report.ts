import { lifetimesOf } from '../statistics/metric-values';
import { kaplanMeier, medianOf, restrictedMeanOf, type Lifetime } from '../statistics/survival';
import { boundedText, digitsText } from './bounded-text';
import { resultsOf, type Experiment } from './experiment';
import type { Figure, FigurePoint } from './drawing/figure';
import { estimateText } from './interval';
import { groupFigure, runsText, type PointGroup } from './point-groups';
import { pointLabels } from './point-labels';
import { withUnit } from './reported-metrics';
import type { Table } from './table';
import { timeScalesOf, type TimeScale } from './time-scale';

const DEATHS = [
  { metric: 'lifetime.first', figure: 'survival', title: 'First death', before: 'no mote dead' },
  { metric: 'lifetime.half', figure: 'survival-half', title: 'Half dead', before: 'under half dead' },
  { metric: 'lifetime.last', figure: 'survival-last', title: 'Last death', before: 'a mote alive' },
] as const;
type Death = (typeof DEATHS)[number];

const DIGITS = 4;
const MAX_POINTS = 66;
/** A figure goes on for this share of its time after the last death, so that the end can be seen. */
const MARGIN = 0.05;
/** A curve of more steps than this is given at evenly spread ones. */
const MAX_STEPS = 500;

const lifetimesAt = ({ points }: Experiment, point: number, { metric }: Death): Lifetime[] =>
  lifetimesOf(resultsOf(points[point]!), metric) ?? [];
const longestOf = (lifetimes: readonly Lifetime[]): number =>
  lifetimes.reduce((most, { time }) => Math.max(most, time), 0);
const deathsOf = (lifetimes: readonly Lifetime[]): Lifetime[] => lifetimes.filter(({ isCensored }) => !isCensored);
const inUnit = (lifetimes: readonly Lifetime[], seconds: number): Lifetime[] =>
  lifetimes.map((each) => ({ ...each, time: each.time / seconds }));

/** It ends where the point's last run does, unless that is beyond the figure. */
function curveOf(lifetimes: readonly Lifetime[], end: number): FigurePoint[] {
  if (lifetimes.length === 0) return [];
  const steps = kaplanMeier(lifetimes);
  const every = Math.ceil(steps.length / MAX_STEPS);
  const points: FigurePoint[] = [
    { x: 0, y: 1, low: 1, high: 1 },
    ...steps
      .filter((_, index) => index % every === 0 || index === steps.length - 1)
      .map(({ time, share, low, high }) => ({ x: time, y: share, low, high })),
  ];
  const last = points.at(-1)!;
  const until = Math.min(end, longestOf(lifetimes));
  return until > Number(last.x) ? [...points, { ...last, x: until }] : points;
}

function figureOf(
  experiment: Experiment,
  group: PointGroup,
  death: Death,
  scaleFor: (seconds: number) => TimeScale,
): Figure | undefined {
  const observed = group.points.map((point) => lifetimesAt(experiment, point, death));
  const deaths = deathsOf(observed.flat());
  if (deaths.length === 0 || observed.every(({ length }) => length < 2)) return undefined;
  const time = scaleFor(longestOf(deaths));
  const all = observed.map((lifetimes, index) => inUnit(lifetimes, time.secondsAt(group.points[index]!)));
  const end = longestOf(deathsOf(all.flat())) * (1 + MARGIN);
  const censored = all.flat().length - deaths.length;
  return groupFigure(
    group,
    {
      name: death.figure,
      kind: 'steps',
      x: { title: time.title, min: 0, max: end || undefined },
      y: { title: `Share of runs with ${death.before}`, min: 0, max: 1 },
    },
    [
      `Lifetime: ${death.title.toLowerCase()}. Kaplan-Meier curves of ${runsText(all.map(({ length }) => length))}, with pointwise 95 % Greenwood intervals.`,
      censored > 0 && `Censored, because they ended first: ${censored} of the ${censored + deaths.length} runs.`,
      time.note,
    ],
    all.map((lifetimes) => curveOf(lifetimes, end)),
  );
}

/** Of an experiment that is `inWords`. A death that came in no run has no figure. */
export function survivalFigures(experiment: Experiment, groups: readonly PointGroup[]): Figure[] {
  const scaleFor = timeScalesOf(experiment);
  return DEATHS.flatMap((death) => groups.flatMap((group) => figureOf(experiment, group, death, scaleFor) ?? []));
}

function cellsOf(lifetimes: readonly Lifetime[]): string[] {
  const { length } = lifetimes;
  const deaths = deathsOf(lifetimes).length;
  const { time, low, high } = medianOf(kaplanMeier(lifetimes));
  const { mean, ci95, upTo } = restrictedMeanOf(lifetimes);
  const beyond = `> ${digitsText(longestOf(lifetimes), DIGITS)}`;
  const estimate = estimateText({ mean, ci95 }, [0, upTo ?? Infinity]).text;
  return [
    `${length - deaths} of ${length}`,
    time === null ? beyond : boundedText({ value: time, low: length > 1 ? low : null, high }, DIGITS),
    deaths === 0 ? beyond : upTo === null ? estimate : `${estimate}, up to ${digitsText(upTo, DIGITS)}`,
  ];
}

/** Of an experiment that is `inWords`. Undefined if no mote died, or if no point has two runs. */
export function lifetimesTable(experiment: Experiment): Table | undefined {
  const { points } = experiment;
  const rows = [...points.keys()]
    .slice(0, MAX_POINTS)
    .flatMap((point) =>
      DEATHS.map((death) => ({ point, death, lifetimes: lifetimesAt(experiment, point, death) })).filter(
        ({ lifetimes }) => lifetimes.length > 0,
      ),
    );
  const deaths = deathsOf(rows.flatMap(({ lifetimes }) => lifetimes));
  if (deaths.length === 0 || rows.every(({ lifetimes }) => lifetimes.length < 2)) return undefined;
  const time = timeScalesOf(experiment)(longestOf(deaths));
  const { labels, title } = pointLabels(experiment);
  const names = points.length > 1 ? [title || 'Point'] : [];
  const cells = rows.map(({ point, death, lifetimes }) => [
    ...names.map(() => labels[point]!),
    death.title,
    ...cellsOf(inUnit(lifetimes, time.secondsAt(point))),
  ]);
  const isCensored = rows.some(({ lifetimes }) => deathsOf(lifetimes).length < lifetimes.length);
  const caption = [
    'Lifetime by the Kaplan-Meier method, with 95 % intervals.',
    isCensored &&
      'A run that ended before the death is censored. The mean is then restricted: it counts no time after the one given.',
    cells.some((row) => row.at(-2)!.endsWith('–)')) && '– The runs do not bound the interval there.',
    time.note,
    points.length > MAX_POINTS && `These are the first ${MAX_POINTS} points; summary.csv has them all.`,
  ];
  return {
    heads: [...names, 'Event', 'Censored', withUnit('Median', time.unit), withUnit('Mean', time.unit)],
    rows: cells,
    isText: [...names.map(() => true), true],
    caption: caption.filter(Boolean).join(' '),
  };
}
