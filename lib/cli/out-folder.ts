import { existsSync, readdirSync, rmdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Loaded } from '../run/kinds/kind';
import { canvasOf } from '../run/kinds/load-flow';
import { readMetricNames } from '../report/reported-metrics';
import { ParameterLister, type NodeSettings } from '../report/parameters';
import { recordRunDetails, type RunDetails } from '../report/run-details';
import { historiesKeptAt, ITERATION_AXIS, type Experiment } from '../report/experiment';
import { isReportFile, PLOTS } from '../report/file-names';
import { parseLabel } from '../report/labels';
import { writeReport } from '../report/write';
import { RUN_LOG } from '../sweep/sweep-folder';
import { flagOwner, type FileRegister } from '../formats/disk/file-register';
import { makeFolder } from '../formats/disk/output-file';
import { isOmnetResult, OmnetFolder } from '../formats/omnet/files';
import { ElementError, InputError } from '../kernel/errors';
import { sweepElement } from '../models/bridge/control/sweep-element';
import { option, readFlag } from './prepare';
import type { RunResult } from '../scenario/run-controls';
import { isScriptMetric, whyMissingIn } from '../scenario/script-metrics';
import { ScriptRecorder } from '../scenario/script-recorder';
import type { Simulation } from '../scenario/simulation';
import type { RunHistory } from '../statistics/run-history';
import { BriefHistory } from '../view/brief-history';

/** The command being run, as a shell would take it. A Redis address may hold a password, so it is left out. */
export function commandLine(): string {
  const words = process.argv
    .slice(2)
    .filter((word, index, all) => !word.startsWith('--redis') && all[index - 1] !== '--redis');
  const quote = (word: string): string => (/^[\w.,:=/%+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
  return ['motewire', ...words.map(quote)].join(' ');
}

/** `label` names the parameter point, if the file has such. */
export interface PointRuns {
  readonly label: string | undefined;
  readonly runs: readonly RunResult[];
}

/** The folder of `run --out`. The map, the motes and the time series are those of the first run. */
export class OutFolder {
  private readonly metrics: readonly string[];
  private readonly figureWidth: number | undefined;
  private readonly labels: Experiment['labels'];
  private readonly omnet: OmnetFolder;
  private isNew = false;
  private readonly lister = new ParameterLister();
  /** By the label of their point. */
  private readonly parameters = new Map<string | undefined, readonly NodeSettings[]>();
  private readonly histories = new Map<string | undefined, RunHistory[]>();
  private history: BriefHistory | undefined;
  private watched: Pick<Simulation, 'scenario' | 'catalogue'> | undefined;
  private finishDetails: (() => RunDetails) | undefined;
  private sample: Experiment['sample'];

  constructor(
    readonly path: string,
    flags: { readonly metric?: readonly string[]; readonly figureWidth?: string; readonly label?: readonly string[] },
    register: FileRegister,
  ) {
    this.metrics = option('--metric', () => readMetricNames(flags.metric ?? []));
    this.labels = option('--label', () => flags.label?.map(parseLabel));
    this.figureWidth = readFlag('--figure-width', sweepElement.params.figureWidth, flags.figureWidth);
    if (existsSync(join(path, RUN_LOG))) throw new InputError(`--out: ${path} holds a sweep; choose another folder`);
    register.addFolder(path, flagOwner('--out'), {
      has: (name) => isReportFile(name, true) || isOmnetResult(name),
      subfolders: [PLOTS],
    });
    this.omnet = new OmnetFolder(path);
  }

  /** Call before the first build, since a recording or a capture may go into the folder too. */
  make(): void {
    this.isNew = !existsSync(this.path);
    makeFolder(this.path);
  }

  /** Call before each run's first event. */
  watch(simulation: Simulation, { flow }: Loaded): void {
    const recorder = simulation.shared(ScriptRecorder);
    const [fault] = this.metrics.filter(isScriptMetric).flatMap((name) => recorder.whyNever(name) ?? []);
    if (fault !== undefined) throw new ElementError(flagOwner('--metric'), fault);
    this.omnet.watch(simulation);
    this.watched = { scenario: simulation.scenario, catalogue: simulation.catalogue };
    this.history = simulation.shared(BriefHistory);
    if (this.sample) return;
    this.finishDetails = recordRunDetails(simulation, canvasOf(flow));
  }

  /** Call after each run. */
  endRun(seed: number, label: string | undefined): void {
    const { watched, parameters } = this;
    if (watched && !parameters.has(label)) parameters.set(label, this.lister.list(watched.scenario, watched.catalogue));
    if (this.finishDetails) this.sample = { at: [label ?? ''], seed, details: this.finishDetails() };
    const histories = this.histories.get(label) ?? [];
    this.histories.set(label, histories);
    // The points come one after the other, so their number is not known here.
    if (this.history && histories.length < historiesKeptAt(this.histories.size)) histories.push(this.history.finish());
    this.finishDetails = this.history = undefined;
  }

  abandon(): void {
    this.omnet.abandon();
    if (this.isNew && existsSync(this.path) && readdirSync(this.path).length === 0) rmdirSync(this.path);
  }

  async write(file: string, points: readonly PointRuns[], isCutShort: boolean): Promise<void> {
    this.omnet.commit();
    const hasPoints = points.length > 1;
    const { warnings } = await writeReport(this.path, {
      title: basename(file),
      command: commandLine(),
      axes: hasPoints ? [ITERATION_AXIS] : [],
      points: points.map(({ label, runs }) => ({
        at: hasPoints ? [label!] : [],
        runs: runs.map((run, index) => ({ ...run, history: this.histories.get(label)?.[index] })),
        parameters: this.parameters.get(label),
      })),
      metrics: this.metrics,
      figureWidth: this.figureWidth,
      labels: this.labels,
      parameters: this.parameters.get(points[0]?.label) ?? [],
      notes: isCutShort ? ['The last run was interrupted before its end.'] : [],
      sample: this.sample,
    });
    const missing = whyMissingIn(
      points.flatMap(({ runs }) => runs),
      this.metrics,
    );
    for (const text of [...missing, ...warnings]) console.error(`warning: ${text}`);
  }
}
