import { resolve } from 'node:path';
import { flagOwner } from '../formats/disk/file-register';
import { InputError } from '../kernel/errors';
import type { Loaded } from '../run/kinds/kind';
import { PcapLog } from '../run/pcap-log';
import type { Simulation } from '../scenario/simulation';
import { MessageLog } from './message-log';
import type { OutFolder, PointRuns } from './out-folder';
import type { Source } from './prepare';
import { TraceFile } from './trace-file';

export interface OutputFlags {
  readonly out?: string;
  readonly metric?: readonly string[];
  readonly figureWidth?: string;
  readonly label?: readonly string[];
  readonly messages?: string;
  readonly pcap?: string;
  readonly trace?: string;
  readonly record?: string;
  readonly realtime?: boolean;
}

/** The files that `motewire run` writes. None is opened before the first simulation is built and its inputs known. */
export class RunOutputs {
  readonly folder: OutFolder | undefined;
  readonly messages: MessageLog | undefined;
  private readonly pcap: PcapLog | undefined;
  private readonly trace: TraceFile | undefined;
  private hasBegun = false;

  constructor(
    flags: OutputFlags,
    private readonly source: Source,
  ) {
    const { out, metric, figureWidth, messages, pcap, trace, record, realtime } = flags;
    const { register, warn } = source;
    register.defer();
    for (const [name, path] of Object.entries({ out, messages, pcap, trace })) {
      if (path?.trim() === '') throw new InputError(`--${name}: it needs a ${name === 'out' ? 'folder' : 'file'}`);
      if (path !== undefined && name !== 'out') register.addOutput(path, flagOwner(`--${name}`));
    }
    if (record) register.addOutput(resolve(record), flagOwner('--record'));
    if (out === undefined && metric) throw new InputError('--metric chooses what --out shows; give --out too');
    if (out === undefined && flags.label !== undefined)
      throw new InputError('--label is for the tables and the figures of --out; give that too');
    if (out === undefined && figureWidth !== undefined)
      throw new InputError('--figure-width is that of the figures in --out; give --out too');
    if (out !== undefined) {
      const module: typeof import('./out-folder') = require('./out-folder');
      this.folder = new module.OutFolder(out, flags, register);
    }
    if (messages !== undefined) this.messages = new MessageLog(messages);
    // A capture in real time may be watched as it grows.
    if (pcap !== undefined) this.pcap = new PcapLog(pcap, realtime ? 'live' : 'atomic', warn);
    if (trace !== undefined) this.trace = new TraceFile(trace, warn);
  }

  /** Call before each run's first event. */
  watch(simulation: Simulation, loaded: Loaded): void {
    this.folder?.watch(simulation, loaded);
    if (this.hasBegun) return;
    this.hasBegun = true;
    this.messages?.file.open();
    this.pcap?.watch(simulation);
    this.trace?.watch(simulation);
  }

  /** Puts the files in the place of any earlier ones. */
  async commit(file: string, points: readonly PointRuns[], isCutShort: boolean): Promise<void> {
    this.source.register.check();
    this.source.register.done(false);
    this.messages?.file.commit();
    this.trace?.file.commit();
    this.pcap?.commit();
    await this.folder?.write(file, points, isCutShort);
  }

  /** Call in any case. */
  abandon(): void {
    this.source.register.done(true);
    for (const each of [this.messages?.file, this.trace?.file, this.pcap, this.folder]) each?.abandon();
  }
}
