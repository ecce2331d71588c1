import { dirname, join, relative } from 'node:path';
import { FileRegister } from '../formats/disk/file-register';
import { pathBelow } from '../formats/disk/paths';
import { fileNodes } from '../formats/flow/file-nodes';
import { diskInputs } from '../formats/inputs';
import { namesOfScript } from '../models/script/source';
import { nameOf } from '../formats/flow/saved-nodes';
import type { Finding } from '../observe/findings';
import { idleOverrides, type Override } from '../scenario/overrides';
import { isBlank, readValues } from '../scenario/read-params';
import type { NamesInCode } from '../scenario/script-metrics';
import { DEFAULT_DURATION, simElement } from '../scenario/settings';
import { repeatAdvice } from '../run/identical-runs';
import { kindOf } from '../run/kinds';
import type { Loaded } from '../run/kinds/kind';
import { effectiveParameters, type ParameterLister } from '../report/parameters';
import { packageRoot } from '../run/release';
import { runScenario } from '../run/run';
import { inputsFrom, InputCollector } from './input-files';
import {
  adjusted,
  isArgument,
  isProgram,
  loadAt,
  overridesAt,
  type OrdinaryNodeHost,
  type RunEnvironment,
} from './execute';
import type { AxisReader } from './axes';
import { isFlowFile, type NamedFlow } from './flow-list';
import { checkSize, gridOf } from './grid';
import { digestOf, sha256, type Point, type SweepTarget } from './job';
import type { PreparedFlow, PreparedPoint, PreparedSweep, PrepareRequest } from './prepared';
import { canonicalForm, surroundingsOf } from './scenario-digest';

const QUIET = { print(): void {}, printError(): void {} };

/** The settings that name files. Only a build shows which of them are read, and from where. */
function fileSettings({ scenario, catalogue }: Loaded): unknown[] {
  return effectiveParameters(scenario, catalogue).flatMap(({ readings }) =>
    readings
      .filter(({ name, param, value }) => param.kind === 'text' && (param.file || name === 'package') && value !== '')
      .map(({ value }) => value),
  );
}

/** What the flows of one sweep are prepared with. */
export interface Tools {
  readonly request: PrepareRequest;
  readonly scratch: string;
  readonly nodeHost: OrdinaryNodeHost;
  readonly axes: AxisReader;
  readonly lister: ParameterLister;
}

/** Its coordinates are those of its own varied values. */
type FlowPoint = Omit<PreparedPoint, 'flow' | 'findings'>;

export interface FlowFacts
  extends PreparedFlow, Pick<PreparedSweep, 'files' | 'seed' | 'repeat' | 'cautions' | 'warnings'> {
  readonly points: readonly FlowPoint[];
  /** Those of its points, in seconds. A script has none, since it ends itself. */
  readonly durations: readonly number[];
  readonly findings: readonly Finding[];
}

/** Checks every point of one flow, and gathers the files that its runs will read. */
export class FlowPreparer {
  private readonly collector: InputCollector;
  private readonly modules = new FileRegister();
  private readonly warnings = new Set<string>();
  /** The fixed settings that have an effect at some point. */
  private readonly usedSettings = new Set<Override>();
  private readonly filesByBuild = new Map<string, string[]>();
  private readonly digests = new Map<string, string>();
  private readonly namesBySource = new Map<string, NamesInCode>();
  private readonly durations = new Set<number>();
  private readonly subject: SweepTarget;
  private first: { original: Loaded; loaded: Loaded } | undefined;
  private firstFault: unknown;

  constructor(
    private readonly flow: NamedFlow,
    private readonly tools: Tools,
  ) {
    const { cwd, file } = (this.subject = flow.subject);
    this.collector = new InputCollector(cwd, file, tools.request.allow ?? [], tools.request.stored);
  }

  /** The flow as it is read at the first point at which it can be, to see which nodes it has. */
  async firstLoaded(): Promise<Loaded> {
    for (const point of gridOf(this.tools.request.vary.filter(({ name }) => isArgument(this.subject, name)))) {
      const loaded = await this.load(point).catch((error: unknown) => void (this.firstFault ??= error));
      loaded?.close?.();
      if (loaded) return loaded;
    }
    throw this.firstFault;
  }

  async prepare(grid: readonly Point[]): Promise<FlowFacts> {
    const { subject } = this;
    const { request, nodeHost } = this.tools;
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
    this.tools.axes.inUse.clear();
    const points: FlowPoint[] = [];
    for (const point of all) points.push(await this.visit(point));
    if (!this.first) throw this.firstFault;
    const { original, loaded } = this.first;
    if (loaded.flow && !request.isRemote) await nodeHost.verify(loaded.flow);
    this.advise(loaded);
    const { args, set, until, config } = subject;
    return {
      name: this.flow.name,
      subject,
      digest: digestOf([
        subject.scenario || isFlowFile(subject) ? canonicalForm(original) : null,
        args,
        set,
        until,
        config,
      ]),
      surroundings: digestOf([surroundingsOf(original), subject.canvas?.globalContext?.digest]),
      points,
      files: [
        ...Object.keys(this.collector.files),
        ...this.ownModules(),
        ...(loaded.flow ? fileNodes(loaded.flow.saved, 'file in', subject.cwd).map(({ path }) => path) : []),
      ],
      seed: readValues(simElement, loaded.scenario.settings.params).seed,
      durations: [...this.durations].toSorted((a, b) => a - b),
      repeat: parameterStudy && parameterStudy.repeat > 1 ? parameterStudy.repeat : undefined,
      cautions: this.lacksDuration(loaded) ? [`No duration is set, so each run lasted ${DEFAULT_DURATION} s.`] : [],
      warnings: [...this.warnings],
      findings: this.idleSettings(grid[0]!),
    };
  }

  private load(point: Point): Promise<Loaded> {
    const outputs = join(this.tools.scratch, digestOf([this.flow.name, point]));
    // The runs give the same warnings again.
    const place: RunEnvironment = { fileSource: this.collector, outputs, nodeHost: this.tools.nodeHost, warn() {} };
    return loadAt(this.subject, point, place, { ...QUIET, seed: this.tools.request.seed });
  }

  private async visit(point: Point): Promise<FlowPoint> {
    const { collector, subject } = this;
    const {
      request: { inputs = [] },
      axes,
      lister,
    } = this.tools;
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
      if (loaded && !isProgram(subject))
        this.durations.add(readValues(simElement, loaded.scenario.settings.params).duration ?? DEFAULT_DURATION);
      if (loaded) await this.findFiles(loaded);
    } finally {
      original?.close?.();
    }
    const used = [...collector.used];
    // A flow is judged by what it means, not by its bytes.
    const judged = used.filter((path) => !(isFlowFile(subject) && path === main));
    for (const path of judged) if (!this.digests.has(path)) this.digests.set(path, sha256(collector.files[path]!));
    const parameters = loaded && lister.list(loaded.scenario, loaded.catalogue);
    return {
      point,
      parameters,
      scripts: loaded ? await this.scriptNames(loaded) : [],
      at: point.values.map((pair) => axes.coordinateOf(subject, pair, loaded, parameters)),
      advice: loaded && repeatAdvice(loaded.scenario, loaded.catalogue, isProgram(subject)),
      inputFiles: {
        files: Object.fromEntries(used.map((path) => [path, collector.files[path]!])),
        seen: collector.seen,
      },
      inputs: Object.fromEntries(judged.map((path) => [relative(subject.folders[0]!, path), this.digests.get(path)!])),
    };
  }

  private async scriptNames({ scenario }: Loaded): Promise<NamesInCode[]> {
    const { namesBySource, collector, subject } = this;
    const all: NamesInCode[] = [];
    for (const { params } of scenario.elements.filter(({ type }) => type === 'wsn-script')) {
      const key = JSON.stringify(['layer', 'package', 'file', 'code'].map((name) => params[name]));
      if (!namesBySource.has(key))
        namesBySource.set(key, await namesOfScript(params, diskInputs(subject.folders, collector)));
      all.push(namesBySource.get(key)!);
    }
    return all;
  }

  private noteUsedSettings({ scenario, catalogue }: Loaded): void {
    const { set } = this.subject;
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
    const inputs = inputsFrom(collector, this.subject.folders, this.tools.scratch, this.modules);
    try {
      await runScenario(loaded.scenario, { catalogue: loaded.catalogue, until: 0, inputs, onWarning() {} });
      this.filesByBuild.set(key, [...collector.used]);
    } catch (error) {
      if (collector.hasMissed) throw error;
    }
  }

  /** The files that a protocol's own module requires from around it, as opposed to those of installed packages. */
  private ownModules(): string[] {
    const { inputs } = this.modules;
    const folders = inputs.filter((path) => path in this.collector.files).map((path) => dirname(path));
    const isOwn = (path: string): boolean =>
      folders.some((folder) => !/(^|\/)node_modules\//.test(pathBelow(folder, path) ?? 'node_modules/'));
    return inputs.filter((path) => isOwn(path) && pathBelow(join(packageRoot(), 'dist'), path) === undefined);
  }

  private idleSettings({ values }: Point): Finding[] {
    const { subject } = this;
    const { axes } = this.tools;
    const idle = [
      ...overridesAt(subject, { values: values.filter(([name]) => !axes.inUse.has(name)) }),
      ...subject.set.filter((each) => !this.usedSettings.has(each)),
    ];
    const titleOf = (name: string): string => (subject.scenario && axes.axisOf(name).title) ?? name;
    return idle.map(({ element, param }) => ({
      code: 'ignored-setting',
      node: element,
      message: `${titleOf(`${element}.${param}`)} changes nothing: the node's other settings leave it unused`,
    }));
  }

  private lacksDuration({ scenario }: Loaded): boolean {
    return !isProgram(this.subject) && isBlank(scenario.settings.params['duration']);
  }

  private advise(loaded: Loaded): void {
    const { flow } = loaded;
    const remedy = this.subject.scenario ? "set the simulation's Duration" : 'change that with --until';
    if (this.lacksDuration(loaded))
      this.warnings.add(`no duration is set, so each run lasts ${DEFAULT_DURATION} s; ${remedy}`);
    // The editor has told its user before the start.
    const acting = (flow && !this.subject.scenario ? this.tools.nodeHost.acting(flow) : []).map(
      (node) => `${nameOf(node)} (${String(node['type'])})`,
    );
    if (acting.length > 0)
      this.warnings.add(`these nodes will act for real in every run, several at a time: ${acting.join(', ')}`);
  }
}
