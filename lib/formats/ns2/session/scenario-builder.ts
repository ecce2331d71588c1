import type { RawValues } from '../../../scenario/params';
import type { ElementSpec, Scenario } from '../../../scenario/scenario';
import { simElement } from '../../../scenario/settings';
import { parseQuantity, type Quantity } from '../../../scenario/units';
import type { Interp, TclObject } from '../tcl';
import { itemsOf, str } from '../tcl/core/values';
import { Jump } from '../tcl/core/command';

export interface BuiltElement extends ElementSpec {
  readonly params: Record<string, unknown>;
  readonly outputs: { readonly elements: string[]; readonly outside: false }[];
}

/** The global variable that holds each value. An array element wins, since a loop's own variable holds one too. */
function variablesByValue(interp: Interp): Map<string, string> {
  function ask(command: string, ...args: string[]): string[] {
    const answer = interp.invoke(command, args);
    return answer instanceof Jump ? [] : itemsOf(answer).map(str);
  }
  const globals = ask('info', 'globals');
  const arrays = globals.filter((name) => ask('array', 'exists', name)[0] === '1');
  const elements = arrays.flatMap((name) => ask('array', 'names', name).map((index) => `${name}(${index})`));
  const names = [...elements, ...globals.filter((name) => !arrays.includes(name))];
  return new Map(names.toReversed().map((name) => [interp.getVar(name) ?? '', name]));
}

/** A scenario in the making, whose elements are named after the script's variables. */
export class ScenarioBuilder {
  readonly elements: BuiltElement[] = [];
  private readonly variables: ReadonlyMap<string, string>;
  private readonly byObject = new Map<object, BuiltElement>();
  private readonly names = new Set(['sim']);
  private readonly entries: { readonly order: number; readonly row: RawValues }[] = [];

  constructor(interp: Interp) {
    this.variables = variablesByValue(interp);
  }

  variableOf(object: TclObject): string | undefined {
    return this.variables.get(object.name);
  }

  /** `origins` are the script's things that it stands for. */
  add(type: string, wanted: string, params: RawValues, origins: readonly object[] = []): BuiltElement {
    let name = wanted;
    for (let count = 2; this.names.has(name); count++) name = `${wanted} ${count}`;
    this.names.add(name);
    const id = `${type.replace('wsn-', '')}.${this.elements.length}`;
    const element = { id, type, name, params: { ...params }, outputs: [] };
    this.elements.push(element);
    for (const origin of origins) this.byObject.set(origin, element);
    return element;
  }

  elementOf(origin: object): BuiltElement | undefined {
    return this.byObject.get(origin);
  }

  /** Wires the first output of `from` to `to`. */
  wire(from: BuiltElement, to: BuiltElement): void {
    (from.outputs[0] ??= { elements: [], outside: false }).elements.push(to.id);
  }

  /** A row of the timeline. */
  command({ time, order }: CommandTime, { name }: BuiltElement, command: string, data = ''): void {
    this.entries.push({ order, row: { at: `${time} s`, target: name, command, data } });
  }

  scenario(settings: RawValues): Scenario {
    const entries = this.entries.splice(0).toSorted((a, b) => a.order - b.order);
    if (entries.length > 0) this.add('wsn-timeline', 'timeline', { entries: entries.map(({ row }) => row) });
    const params = { rounding: false, ...settings };
    return {
      settings: { id: 'sim', type: simElement.type, name: 'sim', params, outputs: [] },
      elements: this.elements,
    };
  }
}

/** When a script did something; `order` counts all such commands. */
export interface CommandTime {
  readonly time: number;
  readonly order: number;
}

const RATE_UNITS = [
  [1e9, 'Gb/s'],
  [1e6, 'Mb/s'],
  [1e3, 'kb/s'],
] as const;

/** In a handy unit, unless reading that back would change the last bit. */
export function rateText(rate: number): string {
  const [scale, unit] = RATE_UNITS.find(([size]) => rate >= size) ?? [1, 'b/s'];
  return exactly('bitRate', rate, `${Number((rate / scale).toPrecision(9))} ${unit}`) ?? `${rate} b/s`;
}

export function timeText(time: number): string {
  return (time < 1 && exactly('time', time, `${Number((time * 1e3).toPrecision(9))} ms`)) || `${time} s`;
}

const exactly = (quantity: Quantity, value: number, text: string): string | undefined =>
  parseQuantity(quantity, text) === value ? text : undefined;
