import type { Joint } from '../../../scenario/inputs';
import { MESSAGE_BYTES, type ArrayMessage } from './messages';
import type { Module } from './module';
import { TerminalInput, SerialLine } from './uart';

/** Bytes of a port-to-port stream that move in one event. */
const STREAM_BURST = 64;

/** One port of a module, with the neighbour and the terminal on it. A terminal on a joined port disturbs no message. */
export class ModulePort {
  private terminalInput: TerminalInput | undefined;
  private repliedAt = 0;
  private readonly toNeighbour: SerialLine<ArrayMessage | string>;
  private readonly toOutside: SerialLine<string>;

  constructor(
    private readonly module: Module,
    readonly port: number,
    readonly joint: Joint | undefined,
  ) {
    const { context, outside } = module.array;
    const baud = (): number => this.baud;
    this.toNeighbour = new SerialLine(context, baud, (value) => this.neighbour!.arrive(value));
    this.toOutside = new SerialLine(context, baud, (bytes) => outside.take(this.place, this.hasTerminal, bytes));
  }

  get hasTerminal(): boolean {
    return this.terminalInput !== undefined;
  }

  /** It carries raw bytes, and so no messages. */
  get isStreaming(): boolean {
    return this.module.dma.uses(this.port) || this.module.transfers.writesFrom(this.port);
  }

  /** Whether bytes sent from here would reach anything. */
  get hasListener(): boolean {
    return this.isWatched || this.neighbour?.isStreaming === true;
  }

  get isBusy(): boolean {
    return Math.max(this.toOutside.freeAt, this.toNeighbour.freeAt) > this.module.array.context.kernel.now;
  }

  /** Attaches a terminal, if there is none yet. */
  type(bytes: string): void {
    const { module, port } = this;
    if (!this.terminalInput) {
      this.terminalInput = new TerminalInput(module.array.context, {
        baud: () => this.baud,
        burst: () => (typeof module.dma.destinationOf(port) === 'number' ? STREAM_BURST : 1),
        readyAt: () => (module.pcPort === port && module.poll.isOpen ? Infinity : this.repliedAt),
        receive: (typed) => (this.takesRaw ? module.takeRaw(port, typed) : module.takeTyped(port, typed)),
      });
      module.array.wake();
    }
    this.terminalInput.type(bytes);
  }

  wake(): void {
    this.terminalInput?.wake();
  }

  /** The firmware reads no key while it prints, so replies cannot pile up. */
  print(text: string): void {
    this.toOutside.send(text, text.length);
    this.repliedAt = this.toOutside.freeAt;
  }

  sendBytes(bytes: string): void {
    if (this.isWatched && this.hasRoom(this.toOutside)) this.toOutside.send(bytes, bytes.length);
    if (this.joint && this.hasRoom(this.toNeighbour)) this.toNeighbour.send(bytes, bytes.length);
  }

  sendMessage(message: ArrayMessage): void {
    if (this.losesMessages() || !this.hasRoom(this.toNeighbour)) return;
    this.module.array.transmissions[message.branches ? 'broadcast' : 'unicast']++;
    this.toNeighbour.send(message, MESSAGE_BYTES);
  }

  arrive(value: ArrayMessage | string): void {
    if (typeof value === 'string') this.module.takeRaw(this.port, value);
    else if (!this.losesMessages()) this.module.takeMessage(value, this.port);
  }

  private get place(): Joint {
    return { module: this.module.id, port: this.port };
  }

  private get baud(): number {
    const { baud, streamBaud } = this.module.array.config;
    return this.module.dma.uses(this.port) ? streamBaud : baud;
  }

  private get neighbour(): ModulePort | undefined {
    return this.joint && this.module.array.module(this.joint.module).modulePort(this.joint.port);
  }

  private get isWatched(): boolean {
    return (this.hasTerminal || !this.joint) && this.module.array.outside.listens(this.hasTerminal);
  }

  /** The parser keeps its port during a `write` to another module, so that `x` can end it. */
  private get takesRaw(): boolean {
    return this.isStreaming && this.module.pcPort !== this.port;
  }

  private losesMessages(): boolean {
    const { module, port, takesRaw } = this;
    if (takesRaw) module.array.context.warn(`a message was lost: P${port} of module ${module.id} is streaming`);
    return takesRaw;
  }

  private hasRoom({ isFull }: { readonly isFull: boolean }): boolean {
    const { module, port } = this;
    if (isFull) module.array.context.warn(`data was lost: P${port} of module ${module.id} gets more than it can send`);
    return !isFull;
  }
}
