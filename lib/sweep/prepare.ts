import { join, relative } from 'node:path';
import { fileNodes } from '../formats/flow/file-nodes';
import { InputError, messageOf } from '../kernel/errors';
import type { Finding } from '../observe/findings';
import { idleOverrides, type Override } from '../scenario/overrides';
import { isBlank, readValues } from '../scenario/read-params';
import { DEFAULT_DURATION, simElement } from '../scenario/settings';
import { repeatAdvice } from '../run/identical-runs';
import { kindOf } from '../run/kinds';
import type { Loaded } from '../run/kinds/kind';
import { effectiveParameters, ParameterLister } from '../report/parameters';
import { runScenario } from '../run/run';
import { inputsFrom, InputCollector } from './input-files';
import {
  adjusted,
  isProgram,
  loadAt,
  overridesAt,
  withScratch,
  type OrdinaryNodeHost,
  type RunEnvironment,
} from './execute';
import { AxisReader } from './axes';
import { checkSize } from './grid';
import { digestOf, sha256, type Point } from './job';
import type { PreparedPoint, PreparedSweep, PrepareRequest } from './prepared';
import { canonicalForm } from './scenario-digest';

const QUIET = { print(): void {}, printError(): void {} };

/** The settings that name files. Only a build shows which of them are read, and from where. */
function fileSettings({ scenario, catalogue }: Loaded): unknown[] {
  return effectiveParameters(scenario, catalogue).flatMap(({ readings }) =>
    readings
      .filter(({ name, param, value }) => param.kind === 'text' && (param.file || name === 'package') && value !== '')
      .map(({ value }) => value),
  );
}

class SweepPreparer {
  private readonly collector: InputCollector;
  private readonly lister = new ParameterLister();
  private readonly warnings = new Set<string>();
  private readonly axes = new AxisReader();
  /** The fixed settings that have an effect at some point. */
  private readonly usedSettings = new Set<Override>();
  private readonly filesByBuild = new Map<string, string[]>();
  private readonly digests = new Map<string, string>();
  private first: { original: Loaded; loaded: Loaded } | undefined;
  private firstFault: unknown;

  constructor(
    private readonly request: PrepareRequest,
    private readonly scratch: string,
    private readonly nodeHost: OrdinaryNodeHost,
  ) {
    this.collector = new InputCollector(request.subject.cwd, request.subject.file, request.allow ?? []);
  }

  async prepare(): Promise<PreparedSweep> {
    const { subject, grid } = this.request;
    const parameterStudy =
      !subject.scenario && kindOf(subject.file).hasSections
        ? (await this.load({ values: [] })).parameterStudy
        : undefined;
    const labels = parameterStudy && parameterStudy.labels.length > 1 ? parameterStudy.labels : [];
    checkSize(grid.length * labels.length);
    const all =
      labels.length > 0
        ? labels.flatMap((label, index) => grid.map((point) => ({ ...point, own: { index, label } })))
        : grid;
    const points: PreparedPoint[] = [];
    for (const point of all) points.push(await this.visit(point));
    if (!this.first) throw this.firstFault;
    const { original, loaded } = this.first;
    if (loaded.flow && !this.request.isRemote) await this.nodeHost.verify(loaded.flow);
    this.advise(loaded);
    const { args, set, until, config } = subject;
    return {
      digest: digestOf([this.isFlow ? canonicalForm(original) : null, args, set, until, config]),
      axes: [
        ...(labels.length > 0 ? [{ name: 'point', unit: '' }] : []),
        ...grid[0]!.values.map(([name]) => this.axes.axisOf(name)),
      ],
      points,
      files: [
        ...Object.keys(this.collector.files),
        ...(loaded.flow ? fileNodes(loaded.flow.saved, 'file in').map(({ path }) => path) : []),
      ],
      seed: this.request.seed ?? readValues(simElement, loaded.scenario.settings.params).seed,
      repeat: parameterStudy && parameterStudy.repeat > 1 ? parameterStudy.repeat : undefined,
      cautions: this.lacksDuration(loaded) ? [`No duration is set, so each run lasted ${DEFAULT_DURATION} s.`] : [],
      warnings: [...this.warnings],
      findings: this.idleSettings(),
    };
  }

  private get isFlow(): boolean {
    const { scenario, file } = this.request.subject;
    return scenario !== undefined || kindOf(file).extension === '.json';
  }

  private load(point: Point): Promise<Loaded> {
    const outputs = join(this.scratch, digestOf(point));
    // The runs give the same warnings again.
    const place: RunEnvironment = { fileSource: this.collector, outputs, nodeHost: this.nodeHost, warn() {} };
    return loadAt(this.request.subject, point, place, { ...QUIET, seed: this.request.seed });
  }

  private async visit(point: Point): Promise<PreparedPoint> {
    const { collector } = this;
    const { subject, inputs = [] } = this.request;
    collector.used.clear();
    for (const file of [...(subject.scenario ? [] : [subject.file]), ...inputs]) collector.read(file);
    const [main] = collector.used;
    // A script may fail at one point and work at the others. Its runs will say so.
    const original = await this.load(point).catch((error: unknown) => {
      if (!isProgram(subject)) throw error;
      this.firstFault ??= error;
    });
    let loaded: Loaded | undefined;
    try {
      loaded = original ? adjusted(subject, point, original) : undefined;
      if (original && loaded) this.first ??= { original, loaded };
      if (loaded) this.noteUsedSettings(loaded);
      if (loaded) await this.findFiles(loaded);
    } finally {
      original?.close?.();
    }
    const used = [...collector.used];
    // A flow is judged by what it means, not by its bytes.
    const judged = used.filter((path) => !(this.isFlow && !subject.scenario && path === main));
    for (const path of judged) if (!this.digests.has(path)) this.digests.set(path, sha256(collector.files[path]!));
    const parameters = loaded && this.lister.list(loaded.scenario, loaded.catalogue);
    return {
      point,
      parameters,
      at: [
        ...(point.own ? [point.own.label] : []),
        ...point.values.map((pair) => this.axes.coordinateOf(subject, pair, loaded, parameters)),
      ],
      advice: loaded && repeatAdvice(loaded.scenario, loaded.catalogue, isProgram(subject)),
      inputFiles: {
        files: Object.fromEntries(used.map((path) => [path, collector.files[path]!])),
        seen: collector.seen,
      },
      inputs: Object.fromEntries(judged.map((path) => [relative(subject.folders[0]!, path), this.digests.get(path)!])),
    };
  }

  private noteUsedSettings({ scenario, catalogue }: Loaded): void {
    const { set } = this.request.subject;
    const idle = idleOverrides(scenario, set, catalogue);
    for (const each of set) if (!idle.includes(each)) this.usedSettings.add(each);
  }

  private async findFiles(loaded: Loaded): Promise<void> {
    const { collector } = this;
    const settings = fileSettings(loaded);
    if (settings.length === 0) return;
    const key = JSON.stringify(settings);
    const known = this.filesByBuild.get(key);
    if (known) return known.forEach((path) => collector.used.add(path));
    const inputs = inputsFrom(collector, this.request.subject.folders, this.scratch);
    try {
      await runScenario(loaded.scenario, { catalogue: loaded.catalogue, until: 0, inputs, onWarning() {} });
      this.filesByBuild.set(key, [...collector.used]);
    } catch (error) {
      if (collector.hasMissed) throw error;
    }
  }

  private idleSettings(): Finding[] {
    const { subject, grid } = this.request;
    const idle = [
      ...overridesAt(subject, { values: grid[0]!.values.filter(([name]) => !this.axes.inUse.has(name)) }),
      ...subject.set.filter((each) => !this.usedSettings.has(each)),
    ];
    const titleOf = (name: string): string => (subject.scenario && this.axes.axisOf(name).title) ?? name;
    return idle.map(({ element, param }) => ({
      code: 'ignored-setting',
      node: element,
      message: `${titleOf(`${element}.${param}`)} changes nothing: the node's other settings leave it unused`,
    }));
  }

  private lacksDuration({ scenario }: Loaded): boolean {
    return !isProgram(this.request.subject) && isBlank(scenario.settings.params['duration']);
  }

  private advise(loaded: Loaded): void {
    const { flow } = loaded;
    const remedy = this.request.subject.scenario ? "set the simulation's Duration" : 'change that with --until';
    if (this.lacksDuration(loaded))
      this.warnings.add(`no duration is set, so each run lasts ${DEFAULT_DURATION} s; ${remedy}`);
    const acting = (flow ? this.nodeHost.acting(flow) : []).map(({ id, name, type }) => `${name || id} (${type})`);
    if (acting.length > 0)
      this.warnings.add(`these nodes will act for real in every run, several at a time: ${acting.join(', ')}`);
  }
}

/** Checks every point, and gathers the files that its runs will read. */
export async function prepare(request: PrepareRequest, nodeHost: OrdinaryNodeHost): Promise<PreparedSweep> {
  const { file, scenario } = request.subject;
  try {
    return await withScratch((scratch) => new SweepPreparer(request, scratch, nodeHost).prepare());
  } catch (error) {
    if (!(error instanceof InputError) || scenario || messageOf(error).includes(file)) throw error;
    throw new InputError(`${file}: ${error.message}`);
  }
}
