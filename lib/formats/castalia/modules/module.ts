import { InputError } from '../../../kernel/errors';
import { quoted } from '../../../scenario/read-params';
import type { IniFiles, NamedText } from '../ini/files';
import { evaluate, type Value } from '../ini/expression';
import { Lookup, type Rule } from '../ini/lookup';
import { faultAt, within, type Entry, type Sections } from '../ini/parse';
import { sectionList } from '../ini/sections';
import type { FindingCode, Warn } from '../../../observe/findings';

/** A value for a palette parameter that remembers its line, so that a value out of range is reported there. */
export class Located {
  constructor(
    readonly value: unknown,
    readonly entry: Entry | undefined,
  ) {}

  /** Equal values compare equal as JSON, whatever their lines. */
  toJSON(): unknown {
    return this.value;
  }
}

/** The parameters of a palette element. Any of them may be `Located`. */
export type Settings = Readonly<Record<string, unknown>>;

/** What all the modules of one parameter point share. */
export interface IniContext {
  readonly lookup: Lookup;
  readonly files: IniFiles;
  readonly warn: Warn;
  /** All of the file's, chosen or not, since one of them may have a value that is missing. */
  readonly sections: Sections;
}

/** The parameters of one of Castalia's modules. One with no `fallback` is required. */
export class Module {
  constructor(
    private readonly context: IniContext,
    /** With empty brackets: `SN.node[].Application`. */
    private readonly path: string,
    readonly index = 0,
    private readonly own: readonly Rule[] = [],
  ) {}

  child(name: string): Module {
    const child = new Module(this.context, `${this.path}.${name}`, this.index, this.own);
    child.ignore('collectTraceInfo');
    return child;
  }

  has(name: string): boolean {
    return this.entryOf(name) !== undefined;
  }

  /** Parameters that Castalia has and that change nothing here. Any other key that is not read gets a warning. */
  ignore(...names: string[]): void {
    for (const name of names) this.entryOf(name);
  }

  number(name: string, fallback?: number): number {
    const value = this.valueOf(name, fallback);
    if (typeof value === 'number') return value;
    throw this.fault(name, 'it must be a number, without quotes');
  }

  count(name: string, fallback: number | undefined, least: number, most: number): number {
    const value = this.number(name, fallback);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.fault(name, `${value} is not a whole number from ${least} to ${most}`);
  }

  flag(name: string, fallback?: boolean): boolean {
    const value = this.valueOf(name, fallback);
    if (typeof value === 'boolean') return value;
    throw this.fault(name, 'it must be true or false');
  }

  text(name: string, fallback?: string): string {
    const value = this.valueOf(name, fallback);
    if (typeof value === 'string') return value;
    throw this.fault(name, 'it must be a string in double quotes');
  }

  /** A number for a palette parameter, in the unit that Castalia gives it: `quantity('listenInterval', 10, 'ms')`. */
  quantity(name: string, fallback: number | undefined, unit = ''): Located {
    return this.located(name, `${this.number(name, fallback)} ${unit}`.trim());
  }

  /** Marks a value as worked out from this parameter. */
  located(name: string, value: unknown): Located {
    return new Located(value, this.entryOf(name));
  }

  /** What a string parameter names in a table. */
  choice<T>(name: string, table: Readonly<Record<string, T>>, fallback?: string): T {
    const text = this.text(name, fallback);
    if (Object.hasOwn(table, text)) return table[text]!;
    throw this.fault(name, `${quoted(text)} is not one of ${Object.keys(table).join(', ')}`);
  }

  /** The file that a parameter names; undefined if it names none. */
  file(name: string, fallback?: string): NamedText | undefined {
    const path = this.text(name, fallback);
    return path === '' ? undefined : within(this.entryOf(name)!, () => this.context.files.named(path));
  }

  fault(name: string, cause: string): InputError {
    const entry = this.entryOf(name);
    return entry
      ? faultAt(entry, cause)
      : new InputError(`${this.context.files.main.name}: ${this.keyOf(name)}: ${cause}`);
  }

  warn(name: string, text: string, code?: FindingCode): void {
    this.context.warn(this.fault(name, text).message, code);
  }

  private keyOf(name: string): string {
    return `${this.path.replace('[]', `[${this.index}]`)}.${name}`;
  }

  private entryOf(name: string): Entry | undefined {
    return this.context.lookup.find(`${this.path}.${name}`, this.own);
  }

  private valueOf(name: string, fallback: Value | undefined): Value {
    const entry = this.entryOf(name);
    if (entry && entry.value !== 'default') return within(entry, () => evaluate(entry.value));
    if (fallback === undefined) throw this.fault(name, `it needs a value${this.adviceOn(name)}`);
    return fallback;
  }

  private adviceOn(name: string): string {
    const giving = [...this.context.sections].filter(([, entries]) => {
      const lookup = new Lookup(entries);
      const own = this.path.includes('[]') ? lookup.rulesByIndex(this.index + 1)[this.index] : [];
      return (lookup.find(`${this.path}.${name}`, own)?.value ?? 'default') !== 'default';
    });
    return giving.length > 0 ? `; choose a section that gives it one: ${sectionList(new Map(giving))}` : '';
  }
}

/** The modules of one node, and the two around it. Nodes with the same lines in the file are read once. */
export interface NodeModules {
  readonly network: Module;
  readonly channel: Module;
  readonly node: Module;
  readonly application: Module;
  readonly communication: Module;
  readonly routing: Module;
  readonly mac: Module;
  readonly radio: Module;
  readonly resources: Module;
  readonly sensors: Module;
  readonly mobility: Module;
}

/** Turns one module's parameters into those of a palette element. */
export type Mapping = (module: Module, around: NodeModules) => Settings;
