import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, type Owner } from '../../kernel/errors';
import type { FileClaims } from '../../scenario/inputs';
import { isSameFile, pathBelow, placeOf } from './paths';

/** What a writer replaces or deletes in its folder. */
export interface FolderContents {
  /** Takes a path within the folder, with forward slashes. */
  has(name: string): boolean;
  /** The folders within it whose files are written through their links, if they are links. */
  readonly subfolders: readonly string[];
}

interface Output {
  readonly writer: Owner;
  readonly path: string;
  /** The name under which it would write over this file, if it would. */
  nameOf(file: string): string | undefined;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

const both = (name: string, file: string): string => (name === file ? name : `${name} (the same file as ${file})`);

/**
 * The files that a command or a run reads and writes. Whichever comes second of an input and an output that are one
 * file, or of two such outputs, is refused. So outputs are entered first, and opened once the inputs have been read.
 */
export class FileRegister implements FileClaims {
  private readonly read = new Set<string>();
  private readonly outputs: Output[] = [];
  /** What a script or a file node writes, by path. */
  private readonly ownOutputs = new Map<string, Owner>();
  private refusal: InputError | undefined;
  private waiting: ((hasFailed: boolean) => void)[] | undefined;

  constructor(inputs: readonly string[] = []) {
    for (const path of inputs) this.addInput(path);
  }

  get inputs(): string[] {
    return [...this.read];
  }

  addInput(path: string): void {
    if (this.read.has(path)) return;
    for (const output of this.outputs) this.keepFromInput(output, path);
    this.read.add(path);
  }

  addOutput(path: string, writer: Owner): void {
    this.add({ writer, path, nameOf: (file) => (isSameFile(path, file) ? path : undefined) });
  }

  addFolder(folder: string, writer: Owner, contents: FolderContents): void {
    const present = ['', ...contents.subfolders]
      .flatMap((within) => namesIn(join(folder, within)).map((name) => (within ? `${within}/${name}` : name)))
      .filter((name) => contents.has(name))
      .map((name) => join(folder, name));
    function nameOf(file: string): string | undefined {
      const places = [placeOf(file), join(placeOf(dirname(file)), basename(file))];
      const name = places
        .map((place) => pathBelow(placeOf(folder), place))
        .find((each) => each !== undefined && (each === '' || contents.has(each)));
      return name === undefined ? present.find((path) => isSameFile(path, file)) : join(folder, name);
    }
    this.add({ writer, path: folder, nameOf });
  }

  /** For a program's own output. It may read that back, or update a file that it has read, other than itself. */
  addOwnOutput(path: string, writer: Owner, program: string): void {
    if (this.ownOutputs.has(path)) return;
    if (isSameFile(path, program))
      this.refuse(`${writer.label} would write over ${both(path, program)}, which is being run`);
    for (const output of this.outputs) this.keepFromOutput(output, path, writer);
    this.ownOutputs.set(path, writer);
  }

  /** Throws the first refusal again, which a script may have caught. */
  check(): void {
    if (this.refusal) throw this.refusal;
  }

  whenDone(settle: (hasFailed: boolean) => void): void {
    if (this.waiting) this.waiting.push(settle);
    else settle(false);
  }

  /** Makes `whenDone` wait for `done`. */
  defer(): void {
    this.waiting ??= [];
  }

  done(hasFailed: boolean): void {
    for (const settle of this.waiting?.splice(0) ?? []) settle(hasFailed);
  }

  private add(output: Output): void {
    const others = this.outputs.filter(({ writer }) => writer.id !== output.writer.id);
    if (this.outputs.some(({ writer, path }) => writer.id === output.writer.id && path === output.path)) return;
    for (const path of this.read) this.keepFromInput(output, path);
    for (const [path, writer] of this.ownOutputs) this.keepFromOutput(output, path, writer);
    for (const other of others) {
      this.keepFromOutput(other, output.path, output.writer);
      this.keepFromOutput(output, other.path, other.writer);
    }
    this.outputs.push(output);
  }

  private keepFromInput(output: Output, input: string): void {
    const name = output.nameOf(input);
    if (name === undefined) return;
    const shown = placeOf(name) === input ? name : both(name, input);
    this.refuse(`${output.writer.label} would write over ${shown}, which is an input of the run; choose another place`);
  }

  private keepFromOutput(output: Output, path: string, writer: Owner): void {
    const name = output.nameOf(path);
    if (name !== undefined)
      this.refuse(`${output.writer.label} and ${writer.label} would both write ${both(name, path)}; give each its own`);
  }

  private refuse(message: string): never {
    const error = new InputError(message);
    this.refusal ??= error;
    throw error;
  }
}

export const flagOwner = (flag: string): Owner => ({ id: flag, label: flag });
