// The metrics that scripts keep. They are in no catalogue, so each result says which it has.
import { capitalised } from '../observe/counted';
import type { MetricFacts } from './element';
import type { RunResult } from './run-controls';

export const SCRIPT_PREFIX = 'script.';

/** The names under which a script records, without the prefix. */
export interface ScriptNames {
  readonly counters: readonly string[];
  readonly measures: readonly { readonly name: string; readonly unit: string }[];
}

/** The names that can be read off a script's code. */
export interface NamesInCode extends ScriptNames {
  /** False if it may make up others as it runs. */
  readonly isComplete: boolean;
}

/** Of code that is not read, such as a package's. */
export const UNKNOWN_NAMES: NamesInCode = { counters: [], measures: [], isComplete: false };

/** What a result says of one script. */
export interface ScriptRecord extends ScriptNames {
  readonly node: string;
  /** A digest, by which the same code is known in another run or flow. */
  readonly code: string;
}

export type Figure = 'sum' | 'mean' | 'min' | 'max';

export interface ScriptMetric extends MetricFacts {
  /** The name of the counter or the measure. */
  readonly source: string;
  /** A counter has a sum, and a measure the other three. */
  readonly figure: Figure;
  /** The scripts that record it. */
  readonly nodes: readonly string[];
}

const FIGURES: Readonly<Record<Figure, { readonly ending: string; readonly help: string }>> = {
  sum: { ending: '', help: 'The total of the counter' },
  mean: { ending: '', help: 'The mean of the measure' },
  min: { ending: '.min', help: 'The least value of the measure' },
  max: { ending: '.max', help: 'The greatest value of the measure' },
};

export const MEASURE_FIGURES = ['mean', 'min', 'max'] as const;

export const isScriptMetric = (name: string): boolean => name.startsWith(SCRIPT_PREFIX);

export const scriptMetricName = (source: string, figure: Figure): string =>
  SCRIPT_PREFIX + source + FIGURES[figure].ending;

/** Whether it is the one figure of a counter or a measure that is shown unless more are asked for. */
export const isMainFigure = ({ figure }: ScriptMetric): boolean => figure === 'sum' || figure === 'mean';

/** `script.clusterSize.max` becomes `Cluster size, greatest`. */
export function scriptMetricLabel(name: string): string {
  const words = name
    .slice(SCRIPT_PREFIX.length)
    .replace(/(?<=.)\.(min|max)$/, (_, end: string) => (end === 'min' ? ', least' : ', greatest'))
    .replace(/(?<=[a-z]{2}|[a-z][A-Z][a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return words === '' ? name : words.replace(/^[a-z](?![A-Z])/, capitalised);
}

/** The metrics of some scripts. They go by name, so that their order owes nothing to which run or mote came first. */
export function metricsOfScripts(scripts: Iterable<ScriptNames & { readonly node: string }>): ScriptMetric[] {
  const found = new Map<string, { source: string; figure: Figure; unit: string; nodes: Set<string> }>();
  function note(node: string, source: string, figure: Figure, unit: string): void {
    const name = scriptMetricName(source, figure);
    if (!found.has(name)) found.set(name, { source, figure, unit, nodes: new Set() });
    found.get(name)!.nodes.add(node);
    found.get(name)!.unit ||= unit;
  }
  for (const { node, counters, measures } of scripts) {
    for (const name of counters) note(node, name, 'sum', '');
    for (const { name, unit } of measures) for (const figure of MEASURE_FIGURES) note(node, name, figure, unit);
  }
  return [...found]
    .toSorted(([, a], [, b]) => Number(a.source > b.source) - Number(a.source < b.source))
    .map(([name, { source, figure, unit, nodes: all }]) => {
      const nodes = [...all].toSorted();
      const help = `${FIGURES[figure].help} ${JSON.stringify(source)}, over the motes of ${nodes.join(' and ')}.`;
      return { name, unit, help, perMote: true, source, figure, nodes };
    });
}

type Recorded = Pick<RunResult, 'scripts'>;

export const scriptMetricsOf = (runs: readonly Recorded[]): ScriptMetric[] =>
  metricsOfScripts(runs.flatMap(({ scripts }) => scripts ?? []));

/**
 * Gives a function that adds to one of these runs the script metrics which only the others have. A counter that a
 * script never touched is 0 wherever the same code ran. A measure has no value there, and nor has a counter of other code.
 */
export function scriptMetricFiller(runs: readonly Recorded[]): <Run extends RunResult>(run: Run) => Run {
  const blanks = Object.fromEntries(scriptMetricsOf(runs).map(({ name }) => [name, null]));
  if (Object.keys(blanks).length === 0) return (run) => run;
  const zeros = new Map<string, Record<string, number>>();
  for (const { code, counters } of runs.flatMap(({ scripts }) => scripts ?? [])) {
    if (!zeros.has(code)) zeros.set(code, {});
    for (const name of counters) zeros.get(code)![scriptMetricName(name, 'sum')] = 0;
  }
  return (run) => {
    const missing: Record<string, number | null> = { ...blanks };
    for (const { code } of run.scripts ?? []) Object.assign(missing, zeros.get(code));
    // The run's own metrics keep their places and their values.
    return { ...run, metrics: { ...run.metrics, ...missing, ...run.metrics } };
  };
}

/** The same runs, each with every script metric that any of them has. */
export const withScriptMetrics = <Run extends RunResult>(runs: readonly Run[]): Run[] =>
  runs.map(scriptMetricFiller(runs));

/** Why a script metric is unknown, with those that there are. */
export function noScriptMetric(name: string, known: readonly MetricFacts[]): string {
  const others =
    known.length > 0
      ? `the scripts have ${known.map((each) => each.name).join(', ')}`
      : 'no script calls mote.count or mote.measure';
  return `there is no metric ${JSON.stringify(name)}; ${others}`;
}

/** A sentence for each of these metrics of scripts that none of the runs has. */
export function whyMissingIn(runs: readonly Recorded[], names: readonly string[]): string[] {
  if (runs.length === 0 || !names.some(isScriptMetric)) return [];
  const known = scriptMetricsOf(runs).map(({ name }) => name);
  const others = known.length > 0 ? `; they have ${known.join(', ')}` : ', or any other metric of a script';
  return names
    .filter((name) => isScriptMetric(name) && !known.includes(name))
    .map((name) => `None of the runs has ${JSON.stringify(name)}${others}.`);
}

/**
 * Parts a list of metrics at commas and spaces. The name of a script's metric may hold spaces, and in double quotes
 * commas too.
 */
export function splitMetricNames(list: string, isBuiltIn: (name: string) => boolean): string[] {
  return [...list.matchAll(/\s*"([^"]+)"\s*(?=,|$)|[^,]+/g)].flatMap(([item, literal]) => {
    if (literal !== undefined) return [literal];
    const names: string[] = [];
    for (const [spaced, word = ''] of item.trimEnd().matchAll(/\s*(\S+)/g)) {
      const goesOn = isScriptMetric(names.at(-1) ?? '') && !isScriptMetric(word) && !isBuiltIn(word);
      names.push(goesOn ? names.pop() + spaced : word);
    }
    return names;
  });
}
