import type { Outcome } from './command';
import { supported, TclError, wrongArgs } from './errors';
import type { Interp } from './interp';
import { classMethods, MethodFrame, objectMethods } from './object-methods';
import { type BuiltInMethod, type FoundMethod, fromHost, type HostResult, TclClass, TclObject } from './tcl-object';
import { str, type Value } from './values';

export interface NativeClass<Native> {
  /** By default the class named before the last slash, if there is one, and otherwise SplitObject. */
  readonly superclass?: string;
  readonly defaults?: Readonly<Record<string, HostResult>>;
  /** Runs after the superclass's, with the defaults in place. What it returns, if anything, becomes `native`. */
  construct?(object: TclObject<Native>, args: string[]): Native | void;
  readonly methods?: Readonly<Record<string, (object: TclObject<Native>, args: string[]) => HostResult>>;
  readonly classMethods?: Readonly<Record<string, (type: TclObject, args: string[]) => HostResult>>;
}

/** OTcl: its classes and objects, and the dispatch of their methods. */
export class ObjectSystem {
  /** A script set a variable of a native object or class that is neither bound nor among the defaults. */
  onUnknownVariable: ((object: TclObject, name: string, value: string) => void) | undefined = undefined;
  /** Asked before an unknown method becomes an error. Any result but undefined stands as the method's. */
  onUnknownMethod: ((object: TclObject, method: string, args: string[]) => HostResult) | undefined = undefined;
  private readonly objects = new Map<string, TclObject>();
  private readonly classes = new Set<TclClass>();
  private readonly root: TclClass;
  private readonly meta: TclClass;
  private made = 0;

  constructor(readonly interp: Interp) {
    this.root = new TclClass(this, 'Object', undefined);
    this.meta = new TclClass(this, 'Class', undefined);
    this.root.class = this.meta.class = this.meta;
    this.register(this.root);
    this.register(this.meta);
    this.inherit(this.meta, [this.root]);
    for (const [name, method] of Object.entries(objectMethods)) this.root.builtIns.set(name, method);
    for (const [name, method] of Object.entries(classMethods)) this.meta.builtIns.set(name, method);
    this.addClass('SplitObject', this.root).builtIns.set('init', () => '');
    this.addClass('TclObject', this.classNamed('SplitObject'));
    interp.commands.set('new', ([type, ...args]) => {
      if (type === undefined) throw wrongArgs('new className ?arg ...?');
      return this.send(this.classNamed(str(type)), 'create', [this.nextName(), ...args]);
    });
    interp.commands.set('delete', ([name]) => this.send(this.get(str(name)), 'destroy', []));
  }

  defineClass<Native = unknown>(name: string, spec: NativeClass<Native> = {}): TclClass {
    const prefix = name.slice(0, Math.max(0, name.lastIndexOf('/')));
    const type = this.addClass(name, this.classNamed(spec.superclass ?? (this.find(prefix) ? prefix : 'SplitObject')));
    type.isNative = true;
    for (const [variable, value] of Object.entries(spec.defaults ?? {})) {
      type.declared.add(variable);
      type.set(variable, value);
    }
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- dispatch only brings instances of this class here
    const typed = (object: TclObject): TclObject<Native> => object as TclObject<Native>;
    type.builtIns.set('init', (object, args) => {
      const chain = object.methodsFor('init');
      this.perform(object, 'init', args, chain, chain.findLastIndex(({ owner }) => owner === type) + 1);
      object.isConstructed = true;
      const native = spec.construct?.(typed(object), args.map(str));
      if (native !== undefined) object.native = native;
      return '';
    });
    for (const [method, run] of Object.entries(spec.methods ?? {})) {
      type.builtIns.set(method, (object, args) => {
        if (!object.isConstructed) {
          throw new TclError(`"${method}" needs the init of ${object.class.name} to call "$self next" first`);
        }
        return fromHost(run(typed(object), args.map(str)), this.interp.precision);
      });
    }
    for (const [method, run] of Object.entries(spec.classMethods ?? {})) {
      const call: BuiltInMethod = (object, args) => fromHost(run(object, args.map(str)), this.interp.precision);
      type.classMethods.set(method, call);
    }
    return type;
  }

  /** Does what the script's `new` does. */
  create(className: string, args: readonly HostResult[] = []): TclObject {
    return this.get(this.classNamed(className).call('create', [this.nextName(), ...args]));
  }

  find(name: string): TclObject | undefined {
    return this.objects.get(name);
  }

  /** The object of that name, which must be of the class if one is given. */
  get(name: string, className?: string): TclObject {
    const object = this.objects.get(name);
    if (object && (className === undefined || object.isA(className))) return object;
    const found = object ? ` (${object.class.name})` : '';
    throw new TclError(`expected an object${className ? ` of class ${className}` : ''} but got "${name}"${found}`);
  }

  classNamed(name: string): TclClass {
    const type = this.objects.get(name);
    if (type instanceof TclClass) return type;
    throw new TclError(`unknown class "${name}"`, this.supportedClasses(name));
  }

  /** The classes of the same family as `wanted`, or all if it has none. */
  supportedClasses(wanted: string): string {
    const names = [...this.classes].map(({ name }) => name);
    const family = names.filter((name) => name.split('/')[0] === wanted.split('/')[0]);
    return supported('classes', family.length > 0 ? family : names);
  }

  all(): TclObject[] {
    return [...this.objects.values()];
  }

  allocate(type: TclClass, name: string): TclObject {
    const present = this.objects.get(name);
    if (present instanceof TclClass && (present.isNative || present.builtIns.size > 0)) {
      throw new TclError(`class "${name}" is built in and cannot be replaced`);
    }
    if (type.lineage.includes(this.meta)) return this.addClass(name, this.root, type);
    const object = this.register(new TclObject(this, name, type));
    for (const { declared } of type.lineage) {
      for (const variable of declared) object.scope.obtain(variable).value = type.defaultOf(variable);
    }
    return object;
  }

  remove(object: TclObject): void {
    this.objects.delete(object.name);
    this.interp.commands.delete(object.name);
  }

  inherit(type: TclClass, superclasses: readonly TclClass[]): void {
    if (superclasses.some(({ lineage }) => lineage.includes(type))) throw new TclError('cycle in the superclass graph');
    type.superclasses = superclasses;
    // An ancestor has the shorter lineage, so it is brought up to date first.
    const affected = [...this.classes].filter(({ lineage }) => lineage.includes(type));
    for (const each of affected.toSorted((a, b) => a.lineage.length - b.lineage.length)) each.updateLineage();
  }

  forgetMethod(name: string): void {
    for (const type of this.classes) type.methodCache.delete(name);
  }

  send(object: TclObject, name: string, args: Value[]): Outcome {
    const chain = object.methodsFor(name);
    if (chain.length > 0) return this.perform(object, name, args, chain, 0);
    if (object.respondsTo('unknown')) return this.send(object, 'unknown', [name, ...args]);
    // `Class Name` and `Name object` are short for `create`. On a native class it is more likely a missing method.
    if (object instanceof TclClass && !object.isNative) return this.send(object, 'create', [name, ...args]);
    const result = this.onUnknownMethod?.(object, name, args.map(str));
    if (result !== undefined) return fromHost(result, this.interp.precision);
    const isClass = object instanceof TclClass;
    const tables = isClass
      ? [this.meta.builtIns, this.root.builtIns, ...object.lineage.map((type) => type.classMethods)]
      : object.class.lineage.flatMap((type) => [type.instprocs, type.builtIns]);
    const names = [object.procs, ...tables].flatMap((table) => [...table.keys()]);
    throw new TclError(
      `${(isClass ? object : object.class).name} has no method "${name}"`,
      supported('methods', names),
    );
  }

  /** Runs the method at `position` in its chain. Past the end, as `next` may be, nothing happens. */
  perform(object: TclObject, name: string, args: Value[], chain: readonly FoundMethod[], position: number): Outcome {
    const found = chain[position];
    if (!found) return '';
    if (typeof found.method === 'function') return found.method(object, args);
    return found.method.call(args, new MethodFrame(object, name, args, chain, position));
  }

  private nextName(): string {
    return `_o${++this.made}`;
  }

  private addClass(name: string, superclass: TclClass, meta = this.meta): TclClass {
    const type = this.register(new TclClass(this, name, meta));
    type.superclasses = [superclass];
    type.updateLineage();
    return type;
  }

  private register<T extends TclObject>(object: T): T {
    this.objects.set(object.name, object);
    if (object instanceof TclClass) this.classes.add(object);
    this.interp.commands.set(object.name, (args) => {
      if (args.length === 0) throw wrongArgs(`${object.name} method ?arg ...?`);
      return this.send(object, str(args.shift()), args);
    });
    return object;
  }
}
