import { resolve } from 'node:path';
import { findFile } from '../formats/disk/files';
import { unusedPath } from '../formats/disk/paths';
import { readRecording, RecordingWriter, type Recording } from '../formats/recording';
import { InputError, messageOf } from '../kernel/errors';
import type { Warn } from '../observe/findings';
import type { Message } from '../scenario/element';
import type { FileClaims } from '../scenario/inputs';
import { sizeOfPlain } from '../scenario/payload';
import { readParams } from '../scenario/read-params';
import type { Settings } from '../scenario/settings';
import type { Simulation } from '../scenario/simulation';
import { versionOf } from '../scenario/versions';
import type { Script } from './pump';
import { release } from './release';

export const MAX_MSGS_AT_ONCE = 100_000;
export const MAX_BYTES_AT_ONCE = 200e6;

export const RECORDER = { id: '--record', label: 'the setting record' };

/** Leaves out ids, which an import changes, and paths, which differ between machines. */
function digestOf({ members }: Simulation): string {
  const described = [...members.values()].map(({ spec, type }) => {
    const portable = readParams(type, spec.params).filter(({ param }) => param.kind !== 'config' && !('file' in param));
    const usual = new Map(readParams(type, {}).map(({ name, value }) => [name, JSON.stringify(value)]));
    return [
      spec.type,
      spec.name,
      portable
        .filter(({ name, value }) => usual.get(name) !== JSON.stringify(value))
        .map(({ name, value }) => [name, value]),
      // The version also decides the defaults of a configuration node that is left blank.
      ...(versionOf(spec.params) > 1 ? [versionOf(spec.params)] : []),
    ];
  });
  // Most runs record nothing, and start sooner without it.
  const { createHash }: typeof import('node:crypto') = require('node:crypto');
  return createHash('sha256').update(JSON.stringify(described)).digest('hex').slice(0, 16);
}

export interface IntakeOptions {
  /** Where relative paths start. */
  readonly folders: readonly string[];
  /** Otherwise an earlier recording is kept, and the new one gets a number. */
  readonly overwrites: boolean;
  readonly warn: Warn;
}

/** All that enters one simulation from outside: counted, and recorded or replaced by a recording. */
export class Intake implements Script {
  /** Msgs that came when the wall clock willed, which a run repeats only from a recording. */
  outsideInputs = 0;

  private simulation!: Simulation;
  private writer: RecordingWriter | undefined;
  private claims: FileClaims | undefined;
  private targets: readonly string[] = [];
  private replayed = 0;
  /** What has come since the run last moved. */
  private pile = { time: 0, events: 0, msgs: 0, bytes: 0 };

  private constructor(
    private readonly settings: Settings,
    private readonly options: IntakeOptions,
    readonly recording: Recording | undefined,
  ) {}

  static async open(settings: Settings, options: IntakeOptions): Promise<Intake> {
    const { record, replay } = settings;
    if (record !== '' && replay !== '') throw new InputError('record, replay: a run does one or the other');
    return new Intake(
      settings,
      options,
      replay === '' ? undefined : await readRecording(findFile(options.folders, replay)),
    );
  }

  attach(simulation: Simulation, claims: FileClaims | undefined): void {
    const { recording, settings, options } = this;
    this.simulation = simulation;
    this.claims = claims;
    if (recording) {
      claims?.addInput(findFile(options.folders, settings.replay));
      this.targets = recording.inputs.map((input) => this.targetOf(input));
      // The digest covers parameters that a release may add, so only digests of one release can be compared.
      if (recording.release !== release())
        options.warn(
          `the recording was made by Motewire ${recording.release}, so this run may differ from that one`,
          'not-repeatable',
        );
      else if (recording.scenario !== digestOf(simulation))
        options.warn(
          'the recording was made with other settings, so this run may differ from that one',
          'not-repeatable',
        );
    } else if (settings.record !== '') {
      const wanted = resolve(options.folders[0]!, settings.record);
      const path = options.overwrites ? wanted : unusedPath(wanted);
      claims?.addOutput(path, RECORDER);
      if (path !== wanted) options.warn(`${wanted} exists, so this run is recorded to ${path}`);
      this.writer = new RecordingWriter(path, {
        seed: simulation.seed,
        release: release(),
        scenario: digestOf(simulation),
      });
    }
  }

  /** During a replay the recording stands in for every live msg. */
  take(id: string, msg: Message, outside: boolean): void {
    if (this.recording) return;
    const { now: time, events } = this.simulation.kernel;
    if (outside) this.checkPile(msg, time, events);
    this.simulation.input(id, msg);
    this.outsideInputs += Number(outside);
    this.writer?.add({ time, events, node: id, name: this.simulation.specs.get(id)!.name, outside, msg });
  }

  get next(): Script['next'] {
    return this.recording?.inputs[this.replayed];
  }

  play(): void {
    const { msg, outside, line } = this.recording!.inputs[this.replayed]!;
    this.outsideInputs += Number(outside);
    try {
      this.simulation.input(this.targets[this.replayed++]!, msg);
    } catch (error) {
      throw new InputError(`${this.settings.replay}, line ${line}: ${messageOf(error)}`);
    }
  }

  close(hasFailed = false): void {
    const { writer, claims, options } = this;
    if (!writer) return;
    this.writer = undefined;
    const isWhole = this.attempt(() => writer.close(this.simulation.kernel.now));
    const settle = (failedLater: boolean): void =>
      void this.attempt(() => {
        const earlier = writer.settle(hasFailed || failedLater || !isWhole);
        if (earlier) options.warn(`the run failed, so the earlier recording is kept as ${earlier}`);
      });
    if (claims) claims.whenDone(settle);
    else settle(false);
  }

  private attempt(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      this.options.warn(messageOf(error));
      return false;
    }
  }

  /** Models work msgs off as time passes, so those that come to a paused run can only pile up. */
  private checkPile({ payload }: Message, time: number, events: number): void {
    if (time !== this.pile.time || events !== this.pile.events) this.pile = { time, events, msgs: 0, bytes: 0 };
    const { pile } = this;
    if (pile.msgs >= MAX_MSGS_AT_ONCE || pile.bytes >= MAX_BYTES_AT_ONCE) {
      throw new InputError(
        `the msg was not taken: ${MAX_MSGS_AT_ONCE} msgs or ${MAX_BYTES_AT_ONCE / 1e6} MB have come while the clock stood still`,
      );
    }
    pile.msgs++;
    pile.bytes += sizeOfPlain(payload);
  }

  private targetOf({ node, name, line }: Recording['inputs'][number]): string {
    const { specs } = this.simulation;
    if (specs.has(node)) return node;
    const named = [...specs.values()].filter((spec) => name !== '' && spec.name === name);
    if (named.length === 1) return named[0]!.id;
    throw new InputError(
      `${this.settings.replay}, line ${line}: the flow has no single node ${JSON.stringify(name || node)}`,
    );
  }
}
