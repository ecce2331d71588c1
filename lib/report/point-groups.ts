import { groupBy } from '../kernel/group-by';
import { counted } from '../observe/counted';
import { baselinesIn } from './baselines';
import { describePoint, type Experiment } from './experiment';
import type { Figure, FigurePoint } from './drawing/figure';
import { pointLabels } from './point-labels';

/** With more curves, and their bands, a figure of one column's width cannot be read. */
const MAX_CURVES = 6;
const MAX_FIGURES = 4;

/** The points whose curves share a figure. */
export interface PointGroup {
  readonly points: readonly number[];
  readonly labels: readonly string[];
  readonly legend: string;
  /** For the name of the figure: nothing, and then `-2` and so on. */
  readonly suffix: string;
  /** For its caption: what its points have in common, and whether others have no figure. */
  readonly note: string;
}

/** So many of the items, evenly spread, with the first and the last. */
const spread = <T>(items: readonly T[], most: number): T[] =>
  items.length <= most
    ? [...items]
    : Array.from({ length: most }, (_, index) => items[Math.round((index * (items.length - 1)) / (most - 1))]!);

/** Numbers are thinned out. Names cannot stand for each other, so they are split, with the baseline in each part. */
function legibleParts({ axes, points }: Experiment, group: readonly number[], baseline: number): number[][] {
  if (group.length <= MAX_CURVES) return [[...group]];
  const others = group.filter((point) => point !== baseline);
  const differInNumbers = others.every((point) =>
    axes.every((_, axis) => {
      const value = points[point]!.at[axis];
      return typeof value === 'number' || value === points[baseline]!.at[axis];
    }),
  );
  const count = Math.ceil(others.length / (MAX_CURVES - 1));
  const startOf = (part: number): number => Math.ceil((part * others.length) / count);
  const parts = differInNumbers
    ? [baseline === group[0] ? spread(group, MAX_CURVES).slice(1) : spread(others, MAX_CURVES - 1)]
    : Array.from({ length: count }, (_, part) => others.slice(startOf(part), startOf(part + 1)));
  return parts.map((part) => [baseline, ...part].toSorted((a, b) => a - b));
}

/** Of an experiment that is `inWords`. Few points share one figure; of many, those that are compared do. */
export function pointGroupsOf(experiment: Experiment): PointGroup[] {
  const { axes, points } = experiment;
  const baselines = baselinesIn(experiment);
  const all =
    points.length <= MAX_CURVES
      ? [[...points.keys()]]
      : [...groupBy(points.keys(), (point) => baselines[point]!)].flatMap(([baseline, group]) =>
          legibleParts(experiment, group, baseline ?? group[0]!),
        );
  const groups = spread(all, MAX_FIGURES);
  const hidden = points.length - new Set(groups.flat()).size;
  const rest = `No figure shows ${hidden} of the ${counted(points.length, 'point')}; a sweep of fewer values in this folder draws them from the stored runs.`;
  return groups.map((group, index) => {
    const own = group.map((point) => points[point]!);
    const { at } = own[0]!;
    const isCommon = (_: unknown, axis: number): boolean =>
      at[axis] !== '' &&
      own.every((point) => point.at[axis] === at[axis]) &&
      points.some((point) => point.at[axis] !== at[axis]);
    const common = describePoint(axes.filter(isCommon), at.filter(isCommon));
    const { labels, title } = pointLabels({ axes, points: own });
    return {
      points: group,
      labels,
      legend: title,
      suffix: index === 0 ? '' : `-${index + 1}`,
      note: [common && `At ${common}.`, hidden > 0 && rest].filter(Boolean).join(' '),
    };
  });
}

/** Makes the figure of a group from each of its points' curves. Undefined if none has one. */
export function groupFigure(
  group: PointGroup,
  figure: Omit<Figure, 'series' | 'legend' | 'caption'>,
  sentences: readonly (string | false)[],
  curves: readonly (readonly FigurePoint[])[],
): Figure | undefined {
  const series = curves.flatMap((points, index) =>
    points.length > 0 ? [{ label: group.labels[index]!, points }] : [],
  );
  if (series.length === 0) return undefined;
  const caption = [...sentences, group.note].filter(Boolean).join(' ');
  return { ...figure, name: figure.name + group.suffix, caption, legend: group.legend || undefined, series };
}

/** Such as `20 runs`, or `18 to 20 runs`, of the points that have any. */
export function runsText(counts: readonly number[]): string {
  const [least, most] = [Math.min(...counts.filter(Boolean)), Math.max(...counts)];
  return `${least < most ? `${least} to ` : ''}${counted(most, 'run')}`;
}
