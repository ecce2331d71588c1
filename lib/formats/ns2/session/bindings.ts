import { readBandwidth, readBoolean, readInteger, readReal, readTime, realText } from '../numbers/conversions';
import type { Methods, Session } from './session';
import { TclError, wrongArgs, type Channel, type TclObject } from '../tcl';
import { fromHost } from '../tcl/core/tcl-object';
import { str } from '../tcl/core/values';

/** Reads the text that a script assigns to a variable. */
export type Reader = (text: string, name: string) => number;

export const atLeast =
  (least: number, read: (text: string) => number): Reader =>
  (text, name) => {
    const value = read(text);
    if (value >= least) return value;
    throw new TclError(
      `${name} must be ${least === Number.MIN_VALUE ? 'above 0' : `at least ${least}`}, not "${text}"`,
    );
  };

export const INTEGER: Reader = readInteger;
export const REAL: Reader = readReal;
export const FLAG: Reader = (text) => Number(readBoolean(text));
export const COUNT = atLeast(0, readInteger);
export const SIZE = atLeast(1, readInteger);
export const POSITIVE = atLeast(Number.MIN_VALUE, readReal);
export const TIME = atLeast(0, readTime);
export const BANDWIDTH = atLeast(Number.MIN_VALUE, readBandwidth);

/** Ties variables of a script's object to number fields of a model. */
export function bindFields<Key extends string>(
  object: TclObject,
  model: Record<NoInfer<Key>, number>,
  fields: Readonly<Record<string, readonly [Key, Reader]>>,
  onChange?: (name: string) => void,
): void {
  for (const [name, [key, read]] of Object.entries(fields)) {
    object.bind(name, {
      get: () => realText(model[key]),
      set(text) {
        model[key] = read(text, name);
        onChange?.(name);
      },
    });
  }
}

/** Variables that a script can only read. */
export function bindReadings(ns: Session, object: TclObject, readings: Readonly<Record<string, () => number>>): void {
  for (const [name, read] of Object.entries(readings)) {
    object.bind(name, {
      get: () => realText(read()),
      set: () => ns.warn(`setting ${name} has no effect`, 'ignored-setting'),
    });
  }
}

/** Settings that are not modelled. Only a value other than the one that the model has earns a warning. */
export function bindFixed(ns: Session, object: TclObject, values: Readonly<Record<string, string>>): void {
  for (const [name, fixed] of Object.entries(values)) {
    const read = /^(true|false)$/.test(fixed) ? readBoolean : readReal;
    object.bind(name, {
      get: () => fixed,
      set(text) {
        if (read(text) !== read(fixed))
          ns.warn(`${name} has no effect: ${object.class.name} works as with ${fixed}`, 'ignored-setting');
      },
    });
  }
}

/** The arguments of a method, checked against a usage such as `at time script` or `color ?name?`. */
export function expect(args: string[], usage: string): [string, string, string, string, string] {
  const wanted = usage.split(' ').slice(1);
  const least = wanted.filter((word) => !word.startsWith('?')).length;
  if (args.length < least || (args.length > wanted.length && !usage.endsWith('...?'))) throw wrongArgs(usage);
  const [a = '', b = '', c = '', d = '', e = ''] = args;
  return [a, b, c, d, e];
}

/** The model behind the script's object of this name. */
export function nativeOf<T>(
  ns: Session,
  name: string,
  className: string,
  Model: abstract new (...args: never[]) => T,
): T {
  const { native, class: type } = ns.interp.objects.get(name, className);
  if (native instanceof Model) return native;
  throw new TclError(
    `an object of class ${type.name} cannot be used here`,
    ns.interp.objects.supportedClasses(className),
  );
}

export function outputChannel(ns: Session, name: string): Channel {
  const channel = ns.interp.channel(name);
  if (!channel.isWritable) throw new TclError(`channel "${name}" wasn't opened for writing`);
  return channel;
}

/** Gives further methods to a class that another module has defined. */
export function addMethods({ interp }: Session, className: string, methods: Methods): void {
  const { builtIns } = interp.objects.classNamed(className);
  for (const [name, run] of Object.entries(methods)) {
    builtIns.set(name, (object, args) => fromHost(run(object, args.map(str)), interp.precision));
    interp.objects.forgetMethod(name);
  }
}
