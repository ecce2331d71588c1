import type { RunResult } from '../scenario/run-controls';
import type { Scenario } from '../scenario/scenario';
import type { RunHistory } from '../statistics/run-history';
import type { Label } from './labels';
import type { NodeSettings } from './parameters';
import type { RunDetails } from './run-details';

/** Something that is varied. */
export interface Axis {
  /** As the user wrote it, such as `sensors.count`. */
  readonly name: string;
  readonly unit: string;
  /** The title that readers see, such as `Number of sensors`, and the labels of a choice's values. */
  readonly title?: string | undefined;
  readonly labels?: Readonly<Record<string, string>> | undefined;
  /** The unit that all its values were typed in, and the size of that in `unit`. */
  readonly writtenIn?: { readonly unit: string; readonly scale: number } | undefined;
  /** Its values are the flows of a sweep that has several. It is then the first axis. */
  readonly isFlow?: boolean | undefined;
}

/** The axis that stands for the `${...}` iterations of an ini file, with labels such as `General,rate=5,mac=TMAC`. */
export const ITERATION_AXIS: Axis = { name: 'point', unit: '' };

/** A varied parameter of that name has a title. */
export const isIterationAxis = ({ name, title }: Axis): boolean => name === ITERATION_AXIS.name && title === undefined;

/** Among several flows, one that lacks a varied node has the coordinate '' on that axis, even if the others are numbers. */
export const isAbsent = (axes: readonly Axis[], value: Coordinate): boolean => value === '' && axes[0]?.isFlow === true;

export function labelOn({ labels = {} }: Axis, value: Coordinate): string {
  return Object.hasOwn(labels, value) ? labels[value]! : String(value);
}

/** A point's place on one axis: a number in the axis's unit, or else text. */
export type Coordinate = number | string;

export interface KeptRun extends RunResult {
  /** Missing if the run was stored without one, or if the experiment has too many runs to keep each one's. */
  readonly history?: RunHistory | undefined;
}

export interface FailedRun {
  readonly seed: number;
  readonly error: string;
}

export interface ExperimentPoint {
  readonly at: readonly Coordinate[];
  /** The settings in effect here, if they are not those of the experiment. */
  readonly parameters?: readonly NodeSettings[] | undefined;
  /** The runs are in order of seed. */
  readonly runs: readonly (KeptRun | FailedRun)[];
}

export interface SampledRun {
  readonly at: readonly Coordinate[];
  readonly seed: number;
  readonly details: RunDetails;
}

/** All that the tables and the report are made from, as plain data. */
export interface Experiment {
  readonly title: string;
  /** The command that repeats the experiment, if it came from the command line. */
  readonly command?: string | undefined;
  /** Its folder has all that `motewire report` needs to make it again. */
  readonly keepsInputs?: boolean | undefined;
  /** The release of Motewire that made the runs; by default this one. */
  readonly release?: string | undefined;
  readonly axes: readonly Axis[];
  readonly points: readonly ExperimentPoint[];
  /** The index of the point that each is compared with, if that is not the default of `baselinesOf`. */
  readonly baselines?: readonly (number | null)[] | undefined;
  /** The metrics of the table and the plots. If there are none, they are chosen from the results. */
  readonly metrics: readonly string[];
  /** In metres; by default that of one column. */
  readonly figureWidth?: number | undefined;
  readonly labels?: readonly Label[] | undefined;
  /** The settings at the first point. */
  readonly parameters: readonly NodeSettings[];
  /** The SHA-256 of each input file, by name. */
  readonly inputs?: Readonly<Record<string, string>>;
  /** What a reader must know, such as that runs are missing. */
  readonly notes: readonly string[];
  /** What a reader must know of how the runs were set up. These were told as warnings before the first run. */
  readonly cautions?: readonly string[];
  /** Some runs were stored by a release that looked for no findings. */
  readonly lacksFindings?: boolean | undefined;
  /** Of one that was made in the editor, whose report then names nodes and settings as the canvas and the forms do. */
  readonly canvas?: Scenario | undefined;
  /** The one run that is shown in detail. */
  readonly sample?: SampledRun | undefined;
  /** Among several flows, a run of each further one, whose field is drawn too. */
  readonly otherFields?: readonly SampledRun[] | undefined;
}

const MAX_HISTORIES = 100_000;

/** At each of so many points, the first runs whose histories stay in memory for the figures. */
export const historiesKeptAt = (points: number): number => Math.ceil(MAX_HISTORIES / points);

export const hasFailed = (run: RunResult | FailedRun): run is FailedRun => 'error' in run;

export const resultsOf = ({ runs }: ExperimentPoint): KeptRun[] => runs.flatMap((run) => (hasFailed(run) ? [] : [run]));

/** Gives a text such as `sensors.count = 50, mac.protocol = tmac`. */
export const describePoint = (axes: readonly Axis[], at: readonly Coordinate[]): string =>
  axes
    .flatMap(({ name, unit }, index) => (isAbsent(axes, at[index]!) ? [] : `${name} = ${at[index]} ${unit}`.trim()))
    .join(', ');

/** Gives a text such as `sensors.count = 50, mac.protocol = tmac, seed 3`. */
export function describeRun(axes: readonly Axis[], at: readonly Coordinate[], seed: number): string {
  return [describePoint(axes, at), `seed ${seed}`].filter(Boolean).join(', ');
}
