import { kindOf } from '../run/kinds';
import type { FileKind } from '../run/kinds/kind';
import { withSettings } from '../scenario/adjust';
import { runScenario } from '../run/run';
import { extentLines } from '../report/findings';
import { identicalRuns, repeatAdvice } from '../run/identical-runs';
import { withFindings } from '../run/outer-findings';
import { summarise } from '../run/summary';
import { InputError } from '../kernel/errors';
import { catalogue } from '../models/catalogue';
import { param } from '../scenario/params';
import { readValues } from '../scenario/read-params';
import type { RunResult } from '../scenario/run-controls';
import { withScriptMetrics } from '../scenario/script-metrics';
import { DEFAULT_DURATION, simElement } from '../scenario/settings';
import { CastaliaOutput } from './castalia-output';
import { tuneForBuilding, tuneForRunning } from './v8-flags';
import { Explainer, journeyText } from './explain';
import { Interruption } from './interruption';
import { printJson } from './json-output';
import type { PointRuns } from './out-folder';
import { readFlag, withSource, type ScenarioFlags, type Source } from './prepare';
import { ProgressLine } from './progress-line';
import { resultsText } from './results-text';
import { RunOutputs, type OutputFlags } from './run-outputs';
import { ScalarOutput } from './scalar-output';
import { HAS_FINDINGS } from './warning-log';
import { ITERATION_AXIS } from '../report/experiment';

const runsParam = param.number({ label: 'Runs', help: '', quantity: 'count', default: '10', min: '1', max: '100000' });

const packetParam = param.number({ label: 'Packet', help: '', quantity: 'count', default: '0', min: '0' });

interface RunFlags extends ScenarioFlags, OutputFlags {
  readonly runs?: string;
  readonly format?: string;
  readonly explain?: string;
  readonly strict?: boolean;
}

/** `label` names its parameter point, if the file has such. */
type LabelledRun = RunResult & { readonly label?: string | undefined };

const printsEachRun = ({ format }: FileKind, flags: RunFlags): boolean =>
  ['castalia', 'sca'].includes(flags.format ?? format ?? '') && !flags.json && flags.explain === undefined;

async function runAll(
  file: string,
  source: Source,
  flags: RunFlags,
  explainer: Explainer | undefined,
): Promise<LabelledRun[]> {
  const given = readFlag('--runs', runsParam, flags.runs);
  const { isProgram } = source.kind;
  const outputs = new RunOutputs(flags, source);
  let loaded = await source.load();
  const { parameterStudy } = loaded;
  const repeat = given ?? parameterStudy?.repeat ?? 1;
  const count = repeat * (parameterStudy?.labels.length ?? 1);
  const { record, replay } = readValues(simElement, loaded.scenario.settings.params);
  if (count > 1 && record !== '') throw new InputError('a recording holds one run; leave out --runs');
  let { seed, duration } = readValues(simElement, loaded.scenario.settings.params);
  if (duration === undefined && replay === '' && !isProgram)
    source.warn(
      `the ${parameterStudy ? 'file' : 'flow'} sets no duration, so it runs for ${DEFAULT_DURATION} s; change that with --until`,
    );
  const usesRecordedSeed = replay !== '' && flags.seed === undefined && count === 1;

  outputs.folder?.make();
  const progress = new ProgressLine(count);
  const printer =
    flags.format === 'sca' ? new ScalarOutput() : new CastaliaOutput(parameterStudy?.title ?? 'General', repeat);
  const output = printsEachRun(source.kind, flags) ? printer : undefined;
  const runs: LabelledRun[] = [];
  const interruption = new Interruption();
  try {
    for (let index = 0; index < count && !interruption.hasCome; index++) {
      if (isProgram && index > 0) loaded = await source.load({ seed: seed + index });
      const [point, repetition] = [Math.floor(index / repeat), index % repeat];
      if (point > 0 && repetition === 0) {
        loaded = await source.load({ point });
        ({ seed, duration } = readValues(simElement, loaded.scenario.settings.params));
      }
      const settings = { duration: duration ?? (isProgram ? undefined : DEFAULT_DURATION) };
      const { flow } = loaded;
      const attachment =
        flow &&
        (await source.ordinaryNodes().attach({ ...flow, scenario: loaded.scenario }, outputs.messages, replay !== ''));
      const own = await runScenario(withSettings(loaded.scenario, settings), {
        catalogue: loaded.catalogue,
        endsItself: isProgram,
        seed: usesRecordedSeed ? undefined : seed + repetition,
        until: flags.until === undefined ? undefined : duration,
        realTime: flags.realtime,
        inputs: source.inputs,
        consumer: attachment?.consumer,
        onRunner(runner) {
          attachment?.connect(runner);
          interruption.stops(runner);
        },
        onBuilt(simulation) {
          tuneForRunning();
          outputs.watch(simulation, loaded);
          for (const each of index === 0 ? [output, explainer] : [output]) each?.watch(simulation);
        },
        onWarning: source.print,
        onProgress: (report) => progress.show(index, report),
      });
      tuneForBuilding();
      await attachment?.finish();
      process.exitCode ||= loaded.finish?.();
      if (own.outsideInputs > 0 && record === '' && replay === '') {
        source.warn(
          'msgs came from outside, so this run will not repeat exactly; use --record, and --realtime to give them time',
          'not-repeatable',
        );
      }
      const result = withFindings(own, source.endRun(loaded.scenario));
      if (output) progress.clear();
      output?.print(repetition, parameterStudy?.labels[point]);
      outputs.folder?.endRun(result.seed, parameterStudy?.labels[point]);
      runs.push({ ...result, label: parameterStudy?.labels[point] });
      if (repeat > 1 && repetition === repeat - 1) {
        const ofPoint = runs.splice(-repeat);
        const same = identicalRuns(ofPoint, repeatAdvice(loaded.scenario, loaded.catalogue, isProgram === true));
        for (const { node, message, code } of same)
          source.print({ owner: { id: node, label: node }, text: message, code });
        for (const each of ofPoint) runs.push(withFindings(each, same));
      }
    }
    progress.clear();
    await outputs.commit(file, pointsOf(withScriptMetrics(runs)), interruption.hasCome);
  } finally {
    interruption.dispose();
    progress.clear();
    outputs.abandon();
  }
  return withScriptMetrics(runs);
}

function pointsOf(all: readonly LabelledRun[]): PointRuns[] {
  const byLabel = new Map<string | undefined, LabelledRun[]>();
  for (const each of all) if (!byLabel.get(each.label)?.push(each)) byLabel.set(each.label, [each]);
  return [...byLabel].map(([label, runs]) => ({ label, runs }));
}

export async function run(file: string, args: readonly string[], flags: RunFlags): Promise<void> {
  tuneForBuilding();
  const packet = readFlag('--explain', packetParam, flags.explain);
  const explainer = packet === undefined ? undefined : new Explainer(packet);
  const runs = await withSource(file, args, flags, (source) => runAll(file, source, flags, explainer));
  const byPoint = pointsOf(runs);
  const spread = {
    axes: [ITERATION_AXIS],
    points: byPoint.map((each) => ({ ...each, at: [each.label ?? ''] })),
  };
  for (const line of extentLines(spread)) console.error(`warning: ${line}`);
  const journey = explainer?.account();
  if (flags.strict && runs.some(({ findings }) => findings.length > 0)) process.exitCode ||= HAS_FINDINGS;
  const kind = kindOf(file);
  const printsItself = kind.isProgram && flags.format === undefined;
  if ((printsItself && !flags.json && !journey) || printsEachRun(kind, flags)) return;
  const summary = summarise(runs, catalogue.metrics);
  const points =
    byPoint.length > 1
      ? byPoint.map((each) => ({ ...each, summary: summarise(each.runs, catalogue.metrics) }))
      : undefined;
  if (flags.json) {
    const summaries = points?.map(({ label, summary: own }) => ({ label, summary: own }));
    printJson({ runs, summary, points: summaries, journey });
  } else if (journey) console.log(journeyText(journey));
  else if (points)
    console.log(points.map((each) => `${each.label}\n${resultsText(each.runs, each.summary)}`).join('\n\n'));
  else console.log(resultsText(runs, summary));
}
