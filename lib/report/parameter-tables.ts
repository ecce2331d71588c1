import { groupBy } from '../kernel/group-by';
import { titleText } from '../scenario/node-titles';
import { describePoint, isAbsent, type Experiment, type ExperimentPoint } from './experiment';
import { settingTitle } from './parameters';
import { pointLabels } from './point-labels';
import { withUnit } from './reported-metrics';

/** About as many columns as a page has room for. */
const MAX_COLUMNS = 5;
export const UNUSED = '–';

export interface WordTable {
  readonly heads: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface ParameterTables {
  /** A row for each node, with the values that it has at every point. */
  readonly common: WordTable;
  /** The other values, by what they go with. */
  readonly differing: readonly { readonly caption: string; readonly tables: readonly WordTable[] }[];
}

/** One parameter of one node, with its value at each point. */
interface Course {
  readonly node: string;
  readonly nodeTitle: string;
  readonly label: string;
  readonly title: string;
  readonly texts: (string | undefined)[];
}

function coursesOf({ parameters }: Experiment, points: readonly ExperimentPoint[]): Course[] {
  const courses = new Map<string, Course>();
  for (const [index, point] of points.entries())
    for (const node of point.parameters ?? parameters)
      for (const setting of node.values) {
        // Two protocols may have a parameter of one name, and mean different things by it.
        const key = JSON.stringify([node.name, setting.name, setting.label]);
        if (!courses.has(key)) {
          const names = { node: node.name, nodeTitle: titleText(node.title), label: setting.label };
          courses.set(key, { ...names, title: settingTitle(node, setting), texts: points.map(() => undefined) });
        }
        courses.get(key)!.texts[index] = setting.text;
      }
  return [...courses.values()];
}

/** Whichever are fewer, the places or the parameters, go across the page. */
function tablesOf(
  corner: string,
  places: readonly (readonly [name: string, point: number])[],
  courses: readonly Course[],
): WordTable[] {
  if (places.length > MAX_COLUMNS && courses.length <= MAX_COLUMNS) {
    const rows = places.map(([name, point]) => [name, ...courses.map(({ texts }) => texts[point] ?? UNUSED)]);
    return [{ heads: [corner, ...courses.map(({ title }) => title)], rows }];
  }
  const count = Math.ceil(places.length / MAX_COLUMNS);
  const width = Math.ceil(places.length / count);
  return Array.from({ length: count }, (_, index) => {
    const part = places.slice(index * width, (index + 1) * width);
    const used = courses.filter(({ texts }) => part.some(([, point]) => texts[point] !== undefined));
    return {
      heads: [corner, ...part.map(([name]) => name)],
      rows: used.map(({ title, texts }) => [title, ...part.map(([, point]) => texts[point] ?? UNUSED)]),
    };
  });
}

/** Every point's parameters. One that follows from a single axis is listed once for each value of that axis. */
export function parameterTables(experiment: Experiment): ParameterTables {
  const { axes } = experiment;
  // A script that fails at a point has no parameters there.
  const known = experiment.points.filter(({ parameters }) => parameters);
  const points = known.length > 0 ? known : experiment.points;
  const courses = coursesOf(experiment, points);
  const isCommon = ({ texts }: Course): boolean => texts.every((text) => text === texts[0]);
  /** For each axis, the first point at each of its values. */
  const firsts = axes.map(
    (_, axis) =>
      new Map(
        [...groupBy([...points.keys()], (index) => points[index]!.at[axis]!)].map(([value, [first]]) => [
          value,
          first!,
        ]),
      ),
  );
  // An axis has no column for the flows that lack it, so it cannot list a value of theirs.
  const axisOf = ({ texts }: Course): number =>
    firsts.findIndex((first, axis) =>
      points.every(
        ({ at }, index) => texts[index] === (isAbsent(axes, at[axis]!) ? undefined : texts[first.get(at[axis]!)!]),
      ),
    );
  const byAxis = groupBy(
    courses.filter((course) => !isCommon(course)),
    axisOf,
  );
  const withAxes = axes.map(({ name, unit }, axis) => {
    const places = [...firsts[axis]!].flatMap(([value, point]) =>
      isAbsent(axes, value) ? [] : [[String(value), point] as const],
    );
    const following = (byAxis.get(axis) ?? []).filter(({ title }) => title !== name);
    const values = `${name}: ${places.map(([value]) => value).join(', ')} ${unit}`.trim();
    if (following.length === 0) return { caption: `${values}.`, tables: [] };
    return { caption: `${name}, and what follows from it:`, tables: tablesOf(withUnit(name, unit), places, following) };
  });
  const rest = byAxis.get(-1);
  const names = axes[0]?.isFlow
    ? pointLabels({ axes, points }).labels
    : points.map(({ at }) => describePoint(axes, at));
  const everyPoint = names.map((name, index) => [name, index] as const);
  return {
    common: {
      heads: ['Node', 'Values in effect'],
      rows: [...groupBy(courses.filter(isCommon), ({ node }) => node).values()].map((own) => [
        own[0]!.nodeTitle,
        own.map(({ label, texts }) => `${label}:\u00a0${texts[0]}`).join(';  '),
      ]),
    },
    differing: [
      ...withAxes,
      ...(rest
        ? [{ caption: 'What follows from several of the varied values:', tables: tablesOf('Point', everyPoint, rest) }]
        : []),
    ],
  };
}
