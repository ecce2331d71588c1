import { compileFunction } from 'node:vm';
import { InputError, messageOf } from '../../kernel/errors';
import type { Kernel } from '../../kernel/kernel';
import type { ElementContext } from '../../scenario/element';
import type { Inputs } from '../../scenario/inputs';
import type { Values } from '../../scenario/params';
import { isRecord } from '../../scenario/read-params';
import { UNKNOWN_NAMES } from '../../scenario/script-metrics';
import type { Mote, Protocol } from './api';
import { Counters } from './counters';
import { Guard, SCRIPT_FILE } from './guard';
import { withSteps } from './guarded-module';
import { instrument, STEP } from './instrument';
import { namesInCode } from './names-in-code';
import type { scriptParams } from './script-params';
import { readSource } from './source';

export type LayerName = Protocol['layer'];

/** Sets a protocol up on one mote. */
export type Program = (mote: Mote, layer: object) => unknown;

const LAYER_OBJECTS: Readonly<Record<LayerName, string>> = { application: 'app', routing: 'routing', mac: 'mac' };

/** With these, a script would leave simulated time or stop repeating. */
const WITHHELD = [
  ...'setTimeout setInterval setImmediate queueMicrotask Promise fetch'.split(' '),
  ...'performance crypto process require global globalThis'.split(' '),
];

function withheld(name: string): unknown {
  const advice =
    name === 'require' ? 'put such code in a package' : 'use mote.after, mote.every, mote.now and mote.random';
  const refuse = (): never => {
    throw new Error(`a script has no ${name}: ${advice}`);
  };
  return new Proxy(Object, { get: refuse, set: refuse, apply: refuse, construct: refuse });
}

/** A Date for which the run began at the start of 1970. */
function simulatedDate(kernel: Kernel): unknown {
  const now = (): number => Math.floor(Math.round(kernel.now * 1e6) / 1e3);
  // oxlint-disable no-restricted-globals -- the wall clock is what this replaces
  return new Proxy(Date, {
    get: (target, key): unknown => (key === 'now' ? now : Reflect.get(target, key)),
    apply: (Target) => new Target(now()).toString(),
    construct: (target, args): object => Reflect.construct(target, args.length > 0 ? args : [now()]),
  });
  // oxlint-enable no-restricted-globals
}

function compileScript(code: string, layer: LayerName, guard: Guard, kernel: Kernel): Program {
  const shared = {
    [STEP]: guard.step,
    Date: simulatedDate(kernel),
    ...Object.fromEntries(WITHHELD.map((name) => [name, withheld(name)])),
  };
  const names = ['mote', LAYER_OBJECTS[layer], 'Math', 'console', ...Object.keys(shared)];
  // The inner function lets a script declare any of those names for itself.
  const source = `'use strict'; return (() => {${instrument(code)}\n})();`;
  const script = compiled(source, names);
  return (mote, layerObject): unknown => {
    const math: unknown = Object.create(Math, { random: { value: () => mote.random.uniform() } });
    const log = (...values: unknown[]): void => mote.log(...values);
    return script(mote, layerObject, math, { log, info: log, warn: log, error: log }, ...Object.values(shared));
  };
}

/** V8 puts the place of a syntax error before the first line of its stack. */
function compiled(source: string, names: readonly string[]): ReturnType<typeof compileFunction> {
  try {
    return compileFunction(source, [...names], { filename: SCRIPT_FILE });
  } catch (error) {
    const line = error instanceof Error && new RegExp(`^${SCRIPT_FILE}:(\\d+)`).exec(error.stack ?? '')?.[1];
    throw new InputError(`${line ? `line ${line}: ` : ''}${messageOf(error)}`);
  }
}

/** `reference` is a package or a file, then perhaps `#` and the name of an export. */
function loadPackage(reference: string, layer: LayerName, inputs: Inputs): Program {
  const [name = '', exported = 'protocol'] = reference.split('#');
  const exports = withSteps(() => inputs.module(name));
  const protocol = isRecord(exports) ? exports[exported] : undefined;
  if (!isRecord(protocol) || typeof protocol['setup'] !== 'function')
    throw new InputError(`${name} has no export "${exported}" with a layer and a setup function`);
  const { setup, layer: its } = protocol;
  if (its !== layer) throw new InputError(`${reference} is for the layer ${String(its)}, and this node's is ${layer}`);
  return (mote, layerObject): unknown => setup.call(protocol, mote, layerObject);
}

/** A node's code, from its package, its file or its form, with what guards it and what keeps its figures. */
export async function loadScript(
  values: Values<typeof scriptParams>,
  context: ElementContext,
): Promise<{ guard: Guard; program: Program; counters: Counters }> {
  const { layer, package: reference } = values;
  if (reference !== '') {
    const guard = new Guard(context);
    try {
      const program = guard.load(() => loadPackage(reference, layer, context.inputs));
      return { guard, program, counters: new Counters(context, layer, reference, UNKNOWN_NAMES) };
    } catch (error) {
      const reason = messageOf(error).split('\n')[0]!;
      const isPlain = /: (mote|app|routing|mac) is not defined$/.test(reason);
      throw new InputError(
        `package: ${reason}${isPlain ? '; give plain code as the file, and not as the package' : ''}`,
      );
    }
  }
  const { code, file } = await readSource(values, context.inputs);
  const guard = new Guard(context, file);
  try {
    const program = compileScript(code, layer, guard, context.kernel);
    return { guard, program, counters: new Counters(context, layer, code, namesInCode(code)) };
  } catch (error) {
    throw file === undefined ? error : new InputError(`${file}, ${messageOf(error)}`);
  }
}
