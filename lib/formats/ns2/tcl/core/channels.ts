import { decodeText } from '../../../text/decode';
import { TclError } from './errors';
import type { FileWriter, Io } from './io';

const BUFFER_CHARACTERS = 32_768;
const MAX_OPEN = 1000;

interface Sink {
  write(text: string): void;
  close?(): void;
}

export class Channel {
  isOpen = true;
  atEnd = false;
  /** Characters read, or bytes written. */
  protected position = 0;
  private pending = '';
  private content: string | undefined = undefined;

  constructor(
    readonly name: string,
    /** The path as the script spelled it. It is empty for the standard channels. */
    readonly path: string,
    private readonly sink: Sink | undefined,
    private readonly load?: () => string,
  ) {}

  get isWritable(): boolean {
    return this.sink !== undefined;
  }

  /** Files are buffered. Text for a channel that the script has closed is dropped, as late trace lines are. */
  write(text: string): void {
    if (!this.sink) throw new TclError(`channel "${this.name}" wasn't opened for writing`);
    if (!this.isOpen) return;
    this.pending += text;
    if (this.pending.length >= BUFFER_CHARACTERS || this.path === '') this.flush();
  }

  flush(): void {
    const text = this.pending;
    if (text === '') return;
    this.pending = '';
    this.content = undefined;
    this.sink?.write(text);
  }

  close(): void {
    this.isOpen = false;
    try {
      this.flush();
    } finally {
      this.sink?.close?.();
    }
  }

  read(count = Infinity): string {
    const text = this.text().slice(this.position, this.position + count);
    this.position += text.length;
    this.atEnd = text.length < count;
    return text.replaceAll('\r\n', '\n');
  }

  readLine(): string | undefined {
    const end = this.text().indexOf('\n', this.position);
    return end >= 0 ? this.read(end + 1 - this.position).slice(0, -1) : this.read() || undefined;
  }

  tell(): number {
    this.flush();
    return this.position;
  }

  seek(position: number): void {
    if (position < 0) throw new TclError(`error during seek on "${this.name}": invalid argument`);
    this.flush();
    this.position = position;
    this.atEnd = false;
  }

  private text(): string {
    if (!this.load) throw new TclError(`channel "${this.name}" wasn't opened for reading`);
    this.flush();
    return (this.content ??= this.load());
  }
}

class FileChannel extends Channel {
  constructor(name: string, path: string, io: Io, access: string) {
    const kind = access[0];
    const mode = kind === 'w' ? 'replace' : kind === 'a' ? 'append' : 'update';
    const both = access.includes('+');
    const writer = kind !== 'r' || both ? io.openWriter(path, mode) : undefined;
    const load = (): string => decodeText(io.read(path)).replace(/\r(?!\n)/g, '\n');
    const sink = writer && {
      write: (text: string) => this.store(writer, text, kind === 'a'),
      close: () => writer.close(),
    };
    super(name, path, sink, kind === 'r' || both ? load : undefined);
    if (kind === 'a') this.position = io.stat(path)?.size ?? 0;
    if (kind === 'r') this.read(0);
  }

  private store(writer: FileWriter, text: string, appends: boolean): void {
    const bytes = Buffer.from(text);
    writer.write(bytes, appends ? undefined : this.position);
    this.position += bytes.length;
  }
}

export class Channels {
  private readonly open = new Map<string, Channel>();
  private readonly io: Io;
  private opened = 0;

  constructor(host: { io: Io; stdout?: (text: string) => void; stderr?: (text: string) => void }) {
    this.io = host.io;
    this.open.set('stdin', new Channel('stdin', '', undefined, () => ''));
    for (const name of ['stdout', 'stderr'] as const) {
      this.open.set(name, new Channel(name, '', { write: (text) => host[name]?.(text) }));
    }
  }

  get(name: string): Channel {
    const channel = this.open.get(name);
    if (!channel) throw new TclError(`can not find channel named "${name}"`);
    return channel;
  }

  openFile(path: string, access: string): Channel {
    if (path.startsWith('|')) throw new TclError(`couldn't open "${path}": a script cannot start programs`);
    if (!/^[rwa](?:\+?b?|b\+)$/.test(access)) {
      throw new TclError(`illegal access mode "${access}"`, 'Supported modes: r, r+, w, w+, a, a+');
    }
    if (this.open.size >= MAX_OPEN) throw new TclError(`couldn't open "${path}": too many open files`);
    if (path === '/dev/stdout' || path === '/dev/stderr') return this.get(path.slice('/dev/'.length));
    const channel = new FileChannel(`file${this.opened + 3}`, path, this.io, access);
    this.opened++;
    this.open.set(channel.name, channel);
    return channel;
  }

  /** The standard channels belong to the host and stay open. */
  close(name: string): void {
    const channel = this.get(name);
    if (channel.path === '') return;
    this.open.delete(name);
    channel.close();
  }

  flush(): void {
    for (const channel of this.open.values()) channel.flush();
  }

  /** One file that cannot be written does not cost the others their data. */
  closeAll(): void {
    const faults: unknown[] = [];
    for (const name of this.open.keys()) {
      try {
        this.close(name);
      } catch (fault) {
        faults.push(fault);
      }
    }
    if (faults.length > 0) throw faults[0];
  }
}
