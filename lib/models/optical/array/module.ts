import { DelayLine } from '../../../kernel/delay-line';
import { Random } from '../../../kernel/random';
import type { ModuleRow } from '../../../scenario/inputs';
import type { Light } from '../stream';
import type { ModuleArray } from './array';
import { Dma, type End } from './dma';
import { Led, levelOfByte } from './led';
import type { ArrayMessage, Request, Settings } from './messages';
import { Poll } from './poll';
import { handleRequest } from './requests';
import { ModulePort } from './module-port';
import { PARTS, type Kind } from './topology';
import { Transfers } from './transfers';

export const MAX_LINE = 100;
const DEFAULTS: Settings = {
  zeroLevel: 0,
  oneLevel: 0,
  digital: false,
  ledMode: 'digital ascii',
  shortCommands: false,
};

/** A firmware's command line. */
export interface Shell {
  readonly banner: string;
  key(character: string): void;
}

/** One MOWE module: its ports, its front end and its firmware. */
export class Module {
  readonly kind: Kind;
  readonly modulePorts: readonly ModulePort[];
  readonly dma = new Dma();
  readonly led: Led;
  readonly transfers: Transfers;
  /** The question that the command line is waiting on. */
  readonly poll: Poll;
  settings = DEFAULTS;
  pcPort: number | undefined;
  inBootloader = false;
  bootedAt = 0;
  /** The transmitters that copy this receiver's level. */
  linked: readonly number[] = [];

  private light: Light;
  private shell: Shell | undefined;
  private typedEarly = '';
  private readonly jitter: Random;
  private readonly outbox: DelayLine<ArrayMessage>;

  constructor(
    readonly array: ModuleArray,
    readonly id: number,
    readonly row: ModuleRow,
  ) {
    const { context, config } = array;
    const { kind, ports } = PARTS.get(row.part)!;
    this.kind = kind;
    this.light = { on: false, counts: config.ambient };
    this.modulePorts = row.joints.slice(0, ports).map((joint, index) => new ModulePort(this, index + 1, joint));
    this.led = new Led(context);
    this.transfers = new Transfers(this);
    this.poll = new Poll(this);
    this.jitter = new Random(context.seed, id, 'array broadcast');
    this.outbox = new DelayLine(context.kernel, context.owner, (message) => this.transmit(message));
  }

  modulePort(port: number): ModulePort {
    return this.modulePorts[port - 1]!;
  }

  print(text: string): void {
    if (this.pcPort !== undefined) this.modulePort(this.pcPort).print(text);
  }

  /** Sends to one module by its route, to several by a tree, and to this one at once. */
  send(targets: readonly number[], request: Request): void {
    const others = targets.filter((id) => id !== this.id);
    const message = { source: this.id, targets: others, request };
    if (targets.length > 1) this.forward({ ...message, branches: this.array.routes.branches(this.id, others) });
    else if (others.length > 0) this.forward(message);
    if (others.length < targets.length) handleRequest(this, request, this.id);
  }

  takeMessage(message: ArrayMessage, port: number): void {
    if (this.inBootloader) return;
    const isForMe = message.targets.includes(this.id);
    if (message.branches || !isForMe) this.forward(message);
    if (isForMe) handleRequest(this, message.request, message.source, port);
  }

  /** The first CR makes a port the PC port. */
  takeTyped(port: number, bytes: string): void {
    const { context, config } = this.array;
    for (const character of bytes) {
      if (this.inBootloader) return context.warn(`module ${this.id} is in its bootloader until a reset command`);
      if (this.pcPort === port) this.shell!.key(character);
      else if (this.pcPort !== undefined) context.warn(`module ${this.id} takes commands only on P${this.pcPort}`);
      else if (character === '\r') {
        const line = this.typedEarly;
        this.typedEarly = '';
        this.pcPort = port;
        this.shell ??= config.shell(this);
        this.print(this.shell.banner);
        if (line !== '') this.takeTyped(port, `${line}\r`);
      } else if (character !== '\n' && this.typedEarly.length < MAX_LINE) this.typedEarly += character;
    }
  }

  takeRaw(from: End, bytes: string): void {
    const to = this.dma.paused ? undefined : this.dma.destinationOf(from);
    const last = bytes.charCodeAt(bytes.length - 1);
    if (to === 'front end') for (const byte of bytes) this.driveLed(byte.charCodeAt(0));
    else if (to !== undefined) this.modulePort(to).sendBytes(bytes);
    else if (from !== 'front end' && this.transfers.writesFrom(from)) this.transfers.takeByte(last);
  }

  driveLed(byte: number): void {
    const level = levelOfByte(byte, this.settings);
    if (level !== undefined) this.led.set(level);
  }

  /** Streams between two ports or, without `other`, a port and the front end. Returns false if a channel is taken. */
  startStream(port: number, other: number | undefined): boolean {
    const senses = other === undefined && this.kind === 'receiver';
    if (!(senses ? this.dma.add('front end', port) : this.dma.add(port, other ?? 'front end'))) return false;
    if (senses) this.streamSample();
    this.array.wake();
    return true;
  }

  /** Call after the reply, which still goes out at the old rate. */
  releaseLockedPort(): void {
    if (this.pcPort !== undefined && this.dma.uses(this.pcPort)) this.pcPort = undefined;
  }

  sample(): number {
    const { counts } = this.light;
    return this.settings.digital ? Number(counts >= this.settings.oneLevel) : counts;
  }

  see(light: Light): void {
    this.applyChange(() => (this.light = light));
  }

  configure(settings: Partial<Settings>): void {
    this.applyChange(() => (this.settings = { ...this.settings, ...settings }));
  }

  /** A stream carries the top 8 bits of a sample. The hardware repeats it; here only changes are sent. */
  streamSample(): void {
    this.takeRaw('front end', String.fromCharCode(this.sampleByte));
  }

  sendLevel(transmitters: readonly number[]): void {
    this.send(transmitters, { code: this.level ? 'on' : 'off' });
  }

  reset(): void {
    this.dma.clear();
    this.transfers.control('stop');
    this.poll.cancel();
    this.settings = DEFAULTS;
    this.linked = [];
    this.pcPort = this.shell = undefined;
    this.typedEarly = '';
    this.inBootloader = false;
    this.bootedAt = this.array.context.kernel.now;
    this.led.set(false);
    for (const modulePort of this.modulePorts) modulePort.wake();
  }

  enterBootloader(): void {
    this.reset();
    this.inBootloader = true;
  }

  private get sampleByte(): number {
    return this.settings.digital ? this.sample() : this.sample() >> 4;
  }

  /** Until a level for ones is set, the beam's own threshold decides. */
  private get level(): boolean {
    return this.settings.oneLevel > 0 ? this.light.counts >= this.settings.oneLevel : this.light.on;
  }

  /** Passes on what a change does to the detector's output. */
  private applyChange(change: () => void): void {
    const { level, sampleByte } = this;
    change();
    if (level !== this.level) this.sendLevel(this.linked);
    if (sampleByte !== this.sampleByte) this.streamSample();
  }

  private forward(message: ArrayMessage): void {
    if (!message.branches) {
      if (this.outbox.length > 0) this.outbox.push(message, 0);
      else this.transmit(message);
    } else if (message.branches.has(this.id)) this.outbox.push(message, this.jitter.below(1000) * 1e-6);
  }

  private transmit(message: ArrayMessage): void {
    for (const target of message.branches?.get(this.id) ?? message.targets) {
      const port = this.array.routes.portToward(this.id, target);
      if (port > 0) this.modulePort(port).sendMessage(message);
      else this.array.context.warn(`no joints lead from module ${this.id} to module ${target}`);
    }
  }
}
