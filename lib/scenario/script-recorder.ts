import { Tally } from '../observe/statistics';
import { quoted } from './read-params';
import type { RunResult } from './run-controls';
import {
  MEASURE_FIGURES,
  metricsOfScripts,
  noScriptMetric,
  scriptMetricName,
  type Figure,
  type NamesInCode,
  type ScriptMetric,
  type ScriptRecord,
} from './script-metrics';

/** The values of a counter or a measure, over the whole run and since its warm-up. */
export class WarmUpTally {
  readonly whole = new Tally();
  private later: Tally | undefined = undefined;

  add(value: number, isWarmingUp: boolean): void {
    if (!isWarmingUp) this.later ??= this.whole.count === 0 ? this.whole : this.whole.fromNowOn();
    this.whole.add(value);
  }

  figure(figure: Figure, span: Span): number | null {
    return ((span === 'whole' ? this.whole : this.later) ?? NOTHING)[figure];
  }
}

/** Results leave the warm-up out, and probes do not. */
export type Span = 'whole' | 'measured';

const NOTHING = new Tally();

/** One counter or measure. All the scripts that use its name share it. */
export interface Statistic {
  readonly kind: 'counter' | 'measure';
  readonly name: string;
  unit: string;
  readonly ofAll: WarmUpTally;
  readonly byMote: Map<number, WarmUpTally>;
}

/** One script, as the recorder knows it. */
export interface RecordingScript extends Pick<ScriptRecord, 'node' | 'code'> {
  readonly inCode: NamesInCode;
  /** The addresses of its motes. */
  readonly motes: ReadonlySet<number>;
  /** What it has recorded to so far. */
  readonly used: ReadonlyMap<string, Statistic>;
}

const metricNamesOf = (kind: Statistic['kind'], name: string): string[] =>
  (kind === 'counter' ? (['sum'] as const) : MEASURE_FIGURES).map((figure) => scriptMetricName(name, figure));

/** The counters and measures of all the scripts of a simulation. */
export class ScriptRecorder {
  readonly scripts: RecordingScript[] = [];

  /** By the name of each of their metrics. */
  private readonly statistics = new Map<string, Statistic>();

  /** Throws if one of its metrics would have the name of another's. */
  statistic(kind: Statistic['kind'], name: string): Statistic {
    const rival = this.rivalOf(kind, name);
    if (rival)
      throw new Error(`the ${kind} ${quoted(name)} clashes with the ${rival.kind} ${quoted(rival.name)}; rename one`);
    const names = metricNamesOf(kind, name);
    const known = this.statistics.get(names[0]!);
    const statistic = known ?? { kind, name, unit: '', ofAll: new WarmUpTally(), byMote: new Map() };
    for (const each of names) this.statistics.set(each, statistic);
    return statistic;
  }

  /** Those that have been recorded to, and those that the code names. */
  metrics(): ScriptMetric[] {
    return metricsOfScripts(this.scripts.map((script) => this.recordOf(script)));
  }

  /** Why there can be no such metric, if the code of the scripts shows that. */
  whyNever(name: string): string | undefined {
    const known = this.metrics();
    const mayBe = known.some((each) => each.name === name) || this.scripts.some(({ inCode }) => !inCode.isComplete);
    return mayBe ? undefined : noScriptMetric(name, known);
  }

  /** Gives what reads a metric, for all motes or for one. A mote that runs none of its scripts has no value. */
  reader({ name, source, figure }: ScriptMetric, span: Span): (mote?: number) => number | null {
    const recorders = this.scripts.filter((script) => this.recordOf(script).counters.includes(source));
    return (mote) => {
      const statistic = this.statistics.get(name);
      const tally = mote === undefined ? statistic?.ofAll : statistic?.byMote.get(mote);
      if (tally) return tally.figure(figure, span);
      return figure === 'sum' && (mote === undefined || recorders.some(({ motes }) => motes.has(mote))) ? 0 : null;
    };
  }

  /** Undefined if no mote runs a script. */
  result(): Pick<RunResult, 'metrics' | 'scripts'> | undefined {
    const scripts = this.scripts.filter(({ motes }) => motes.size > 0).map((script) => this.recordOf(script));
    if (scripts.length === 0) return undefined;
    const values = metricsOfScripts(scripts).map((metric) => [metric.name, this.reader(metric, 'measured')()] as const);
    return { metrics: Object.fromEntries(values), scripts };
  }

  private rivalOf(kind: Statistic['kind'], name: string): Statistic | undefined {
    return metricNamesOf(kind, name)
      .map((each) => this.statistics.get(each))
      .find((other) => other && (other.kind !== kind || other.name !== name));
  }

  private recordOf({ node, code, inCode, used }: RecordingScript): ScriptRecord {
    const namesOf = (kind: Statistic['kind'], written: readonly string[]): string[] => {
      const recorded = [...used.values()].filter((each) => each.kind === kind).map(({ name }) => name);
      return [...new Set([...recorded, ...written.filter((name) => !this.rivalOf(kind, name))])].toSorted();
    };
    const units = new Map(inCode.measures.map(({ name, unit }) => [name, unit]));
    const unitOf = (name: string): string =>
      this.statistics.get(scriptMetricName(name, 'mean'))?.unit ?? units.get(name)!;
    const measures = namesOf('measure', [...units.keys()]).map((name) => ({ name, unit: unitOf(name) }));
    return { node, code, counters: namesOf('counter', inCode.counters), measures };
  }
}
