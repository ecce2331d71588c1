import type { Outcome } from './command';
import type { Location } from './errors';
import type { ObjectSystem } from './object-system';
import type { Procedure } from './procedure';
import { Double, List, str, type Value } from './values';
import { Scope } from './variables';

/** What native code hands to a script. A whole number prints without a point; an array becomes a list. */
export type HostResult = string | number | boolean | TclObject | readonly HostResult[] | undefined | void;

export function fromHost(result: HostResult, precision: number): Value {
  if (typeof result === 'string') return result;
  if (typeof result === 'number') return Number.isSafeInteger(result) ? result + 0 : new Double(result, precision);
  if (typeof result === 'boolean') return Number(result);
  if (result instanceof TclObject) return result.name;
  return result ? new List(result.map((item) => fromHost(item, precision))) : '';
}

export interface Binding {
  get(): HostResult;
  set(value: string): void;
}

export type BuiltInMethod = (object: TclObject, args: Value[]) => Outcome;
export type Method = Procedure | BuiltInMethod;

export class TclObject<Native = unknown> {
  /** What `construct` returned or assigned. */
  native!: Native;
  isConstructed = false;
  readonly scope = new Scope();
  /** Methods of this object alone, from `$object proc`. */
  readonly procs = new Map<string, Procedure>();
  readonly createdAt: Location;
  /** Only the class `Class` has to be given its class after it is made. */
  class!: TclClass;

  constructor(
    readonly system: ObjectSystem,
    readonly name: string,
    type: TclClass | undefined,
  ) {
    if (type) this.class = type;
    this.createdAt = system.interp.location;
  }

  /** Ties a variable to native state. Its present value, or else the class default, is handed to `set` at once. */
  bind(name: string, binding: Binding): void {
    const variable = this.scope.obtain(name);
    const initial = variable.value ?? this.class.defaultOf(name);
    variable.value = undefined;
    variable.binding = {
      get: () => fromHost(binding.get(), this.system.interp.precision),
      set: (value) => binding.set(str(value)),
    };
    if (initial !== undefined) binding.set(str(initial));
  }

  get(name: string): string | undefined {
    return this.scope.lookup(name)?.read()?.toString();
  }

  set(name: string, value: HostResult): void {
    this.scope.set(name, fromHost(value, this.system.interp.precision));
  }

  call(method: string, args: readonly HostResult[] = []): string {
    const { interp } = this.system;
    const values = args.map((arg) => fromHost(arg, interp.precision));
    return interp.atGlobalLevel(() => this.system.send(this, method, values));
  }

  respondsTo(method: string): boolean {
    return this.methodsFor(method).length > 0;
  }

  /** Whether the script itself has written a method of that name for this object. */
  isScripted(method: string): boolean {
    return this.methodsFor(method).some((found) => typeof found.method !== 'function');
  }

  isA(className: string): boolean {
    return this.class.lineage.some(({ name }) => name === className);
  }

  /** Every method of that name, in the order that `next` walks them. */
  methodsFor(name: string): readonly FoundMethod[] {
    const own = this.procs.get(name);
    const inherited = this.class.instanceMethods(name);
    return own ? [{ method: own, owner: undefined }, ...inherited] : inherited;
  }
}

export interface FoundMethod {
  readonly method: Method;
  readonly owner: TclClass | undefined;
}

export class TclClass extends TclObject {
  superclasses: readonly TclClass[] = [];
  /** This class, then its ancestors, each before its own superclasses. */
  lineage: readonly TclClass[] = [this];
  isNative = false;
  readonly instprocs = new Map<string, Procedure>();
  readonly builtIns = new Map<string, BuiltInMethod>();
  readonly classMethods = new Map<string, BuiltInMethod>();
  /** The variables that native code declared, which each new instance gets a copy of. */
  readonly declared = new Set<string>();
  readonly methodCache = new Map<string, readonly FoundMethod[]>();

  updateLineage(): void {
    const all = [this, ...this.superclasses.flatMap((parent) => parent.lineage)];
    this.lineage = all.filter((each, at) => all.lastIndexOf(each) === at);
    this.methodCache.clear();
  }

  defaultOf(name: string): Value | undefined {
    for (const type of this.lineage) {
      const value = type.scope.find(name)?.read();
      if (value !== undefined) return value;
    }
    return undefined;
  }

  instanceMethods(name: string): readonly FoundMethod[] {
    let found = this.methodCache.get(name);
    if (!found) {
      found = this.lineage.flatMap((owner) =>
        [owner.instprocs.get(name), owner.builtIns.get(name)].flatMap((method) => (method ? [{ method, owner }] : [])),
      );
      this.methodCache.set(name, found);
    }
    return found;
  }

  /** Subclasses inherit the methods of a class object too. */
  override methodsFor(name: string): readonly FoundMethod[] {
    const own = this.lineage.flatMap((type) => [type.procs.get(name), type.classMethods.get(name)]);
    const found = own.flatMap((method) => (method ? [{ method, owner: undefined }] : []));
    return [...found, ...this.class.instanceMethods(name)];
  }
}
