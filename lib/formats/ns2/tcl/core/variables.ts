import { TclError } from './errors';
import { splitName } from './parser';
import type { Value } from './values';

/** A scalar, an array, or neither (unset, but perhaps linked to by `upvar`). */
export class Variable {
  value: Value | undefined = undefined;
  elements: Map<string, Variable> | undefined = undefined;
  /** Native state that stands in for `value`. */
  binding: { get(): Value; set(value: Value): void } | undefined = undefined;

  isLinkedTo = false;

  get exists(): boolean {
    return this.value !== undefined || this.elements !== undefined || this.binding !== undefined;
  }

  read(): Value | undefined {
    return this.binding ? this.binding.get() : this.value;
  }
}

/** The variables of a procedure call, of an object, or of the global level. */
export class Scope {
  readonly variables = new Map<string, Variable>();
  private linked: Set<string> | undefined = undefined;

  constructor(private readonly globals?: Scope) {}

  find(name: string, index?: string): Variable | undefined {
    const variable = this.variables.get(name) ?? (name.startsWith('::') ? this.root.find(name.slice(2)) : undefined);
    return index === undefined ? variable : variable?.elements?.get(index);
  }

  /** Finds the variable, or makes an unset one. */
  obtain(name: string, index?: string): Variable {
    let variable = this.variables.get(name);
    if (!variable) {
      if (name.startsWith('::')) return this.root.obtain(name.slice(2), index);
      this.variables.set(name, (variable = new Variable()));
    }
    if (index === undefined) return variable;
    if (variable.read() !== undefined) throw new TclError(`can't set "${name}(${index})": variable isn't array`);
    let element = (variable.elements ??= new Map<string, Variable>()).get(index);
    if (!element) variable.elements.set(index, (element = new Variable()));
    return element;
  }

  read(name: string, index?: string): Value {
    const value = this.find(name, index)?.read();
    if (value === undefined) throw this.missing('read', name, index);
    return value;
  }

  get(full: string): Value {
    return full.endsWith(')') ? this.read(...splitName(full)) : this.read(full);
  }

  lookup(full: string): Variable | undefined {
    return full.endsWith(')') ? this.find(...splitName(full)) : this.find(full);
  }

  set(full: string, value: Value): Value {
    const variable = full.endsWith(')') ? this.obtain(...splitName(full)) : this.obtain(full);
    if (variable.elements) throw new TclError(`can't set "${full}": variable is array`);
    if (variable.binding) variable.binding.set(value);
    else variable.value = value;
    return value;
  }

  unset(full: string): void {
    const variable = this.lookup(full);
    if (!variable?.exists) throw this.missing('unset', ...splitName(full));
    variable.value = variable.elements = undefined;
    const [name, index] = splitName(full);
    if (index !== undefined && !variable.isLinkedTo) this.find(name)?.elements?.delete(index);
  }

  link(name: string, target: Variable): void {
    const present = this.variables.get(name);
    if (present === target) return;
    if (present?.exists && !this.isLink(name)) throw new TclError(`variable "${name}" already exists`);
    this.variables.set(name, target);
    target.isLinkedTo = true;
    (this.linked ??= new Set()).add(name);
  }

  isLink(name: string): boolean {
    return this.linked?.has(name) ?? false;
  }

  names(): string[] {
    return [...this.variables].filter(([name, variable]) => variable.exists || this.isLink(name)).map(([name]) => name);
  }

  private get root(): Scope {
    return this.globals ?? this;
  }

  private missing(verb: string, name: string, index?: string): TclError {
    const variable = this.find(name);
    let cause = 'no such variable';
    if (variable?.elements) cause = index === undefined ? 'variable is array' : 'no such element in array';
    else if (variable?.exists) cause = "variable isn't array";
    return new TclError(`can't ${verb} "${index === undefined ? name : `${name}(${index})`}": ${cause}`);
  }
}

export class Frame extends Scope {
  readonly level: number;

  constructor(
    globals?: Scope,
    readonly caller?: Frame,
    readonly name = '',
    readonly args: readonly Value[] = [],
  ) {
    super(globals);
    this.level = caller ? caller.level + 1 : 0;
  }
}
