import { counted } from '../observe/counted';
import type { Finding } from '../observe/findings';
import { describePoint, resultsOf, type Experiment } from './experiment';
import type { Sheet } from './sheet';

const MAX_POINTS_NAMED = 6;

type Runs = Pick<Experiment, 'axes' | 'points'>;

/** The findings of one code at one node, over all the runs of an experiment. */
export interface FindingGroup extends Pick<Finding, 'code' | 'node'> {
  /** What the first of those runs says. */
  readonly messages: readonly string[];
  /** Whether another run says something else, as it does when a message holds the run's own figures. */
  differs: boolean;
  runs: number;
  /** How many of the runs have it, by the index of their point. */
  readonly runsAt: Map<number, number>;
}

export const groupKeyOf = ({ code, node }: Pick<Finding, 'code' | 'node'>): string => `${code} ${node}`;

export function groupFindings({ points }: Runs): FindingGroup[] {
  const groups = new Map<string, FindingGroup>();
  points.forEach((point, index) => {
    for (const { findings } of resultsOf(point))
      for (const key of new Set(findings.map(groupKeyOf))) {
        const own = findings.filter((finding) => groupKeyOf(finding) === key);
        const messages = own.map(({ message }) => message);
        const { code, node } = own[0]!;
        const group = groups.get(key) ?? { code, node, messages, differs: false, runs: 0, runsAt: new Map() };
        groups.set(key, group);
        group.differs ||= messages.some((message) => !group.messages.includes(message));
        group.runs++;
        group.runsAt.set(index, (group.runsAt.get(index) ?? 0) + 1);
      }
  });
  return [...groups.values()];
}

const runsOf = ({ points }: Runs): number => points.reduce((sum, point) => sum + resultsOf(point).length, 0);

/** Gives a text such as `13 of 40 runs, at sensors.count = 50 (3 of 10); sensors.count = 100 (10 of 10)`. */
export function extentOf({ runs, runsAt }: FindingGroup, experiment: Runs): string {
  const { axes, points } = experiment;
  const total = runsOf(experiment);
  const share = `${runs} of ${counted(total, 'run')}`;
  if (points.length === 1) return share;
  if (runs === total) return `${share}, at every point`;
  const named = [...runsAt].slice(0, MAX_POINTS_NAMED).map(([index, count]) => {
    const point = points[index]!;
    return `${describePoint(axes, point.at)} (${count} of ${resultsOf(point).length})`;
  });
  const rest = runsAt.size - named.length;
  return `${share}, at ${named.join('; ')}${rest > 0 ? `; and ${counted(rest, 'more point')}` : ''}`;
}

/** The line that a terminal or a log shows. */
export const findingLine = ({ code, node, message }: Finding): string => `${node}: ${message} [${code}]`;

/** A line for each group of which the first run's findings are not the whole story. */
export function extentLines(experiment: Runs): string[] {
  const total = runsOf(experiment);
  return groupFindings(experiment)
    .filter(({ differs, runs }) => differs || runs < total)
    .map((group) => `${group.node}: ${group.code} was found in ${extentOf(group, experiment)}`);
}

/** A row for each finding of each run. */
export function findingsSheet({ axes, points }: Runs): Sheet {
  return {
    heads: [...axes.map(({ name }) => name), 'seed', 'code', 'node', 'message'],
    rows: points.flatMap((point) =>
      resultsOf(point).flatMap(({ seed, findings }) =>
        findings.map(({ code, node, message }) => [...point.at, seed, code, node, message]),
      ),
    ),
  };
}
