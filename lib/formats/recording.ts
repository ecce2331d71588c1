import { breathe } from '../kernel/breathe';
import { InputError } from '../kernel/errors';
import type { Message } from '../scenario/element';
import { isRecord } from '../scenario/read-params';
import { readUserFile } from './disk/files';
import { OutputFile } from './disk/output-file';
import { decodeText } from './text/decode';

const FORMAT = 'motewire-recording';
const RECORDING_VERSION = 1;

export interface RecordingHeader {
  readonly seed: number;
  /** The release of Motewire that made it. */
  readonly release: string;
  /** A digest of the scenario, to tell when it is replayed into another. */
  readonly scenario: string;
}

export interface RecordedInput {
  readonly time: number;
  /** How many events had run, which places it among those of the same instant. */
  readonly events: number;
  readonly node: string;
  /** Finds the node again after an import has changed its id. */
  readonly name: string;
  /** False for the answer of ordinary nodes that the clock waited for. */
  readonly outside: boolean;
  readonly msg: Message;
}

export interface Recording extends RecordingHeader {
  readonly inputs: readonly (RecordedInput & { readonly line: number })[];
  /** Undefined if the run was cut off. */
  readonly end: number | undefined;
}

/** Leaves out what JSON cannot hold, such as the request of an HTTP node. */
function storable(message: Message): Message {
  const fits = ([name, value]: [string, unknown]): boolean => {
    try {
      return name !== '_msgid' && JSON.stringify(value) !== undefined;
    } catch {
      return false;
    }
  };
  return Object.fromEntries(Object.entries(message).filter(fits));
}

function reviveBuffers(_key: string, value: unknown): unknown {
  return isRecord(value) && value['type'] === 'Buffer' && Array.isArray(value['data'])
    ? Buffer.from(value['data'])
    : value;
}

/** JSON Lines. Each line is written at once, so a crash loses none. */
export class RecordingWriter {
  private readonly file: OutputFile;
  private isEmpty = true;

  constructor(path: string, header: RecordingHeader) {
    this.file = new OutputFile(path, 'live');
    this.write({ format: FORMAT, version: RECORDING_VERSION, ...header });
  }

  add(input: RecordedInput): void {
    this.isEmpty = false;
    this.write({ ...input, msg: storable(input.msg) });
  }

  close(end: number): void {
    try {
      this.write({ end });
    } finally {
      this.file.close();
    }
  }

  /** After a failure an earlier file is kept: in its place if no msg was recorded, or else under the name returned. */
  settle(hasFailed: boolean): string | undefined {
    if (!hasFailed) this.file.commit();
    return this.file.abandon(this.isEmpty);
  }

  private write(entry: object): void {
    this.file.write(`${JSON.stringify(entry)}\n`);
  }
}

function parseLine(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text, reviveBuffers);
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export async function readRecording(path: string): Promise<Recording> {
  const [first = '', ...lines] = decodeText(await readUserFile(path)).split(/\r\n?|\n/);
  // The first release did not write its number.
  const { format, version, seed, scenario, release = '0.1.0' } = parseLine(first) ?? {};
  if (format !== FORMAT || typeof seed !== 'number') throw new InputError(`${path}: this is not a Motewire recording`);
  if (version !== RECORDING_VERSION)
    throw new InputError(`${path}: it was recorded by a newer release; update Motewire`);
  const inputs: Recording['inputs'][number][] = [];
  let end: number | undefined;
  for (const [index, text] of lines.entries()) {
    const entry = parseLine(text);
    const line = index + 2;
    // A crash may have cut the last line short.
    if (text.trim() === '' || (!entry && index === lines.length - 1)) continue;
    const { time, events = 0, node, name, outside, msg } = entry ?? {};
    if (typeof entry?.['end'] === 'number') end = entry['end'];
    else if (typeof time !== 'number' || typeof events !== 'number' || typeof node !== 'string' || !isRecord(msg)) {
      throw new InputError(`${path}, line ${line}: this is not an entry with a time, a node and a msg`);
    } else if (time < (inputs.at(-1)?.time ?? 0))
      throw new InputError(`${path}, line ${line}: its time lies before that of the line above`);
    else
      inputs.push({
        time,
        events,
        node,
        name: typeof name === 'string' ? name : '',
        outside: outside !== false,
        msg,
        line,
      });
    await breathe();
  }
  return { seed, release: String(release), scenario: String(scenario), inputs, end };
}
