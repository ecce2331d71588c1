import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SavedNode } from '../formats/flow/flow-file';
import { TextFile } from '../formats/disk/text-file';
import { InputError, messageOf } from '../kernel/errors';
import { catalogue } from '../models/catalogue';
import { applyOverrides, parseOverride, type Override } from '../scenario/overrides';
import { isBlank } from '../scenario/read-params';
import { DEFAULT_DURATION } from '../scenario/settings';
import type { Simulation } from '../scenario/simulation';
import { validate } from '../scenario/validate';
import { kindOf } from '../run/kinds';
import type { Loaded, LoadRequest } from '../run/kinds/kind';
import { canvasOf, flowAround, type LoadedFlow, type LoadOptions } from '../run/kinds/load-flow';
import { withFindings, type WarnAbout } from '../run/outer-findings';
import type { Consumer } from '../run/pump';
import { fieldSnapshotOf } from '../report/run-details';
import { makeFolder } from '../formats/disk/output-file';
import { withFullPath, withSettings } from '../scenario/adjust';
import { runScenario } from '../run/run';
import type { Runner } from '../run/runner';
import { BriefHistory } from '../view/brief-history';
import { inputsFrom, scriptIo, fileSourceOf, type FileSource } from './input-files';
import type { FinishedRun, Job, Outcome, Point, SweepTarget } from './job';
import type { RunWarnings } from './run-warnings';

/** The ordinary nodes around a flow's simulation. */
export interface OrdinaryNodeHost {
  expand: NonNullable<LoadOptions['expand']>;
  /** Rejects with an InputError if they cannot start. */
  verify(flow: LoadedFlow): Promise<void>;
  acting(flow: LoadedFlow): SavedNode[];
  attach(
    flow: LoadedFlow,
    log: undefined,
    isReplay: false,
  ): Promise<{ consumer: Consumer; connect(runner: Runner): void; finish(): Promise<void> }>;
}

export interface RunEnvironment {
  readonly fileSource: FileSource;
  readonly outputs: string;
  readonly nodeHost: OrdinaryNodeHost;
  readonly warn: WarnAbout;
}

export const isProgram = ({ scenario, file }: SweepTarget): boolean => !scenario && kindOf(file).isProgram === true;
export const isArgument = ({ args }: SweepTarget, name: string): boolean =>
  args.some((arg) => arg.includes(`{${name}}`));

export function overridesAt(subject: SweepTarget, { values }: Point): Override[] {
  return values
    .filter(([name]) => !isArgument(subject, name))
    .map(([name, value]) => ({ ...parseOverride(`${name}=`), value }));
}

/** Reads the file as it is at one point, before any parameter is changed. */
export async function loadAt(
  subject: SweepTarget,
  { values, own }: Point,
  { fileSource, outputs, nodeHost, warn }: RunEnvironment,
  request: Pick<LoadRequest, 'seed' | 'print' | 'printError'>,
): Promise<Loaded> {
  const { file, scenario, canvas, sim, config } = subject;
  const expand: OrdinaryNodeHost['expand'] = (saved) => nodeHost.expand(saved);
  if (scenario && !canvas?.hasFeeders) return { scenario, catalogue };
  if (scenario) return { scenario, catalogue, flow: await flowAround(scenario, canvas!.saved, expand) };
  const given = new Map(values);
  const args = subject.args.map((arg) =>
    arg.replace(/\{([^{}]+)\}/g, (whole, name: string) => given.get(name) ?? whole),
  );
  const io = isProgram(subject) ? scriptIo(fileSource, outputs) : undefined;
  const loaded = await kindOf(file).load(file, {
    ...request,
    args,
    sim,
    config,
    point: own?.index,
    disk: fileSource,
    io,
    warn,
    expand,
  });
  if (!loaded.flow) return loaded;
  // A wsn-sweep does nothing within a run, so the nodes around it need not be started.
  const { flow } = loaded;
  const outlets = new Map([...flow.outlets].filter(([id]) => flow.graph.find(id)?.type !== 'wsn-sweep'));
  return { ...loaded, flow: { ...flow, outlets } };
}

/** Applies the fixed changes and then the point's own, and validates the outcome. */
export function adjusted(subject: SweepTarget, point: Point, loaded: Loaded): Loaded {
  const apply = (scenario: Loaded['scenario'], overrides: readonly Override[]): Loaded['scenario'] =>
    applyOverrides(
      scenario,
      overrides.map((each) => (subject.scenario ? each : withFullPath(each, loaded, subject.cwd))),
      loaded.catalogue,
    );
  const fixed = withSettings(apply(loaded.scenario, subject.set), { duration: subject.until, record: '' });
  const scenario = apply(fixed, overridesAt(subject, point));
  validate(scenario, loaded.catalogue);
  if (!isBlank(scenario.settings.params['replay']))
    throw new InputError('a recording holds one run, so it cannot be swept; clear Replay from');
  return { ...loaded, scenario };
}

/** Does some work with a folder that is removed afterwards. */
export async function withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'motewire-run-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Hears what is about to run. */
type OnScenario = (scenario: Loaded['scenario']) => void;

async function simulate(
  { subject, point, seed, wantsField }: Job,
  place: RunEnvironment,
  warnings: RunWarnings,
  onScenario: OnScenario | undefined,
): Promise<FinishedRun> {
  const { fileSource, outputs, nodeHost, warn } = place;
  const printed = new Map<string, TextFile>();
  const printTo =
    (name: string) =>
    (text: string): void => {
      if (!printed.has(name)) {
        makeFolder(outputs);
        printed.set(name, new TextFile(join(outputs, name), 'live'));
      }
      printed.get(name)!.write(text);
    };
  let original: Loaded | undefined;
  try {
    original = await loadAt(subject, point, place, {
      seed,
      print: printTo('stdout.txt'),
      printError: printTo('stderr.txt'),
    });
    const { scenario, flow } = adjusted(subject, point, original);
    onScenario?.(scenario);
    const attachment = flow && (await nodeHost.attach({ ...flow, scenario }, undefined, false));
    const endsItself = isProgram(subject);
    let simulation: Simulation | undefined;
    const result = await runScenario(scenario, {
      catalogue: original.catalogue,
      seed,
      endsItself,
      until: !endsItself && isBlank(scenario.settings.params['duration']) ? DEFAULT_DURATION : undefined,
      inputs: inputsFrom(fileSource, subject.folders, outputs),
      consumer: attachment?.consumer,
      onRunner: (runner) => attachment?.connect(runner),
      onBuilt: (built) => void (simulation = built).shared(BriefHistory),
      onWarning: ({ owner, text, code }) => warnings.note(`${owner.label}: ${text}`, code),
    });
    const history = simulation!.shared(BriefHistory).finish();
    await attachment?.finish();
    const status = original.finish?.();
    if (status) throw new InputError(`the script ended with status ${status}`);
    if (result.outsideInputs > 0)
      warn('msgs came from outside, so these runs will not repeat exactly', 'not-repeatable');
    return {
      result: withFindings({ ...result, history }, warnings.findings.in(scenario)),
      field: wantsField ? fieldSnapshotOf(simulation!, canvasOf(flow)) : undefined,
    };
  } finally {
    original?.close?.();
    for (const file of printed.values()) file.commit();
  }
}

/** Makes one run in this thread. */
export async function execute(
  job: Job,
  nodeHost: OrdinaryNodeHost,
  warnings: RunWarnings,
  onScenario?: OnScenario,
): Promise<Outcome> {
  const { warn } = warnings;
  const fileSource = fileSourceOf(job.inputFiles, job.subject.cwd);
  const runIn = (outputs: string): Promise<FinishedRun> =>
    simulate(job, { fileSource, outputs, nodeHost, warn }, warnings, onScenario);
  try {
    // An attempt that was cut short may have left files, to which a script would append.
    if (job.outputs !== undefined) rmSync(job.outputs, { recursive: true, force: true });
    const finished = await (job.outputs === undefined ? withScratch(runIn) : runIn(job.outputs));
    return { ...finished, warnings: warnings.notices() };
  } catch (error) {
    return { error: messageOf(error), warnings: warnings.all() };
  }
}
