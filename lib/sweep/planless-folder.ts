import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../kernel/errors';
import { groupBy } from '../kernel/group-by';
import { baselinesOf } from '../report/baselines';
import { ITERATION_AXIS, type Axis, type Coordinate, type Experiment } from '../report/experiment';
import { withAllMetrics } from '../report/reported-metrics';
import { parseQuantity, QUANTITIES, QUANTITY_NAMES, unitIn } from '../scenario/units';
import { readRunLog, StoredRuns } from './run-log';
import { PLAN_FILE, RUN_LOG } from './sweep-folder';
import type { Presentation } from './stored-results';

/** The values in a point's key, by name. The label of an ini file's point has a comma before any equals sign. */
function valuesIn(key: string, path: string): Map<string, string> {
  try {
    const texts: unknown[] = JSON.parse(key);
    return new Map(
      texts.map(String).map((text) => {
        const [, name = ITERATION_AXIS.name, value = text] = /^([^,=]+)=(.*)$/s.exec(text) ?? [];
        return [name, value];
      }),
    );
  } catch {
    throw new InputError(`${path}: the point ${key} is damaged`);
  }
}

/** The log has neither the order of the axes nor their units, but the heads of an earlier summary.csv do. */
function earlierAxes(folder: string): Axis[] {
  const path = join(folder, 'summary.csv');
  const [line = ''] = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  return line.split(',').map((head) => {
    const [, name = head, unit = ''] = /^(.*) \[(.*)]$/.exec(head) ?? [];
    return { name, unit };
  });
}

/** Numbers, if all its values are of one quantity, and otherwise the values as they were typed. */
function axisOf(name: string, texts: readonly string[], known: Axis | undefined): { axis: Axis; values: Coordinate[] } {
  const given = texts.filter((text) => text !== '');
  const hasUnit = Boolean(known?.unit) || given.some((text) => unitIn(text) !== '');
  const quantity = (hasUnit ? QUANTITY_NAMES : (['number'] as const)).find(
    (each) =>
      (!known?.unit || QUANTITIES[each].unit === known.unit) &&
      given.every((text) => Number.isFinite(parseQuantity(each, text))),
  );
  if (name === 'flow' || !quantity) return { axis: { name, unit: '', isFlow: name === 'flow' }, values: [...texts] };
  return {
    axis: { name, unit: QUANTITIES[quantity].unit },
    values: texts.map((text) => text && parseQuantity(quantity, text)),
  };
}

/** What the runs alone give, in a folder that has no plan: all their points and seeds, and no parameters. */
export async function planlessExperiment(
  folder: string,
  { metrics = [], figureWidth, baseline, labels }: Presentation,
): Promise<Experiment> {
  const path = join(folder, RUN_LOG);
  const log = await readRunLog(path, () => true);
  const stored = new StoredRuns(log);
  const byPoint = groupBy(
    log.entries.filter((entry) => 'result' in entry),
    ({ point }) => point,
  );
  if (byPoint.size === 0) throw new InputError(`${path}: no run of the sweep has finished`);
  const typed = [...byPoint.keys()].map((key) => valuesIn(key, path));
  const descriptions = log.entries.filter((entry) => 'inputs' in entry);
  // A flow that began by itself has no tag in its keys.
  if (typed.some((values) => values.has('flow')))
    for (const values of typed) values.set('flow', values.get('flow') ?? descriptions[0]?.flow?.name ?? 'first');
  const known = earlierAxes(folder);
  const rank = (name: string): number => (name === 'flow' ? -2 : known.findIndex((axis) => axis.name === name));
  const columns = [...new Set(typed.flatMap((values) => [...values.keys()]))]
    .toSorted((a, b) => rank(a) - rank(b))
    .map((name) =>
      axisOf(
        name,
        typed.map((values) => values.get(name) ?? ''),
        known[rank(name)],
      ),
    );
  const axes = columns.map(({ axis }) => axis);
  const points = [...byPoint].map(([key, entries], index) => ({
    at: columns.map(({ values }) => values[index]!),
    typed: [...typed[index]!],
    runs: [...new Set(entries.map(({ result }) => result.seed))]
      .toSorted((a, b) => a - b)
      .map((seed) => stored.find(key, seed)!.result),
  }));
  const samples = [...byPoint.values()].flatMap((entries, index) =>
    entries.flatMap(({ field, result: { seed } }) =>
      field ? [{ at: points[index]!.at, seed, details: { field } }] : [],
    ),
  );
  return {
    title: basename(resolve(folder)),
    release: stored.madeBy,
    axes,
    points: withAllMetrics(points),
    baselines: baselinesOf({ axes, points }, baseline),
    metrics,
    figureWidth,
    labels,
    parameters: [],
    inputs: Object.fromEntries(descriptions.flatMap(({ inputs }) => Object.entries(inputs))),
    notes: [
      `This folder, made by Motewire ${stored.madeBy}, has no ${PLAN_FILE}. So the report lacks the flows' parameters, the command and any runs that failed, and it shows every point and seed that was ever run here. The sweep's own command adds what is missing.`,
      ...(points.some(({ runs }) => runs.some(({ history }) => history))
        ? []
        : ['Its runs have no histories, so there are no figures against time.']),
    ],
    lacksFindings: stored.lacksFindings,
    sample: samples[0],
  };
}
