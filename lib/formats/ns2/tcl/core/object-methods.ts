import type { Outcome } from './command';
import { choose, TclError, wrongArgs } from './errors';
import { splitName } from './parser';
import { matching } from './patterns';
import { Procedure } from './procedure';
import { type BuiltInMethod, type FoundMethod, TclClass, type TclObject } from './tcl-object';
import { itemsOf, List, str, type Value } from './values';
import { Frame } from './variables';

export class MethodFrame extends Frame {
  constructor(
    readonly self: TclObject,
    name: string,
    args: Value[],
    readonly chain: readonly FoundMethod[],
    readonly position: number,
  ) {
    super(self.system.interp.globals, self.system.interp.frame, name, args);
    this.obtain('self').value = self.name;
    this.obtain('class').value = chain[position]?.owner?.name ?? '';
    this.obtain('proc').value = name;
  }
}

function asClass(object: TclObject): TclClass {
  if (object instanceof TclClass) return object;
  throw new TclError(`"${object.name}" is not a class`);
}

function defineMethod(object: TclObject, table: Map<string, Procedure>, args: Value[], verb: string): string {
  if (args.length !== 3) throw wrongArgs(`${object.name} ${verb} name args body`);
  const name = str(args[0]);
  if (str(args[1]) === '' && str(args[2]) === '') table.delete(name);
  else table.set(name, new Procedure(object.system.interp, name, args[1]!, args[2]!));
  object.system.forgetMethod(name);
  return '';
}

/** Whether native code will never look at this variable. What an object's own methods set is the script's business. */
function hasNoEffect(object: TclObject, name: string): boolean {
  if (object instanceof TclClass) {
    const relatives = (): TclClass[] =>
      object.system.all().flatMap((each) => (each instanceof TclClass && each.lineage.includes(object) ? each : []));
    const declares = (type: TclClass): boolean => type.declared.has(name);
    return object.isNative && !object.lineage.some(declares) && !relatives().some(declares);
  }
  if (object.scope.lookup(name)?.exists || !object.isConstructed) return false;
  const { frame } = object.system.interp;
  return !(frame instanceof MethodFrame && frame.self === object);
}

function set(object: TclObject, args: Value[]): Value {
  const [variable, value] = args;
  if (variable === undefined || args.length > 2) throw wrongArgs(`${object.name} set name ?value?`);
  const name = str(variable);
  if (value === undefined) {
    const inherited = object instanceof TclClass && object.isNative ? object.defaultOf(name) : undefined;
    return inherited ?? object.scope.get(name);
  }
  if (hasNoEffect(object, name)) object.system.onUnknownVariable?.(object, name, str(value));
  return object.scope.set(name, value);
}

/** A Tcl command that works on the object's variables. */
const onOwnVariables =
  (command: string): BuiltInMethod =>
  ({ scope, system: { interp } }, args) => {
    const outer = interp.frame;
    const name = splitName(str(args[command === 'array' ? 1 : 0]))[0];
    interp.frame = new Frame(interp.globals, outer);
    for (const each of [name, ...scope.names()]) interp.frame.link(each, scope.obtain(each));
    try {
      return interp.invoke(command, args);
    } finally {
      interp.frame = outer;
    }
  };

const namesOf = (objects: readonly TclObject[]): string[] => objects.map(({ name }) => name);

const LISTINGS: Record<string, (object: TclObject) => Iterable<string>> = {
  vars: (object) => object.scope.names(),
  procs: (object) => object.procs.keys(),
  commands: (object) => object.procs.keys(),
  instprocs: (object) => asClass(object).instprocs.keys(),
  instances: (object) => namesOf(object.system.all().filter((each) => each.class === object)),
  heritage: (object) => namesOf(asClass(object).lineage.slice(1)),
  superclass: (object) => namesOf(asClass(object).superclasses),
  subclass: (object) =>
    namesOf(
      object.system.all().filter((each) => each instanceof TclClass && each.superclasses.includes(asClass(object))),
    ),
};

function info(object: TclObject, [topic, argument]: Value[]): Value {
  const chosen = choose('info option', str(topic), ['class', ...Object.keys(LISTINGS)]);
  if (chosen === 'class') return argument === undefined ? object.class.name : Number(object.isA(str(argument)));
  if (chosen === 'superclass' && argument !== undefined) {
    return Number(namesOf(asClass(object).lineage).includes(str(argument)));
  }
  return new List(matching(LISTINGS[chosen]!(object), argument));
}

export const objectMethods: Record<string, BuiltInMethod> = {
  set,
  info,
  unset: onOwnVariables('unset'),
  array: onOwnVariables('array'),
  proc: (object, args) => defineMethod(object, object.procs, args, 'proc'),
  /** Arguments are calls: `-method value`. */
  init(object, args) {
    for (let at = 0; at < args.length;) {
      const method = str(args[at++]).replace(/^-/, '');
      object.system.send(object, method, args.slice(at, ++at));
    }
    return '';
  },
  destroy(object) {
    object.system.remove(object);
    return '';
  },
  class(object, [name]) {
    const type = object.system.classNamed(str(name));
    if (object.isConstructed || type.lineage.some(({ isNative }) => isNative)) {
      throw new TclError('an object cannot change to or from a built-in class');
    }
    object.class = type;
    return '';
  },
  instvar(object, args) {
    for (const arg of args) {
      const [name, alias = name] = itemsOf(arg);
      object.system.interp.frame.link(str(alias), object.scope.obtain(...splitName(str(name))));
    }
    return '';
  },
  next(object, args): Outcome {
    const { frame } = object.system.interp;
    if (!(frame instanceof MethodFrame) || frame.self !== object) throw new TclError('"next" used outside a method');
    return object.system.perform(object, frame.name, args, frame.chain, frame.position + 1);
  },
  /** The native method, past any that the script put over it. */
  cmd(object, [method, ...args]) {
    const chain = object.methodsFor(str(method)).filter((found) => typeof found.method === 'function');
    if (chain.length === 0) throw new TclError(`${object.class.name} has no built-in method "${str(method)}"`);
    return object.system.perform(object, str(method), args, chain, 0);
  },
};

export const classMethods: Record<string, BuiltInMethod> = {
  instproc: (type, args) => defineMethod(type, asClass(type).instprocs, args, 'instproc'),
  create(type, [name, ...args]) {
    if (name === undefined) throw wrongArgs(`${type.name} create name ?arg ...?`);
    const object = type.system.allocate(asClass(type), str(name));
    try {
      type.system.send(object, 'init', args);
    } catch (error) {
      type.system.remove(object);
      throw error;
    }
    return object.name;
  },
  superclass(type, [names]) {
    const superclasses = itemsOf(names).map((name) => type.system.classNamed(str(name)));
    if (superclasses.length === 0) throw wrongArgs(`${type.name} superclass classes`);
    type.system.inherit(asClass(type), superclasses);
    return '';
  },
};
