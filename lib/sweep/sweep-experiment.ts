import { basename } from 'node:path';
import type { Finding } from '../observe/findings';
import { hasFailed, historiesKeptAt, resultsOf, type Experiment, type ExperimentPoint } from '../report/experiment';
import { missingHistories } from '../report/history-figures';
import { withAllMetrics } from '../report/reported-metrics';
import { identicalRuns } from '../run/identical-runs';
import { withFindings } from '../run/outer-findings';
import { release } from '../run/release';
import { missingMetrics } from './asked-metrics';
import { precisionNotes } from './precision';
import type { SweepLayout } from './prepared';
import type { StoredRuns } from './run-log';
import { baselinesAt } from './sweep-baselines';
import type { SweepPlan } from './sweep-plan';
import type { CollectedRuns } from './collected-runs';

/** A sweep that has ended, or was stopped. */
export interface SweepState {
  readonly plan: SweepPlan;
  readonly prepared: SweepLayout;
  readonly collected: CollectedRuns;
  /** Undefined for a sweep without a folder. */
  readonly stored: StoredRuns | undefined;
}

type OnFindings = (findings: readonly Finding[]) => void;

function notesOf({ plan, collected: { schedule }, stored }: SweepState, points: readonly ExperimentPoint[]): string[] {
  const { precision } = plan;
  const { rounds, isPrecise, count } = schedule;
  if (rounds === undefined) return [`The sweep was stopped after ${count.done} of ${count.total} runs.`];
  const notes = [
    ...(precision ? precisionNotes(precision, points.map(resultsOf), { rounds, isPrecise }) : []),
    ...missingMetrics(plan, points.flatMap(resultsOf)),
    ...missingHistories(points, historiesKeptAt(points.length)),
  ];
  if (stored && !stored.takesRuns)
    notes.push(`The runs were made by Motewire ${stored.madeBy}; ${release()} may give other results.`);
  return notes;
}

function pointAt(
  { prepared, collected: { schedule } }: SweepState,
  index: number,
  onFindings: OnFindings,
): ExperimentPoint {
  const { at, advice, parameters } = prepared.points[index]!;
  const runs = schedule.runsAt(index);
  const same = advice ? identicalRuns(resultsOf({ at, runs }), advice) : [];
  onFindings(same);
  return { at, parameters, runs: runs.map((run) => (hasFailed(run) ? run : withFindings(run, same))) };
}

/** Two flows may each have a file of one name. */
function inputsOf({ flows, points }: SweepLayout): Record<string, string> {
  const prefixOf = (flow: number): string => (flows.length > 1 ? `${flows[flow]!.name}: ` : '');
  return Object.fromEntries(
    points.flatMap(({ flow, inputs }) =>
      Object.entries(inputs).map(([name, digest]) => [prefixOf(flow) + name, digest]),
    ),
  );
}

/** What the tables and the report are made from. `onFindings` hears those that show only in a point's runs together. */
export function experimentOf(state: SweepState, onFindings: OnFindings): Experiment {
  const { plan, prepared, stored, collected } = state;
  const { scenario, file } = plan.subjects[0]!;
  const names = prepared.flows.map(({ name }) => name);
  const [sample, ...otherFields] = [...collected.samples.values()]
    .toSorted((a, b) => a.point - b.point)
    .map(({ point, finished: { result, field } }) => ({
      at: prepared.points[point]!.at,
      seed: result.seed,
      details: { field: field! },
    }));
  const points = withAllMetrics(prepared.points.map((_, index) => pointAt(state, index, onFindings)));
  return {
    title: scenario ? file : names.length > 1 ? names.join(', ') : basename(file),
    command: plan.command,
    keepsInputs: stored !== undefined,
    release: stored?.madeBy,
    axes: prepared.axes,
    points,
    baselines: baselinesAt(plan, prepared),
    metrics: plan.metrics,
    figureWidth: plan.figureWidth,
    labels: plan.labels,
    parameters: prepared.points.find(({ parameters }) => parameters)?.parameters ?? [],
    cautions: [...prepared.cautions, ...(plan.cautions ?? [])],
    inputs: inputsOf(prepared),
    notes: notesOf(state, points),
    lacksFindings: stored?.lacksFindings,
    canvas: scenario,
    ...(sample && { sample }),
    otherFields,
  };
}
