import { isAbsent, labelOn, type Axis, type Coordinate } from './experiment';

interface Grid {
  readonly axes: readonly Axis[];
  readonly points: readonly { readonly at: readonly Coordinate[] }[];
}

export interface PointLabels {
  /** One for each point. Points have the same label only if they differ in nothing but the axes that were left out. */
  readonly labels: readonly string[];
  /** What the labels are values of, for a legend or a column. It is empty where they speak for themselves. */
  readonly title: string;
}

const titleOf = ({ title, name }: Axis): string => title ?? name;

/** A bare number, or a yes or no, says nothing without the name of its axis. */
function valueOn(axis: Axis, value: Coordinate, isAlone: boolean): string {
  const text = typeof value === 'number' ? `${value} ${axis.unit}`.trim() : labelOn(axis, value) || 'blank';
  const isBare = typeof value === 'number' ? axis.unit === '' : /^(yes|no|true|false|blank)$/i.test(text);
  return isBare && !isAlone ? `${titleOf(axis)}: ${text}` : text;
}

/** The flows that alone have some choice varied, such as their protocol. Its values then name them well enough. */
function flowsNamedByChoice({ axes, points }: Grid, shown: readonly number[]): Set<Coordinate> {
  const named = shown.slice(1).flatMap((axis) => {
    const having = points.filter(({ at }) => !isAbsent(axes, at[axis]!));
    const flows = new Set(having.map(({ at }) => at[0]!));
    const isChoice = having.every(({ at }) => typeof at[axis] === 'string');
    return isChoice && flows.size === 1 ? [...flows] : [];
  });
  return new Set(named);
}

/**
 * A short name for each point, for legends and tables: `SEP`, or `my-protocol, 5 s`. It leaves out what a point's flow
 * lacks, and what all points share. `without` lists the axes that are shown otherwise, such as a plot's x axis.
 * Give it an experiment that is `inWords`, unless the labels are for programs.
 */
export function pointLabels(grid: Grid, without: readonly number[] = []): PointLabels {
  const { axes, points } = grid;
  const wanted = [...axes.keys()].filter((axis) => !without.includes(axis));
  const shown = wanted.filter((axis) => points.some(({ at }) => at[axis] !== points[0]!.at[axis]));
  const hasFlows = shown[0] === 0 && axes[0]!.isFlow === true;
  const partsOf = (at: readonly Coordinate[]): string[] =>
    shown.flatMap((axis) => (isAbsent(axes, at[axis]!) ? [] : valueOn(axes[axis]!, at[axis]!, shown.length === 1)));
  const named = hasFlows ? flowsNamedByChoice(grid, shown) : new Set();
  const full = points.map(({ at }) => partsOf(at).join(', '));
  const short = points.map(({ at }, index) => (named.has(at[0]!) ? partsOf(at).slice(1).join(', ') : full[index]!));
  const isClear = !short.includes('') && new Set(short).size === new Set(full).size;
  return {
    labels: isClear ? short : full,
    title: hasFlows ? '' : shown.map((axis) => titleOf(axes[axis]!)).join(', '),
  };
}
