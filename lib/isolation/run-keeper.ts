import type { FileRegister } from '../formats/disk/file-register';
import { messageOf } from '../kernel/errors';
import { isFinding, type FindingWarning } from '../observe/findings';
import { moteTableOf } from '../report/mote-table';
import { fieldSnapshotOf } from '../report/run-details';
import { stampOf, type Recipe } from '../results/capture';
import { describeRun, type RunFacts } from '../results/describe-run';
import { encodeMotes, pageOfMotes } from '../results/motes';
import type { Ending, FileStamp, MotePage, MoteQuery, RunRecord } from '../results/record';
import { keepRun, newRunId } from '../results/store';
import type { Runner } from '../run/runner';
import type { Progress, RunResult } from '../scenario/run-controls';
import type { Simulation } from '../scenario/simulation';
import { BriefHistory } from '../view/brief-history';
import { History } from '../view/history';
import type { CanvasPlace } from '../view/map-shapes';
import type { SimulationJob } from './simulation-protocol';
import { Turns } from './turns';

/** A flow may reset its simulation faster than the disk takes records, of which only the last few stay anyway. */
const MAX_UNWRITTEN = 20;

/** One run, from its build on. */
interface Current {
  readonly id: string;
  readonly simulation: Simulation;
  readonly duration: number | null;
  readonly files: readonly FileStamp[];
  readonly findings: FindingWarning[];
  msgsTaken: number;
  outsideInputs: number;
  /** Once it has ended. */
  record?: RunRecord;
}

export interface KeeperHost {
  readonly onCanvas: CanvasPlace;
  title(): string;
  /** Those of a run that goes on, which may yet go away. */
  findings(): readonly FindingWarning[];
  warn(text: string): void;
}

/** Keeps the record of every run of one simulation's thread that has results, however it ends. */
export class RunKeeper {
  private current: Current | undefined;
  private readonly writes = new Turns();

  constructor(
    private readonly runner: Runner,
    private readonly job: SimulationJob,
    private readonly host: KeeperHost,
  ) {
    runner.warnings.subscribe((warning) => isFinding(warning) && this.current?.findings.push(warning));
    runner.results.subscribe((result) => this.finish(result));
    runner.reports.subscribe((progress) => this.follow(progress));
  }

  /** Call before each run's first event. */
  attach(simulation: Simulation, register: FileRegister): void {
    simulation.shared(History);
    simulation.shared(BriefHistory);
    this.current = {
      id: newRunId(),
      simulation,
      duration: this.runner.progress().duration,
      files: register.inputs.map(stampOf),
      findings: [...this.runner.findings],
      msgsTaken: 0,
      outsideInputs: 0,
    };
  }

  /** A node has taken a msg or a command. One that only steers the run changes nothing in it, and a replay ignores all. */
  noteInput(id: string, isAnswer: boolean): void {
    if (!this.current || this.current.simulation.members.get(id)?.type.steer || this.runner.progress().replay) return;
    this.current.msgsTaken++;
    this.current.outsideInputs += Number(!isAnswer);
  }

  results(): RunRecord | null {
    const { current } = this;
    if (!current || current.record) return current?.record ?? null;
    if (!hasBegun(current)) return null;
    return this.describe(current, { ending: null, result: resultOf(current), findings: this.host.findings() });
  }

  motes(query: MoteQuery): MotePage | null {
    return this.current ? pageOfMotes(moteTableOf(this.current.simulation), query) : null;
  }

  /** Call once the runner has closed the run's own files, which matter more. */
  async close(): Promise<void> {
    this.cutShort('closed');
    await this.writes.finished();
  }

  private follow({ state }: Progress): void {
    if (state === 'building') this.cutShort('reset');
    // Node-RED keeps the record of a failure, since a thread may not live to tell of it.
    else if (state === 'failed') this.current = undefined;
  }

  private finish(result: RunResult): void {
    const { current } = this;
    if (!current || current.record) return;
    const isWhole =
      current.duration !== null && result.simulatedTime >= current.simulation.kernel.onClock(current.duration);
    this.keep(current, () => ({ ending: isWhole ? 'duration' : 'stopped', result, findings: current.findings }));
  }

  private cutShort(ending: Ending): void {
    const { current } = this;
    this.current = undefined;
    if (!current || current.record || !hasBegun(current)) return;
    this.keep(current, () => ({
      ending,
      result: resultOf(current),
      findings: [...current.findings, ...current.simulation.diagnose(true)],
    }));
  }

  private describe(current: Current, outcome: Outcome): RunRecord {
    const { simulation, id, duration, files, msgsTaken } = current;
    const title = this.host.title();
    return describeRun(simulation, { ...outcome, id, simulation: this.job.id, title, duration, files, msgsTaken });
  }

  /** All is read at once, so that the simulation's memory is free before the next one is built. */
  private keep(current: Current, outcome: () => Outcome): void {
    const { scenario, folders, stores } = this.job;
    const tell = (error: unknown): void => this.host.warn(`the results could not be kept: ${messageOf(error)}`);
    try {
      const record = (current.record = this.describe(current, outcome()));
      const { summary } = record;
      if (this.writes.length >= MAX_UNWRITTEN) return;
      const parts = {
        'record.json': JSON.stringify(record),
        'recipe.json': JSON.stringify({ scenario, folders } satisfies Recipe),
        'motes.bin': encodeMotes(moteTableOf(current.simulation)),
        'field.json': JSON.stringify(fieldSnapshotOf(current.simulation, this.host.onCanvas)),
        'history.json': JSON.stringify(current.simulation.shared(BriefHistory).finish()),
      };
      void this.writes.take(() => keepRun(stores, summary, parts).catch(tell));
    } catch (error) {
      tell(error);
    }
  }
}

type Outcome = Pick<RunFacts, 'ending' | 'result' | 'findings'>;

const hasBegun = ({ simulation: { kernel } }: Current): boolean => kernel.now > 0 && kernel.events > 0;

const resultOf = ({ simulation, outsideInputs }: Current): Outcome['result'] => ({
  ...simulation.result(),
  outsideInputs,
});
