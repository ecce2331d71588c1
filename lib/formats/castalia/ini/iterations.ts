import { InputError } from '../../../kernel/errors';
import { quoted } from '../../../scenario/read-params';
import { evaluate } from './expression';
import { faultAt, splitOutside, within, type Entry } from './parse';
import type { Configuration } from './sections';

const MAX_POINTS = 100_000;
const ITERATION = /\$\{([^{}]*)\}/g;
/** These may use OMNeT++'s own variables, and have no effect here. */
const UNUSED = /^(seed-|cmdenv-|output-|result-dir|description|.*-label$)/;

interface Variable {
  readonly name: string;
  readonly values: readonly string[];
  /** The variable that it keeps step with, as in `${b=1,2 ! a}`. */
  readonly follows: string | undefined;
  readonly entry: Entry;
}

/** One combination of a configuration's iteration variables. */
export interface Point {
  readonly label: string;
  entries(): Entry[];
}

function expand(item: string): string[] {
  const [first, rest, ...more] = item.includes('"') ? [] : item.split('..');
  if (rest === undefined) return [item];
  const [last, stride = '1'] = rest.split('step');
  const [from, to, step] = [first!, last!, stride].map((text) => Number(evaluate(text)));
  const count = Math.floor((to! - from!) / step! + 1e-9) + 1;
  if (more.length > 0 || !(count >= 1 && count <= MAX_POINTS))
    throw new InputError(`${quoted(item)} is not a range of 1 to ${MAX_POINTS} values, such as 0..10 step 2`);
  return Array.from({ length: count }, (_, index) => String(Number((from! + index * step!).toPrecision(12))));
}

/** Collects the variables, and leaves `${name}` in place of each definition. */
function declare(entry: Entry, variables: Map<string, Variable>): Entry {
  const value = entry.value.replace(ITERATION, (_, inside: string) => {
    const body = inside.trim();
    if (/^[a-z_]\w*$/i.test(body)) return `\${${body}}`;
    const named = /^([a-z_]\w*)\s*=(?!=)/i.exec(body);
    const name = named?.[1] ?? String(variables.size);
    const [list = '', follows] = splitOutside(body.slice(named?.[0].length ?? 0), '!');
    if (variables.has(name)) throw new InputError(`${variables.get(name)!.entry.place} already defines $${name}`);
    variables.set(name, { name, values: splitOutside(list, ',').flatMap(expand), follows, entry });
    return `\${${name}}`;
  });
  return { ...entry, value };
}

function combinations(variables: readonly Variable[]): Map<string, string>[] {
  const leaders = variables.filter(({ follows }) => follows === undefined);
  for (const { follows, values, entry } of variables) {
    const leader = leaders.find(({ name }) => name === follows);
    if (follows !== undefined && !(leader && leader.values.length <= values.length))
      throw faultAt(entry, `${quoted(follows)} is not a variable with at most ${values.length} values`);
  }
  let all: [string, string][][] = [[]];
  for (const { name, values, entry } of leaders) {
    if (all.length * values.length > MAX_POINTS) throw faultAt(entry, `that makes more than ${MAX_POINTS} runs`);
    const together = variables.filter((each) => each.name === name || each.follows === name);
    all = all.flatMap((pairs) =>
      values.map((_, index) => [
        ...pairs,
        ...together.map((each): [string, string] => [each.name, each.values[index]!]),
      ]),
    );
  }
  return all.map((pairs) => new Map(pairs));
}

function substitute(entry: Entry, values: ReadonlyMap<string, string>): Entry {
  if (!entry.value.includes('$') || UNUSED.test(entry.key)) return entry;
  const reference = entry.key === 'constraint' ? /\$\{?(\w+)\}?/g : /\$\{(\w+)\}/g;
  const value = entry.value.replace(reference, (_, name: string) => {
    if (!values.has(name)) throw faultAt(entry, `there is no iteration variable $${name}`);
    return entry.key === 'constraint' ? `(${values.get(name)!})` : values.get(name)!;
  });
  return { ...entry, value };
}

/** The combinations that satisfy every constraint. The last variable changes fastest. */
export function pointsOf(configuration: Configuration): Point[] {
  const variables = new Map<string, Variable>();
  const entries = configuration.entries.map((entry) =>
    UNUSED.test(entry.key) ? entry : within(entry, () => declare(entry, variables)),
  );
  let kept = combinations([...variables.values()]);
  for (const constraint of entries.filter(({ key }) => key === 'constraint')) {
    kept = kept.filter((values) => {
      const { value } = substitute(constraint, values);
      return within(constraint, () => evaluate(value));
    });
    if (kept.length === 0) throw faultAt(constraint, 'no combination of values satisfies it');
  }
  return kept.map((values) => ({
    label: [configuration.name, ...[...values].map(([name, value]) => `${name}=${value.replaceAll('"', '')}`)].join(
      ',',
    ),
    entries: () => entries.map((entry) => substitute(entry, values)),
  }));
}
