import { InputError } from '../../../kernel/errors';
import { quoted } from '../../../scenario/read-params';
import { faultAt, GENERAL, splitOutside, type Entry, type Sections } from './parse';

const MAX_CONFIGURATIONS = 1000;
const MAX_ANCESTRY = 100;
/** Keys about the section itself, on which joined sections need not agree. */
const OWN_KEYS = ['extends', 'description', 'constraint'];

/** Some sections joined over General. */
export interface Configuration {
  readonly name: string;
  /** In the order of look-up: the first that matches wins. */
  readonly entries: readonly Entry[];
}

export const sectionList = (sections: Sections): string => [...sections.keys()].slice(0, 40).join(', ');

/** Left to right, with a shared ancestor after all its descendants. */
function ancestryOf(sections: Sections, names: readonly string[]): string[] {
  const order = new Set([GENERAL]);
  function visit(name: string, descendants: readonly string[]): void {
    if (order.has(name)) return;
    const entry = sections.get(name)!.find(({ key }) => key === 'extends');
    for (const parent of entry ? splitOutside(entry.value, ',').toReversed() : []) {
      if (!sections.has(parent)) throw faultAt(entry!, `there is no section ${quoted(parent)}`);
      if (parent === name || descendants.includes(parent)) throw faultAt(entry!, `${parent} extends itself`);
      if (descendants.length > MAX_ANCESTRY) throw faultAt(entry!, 'the chain of sections is too long');
      visit(parent, [...descendants, name]);
    }
    order.add(name);
  }
  for (const name of names.toReversed()) visit(name, []);
  return [...order].toReversed();
}

/** `Name`, or `Name=value`, which replaces the value of a section of one line. */
function choose(sections: Sections, choice: string, file: string): [string, readonly Entry[]] {
  const [name = '', ...rest] = choice.split('=').map((part) => part.trim());
  const entries = sections.get(name);
  if (!entries) throw new InputError(`${file}: there is no section ${quoted(name)}; it has ${sectionList(sections)}`);
  if (rest.length === 0) return [name, entries];
  const [only, ...others] = entries;
  if (!only || others.length > 0) throw new InputError(`${file}: ${choice}: only a section of one line takes a value`);
  const given = rest.join('=');
  const value = only.value.includes('"') && !given.includes('"') ? `"${given}"` : given;
  return [name, [{ ...only, value }]];
}

function join(sections: Sections, choices: readonly string[], file: string): Configuration {
  const chosen = new Map(choices.map((choice) => choose(sections, choice, file)));
  const earlier = new Map<string, Entry>();
  for (const [name, entries] of chosen) {
    if (name === GENERAL) continue;
    for (const entry of entries) {
      const conflicting = earlier.get(entry.key);
      if (conflicting && conflicting.value !== entry.value)
        throw faultAt(entry, `${conflicting.place} gives it another value, so these sections cannot be joined`);
    }
    for (const entry of entries) if (!OWN_KEYS.includes(entry.key)) earlier.set(entry.key, entry);
  }
  const names = ancestryOf(sections, [...chosen.keys()]);
  return { name: choices.join(','), entries: names.flatMap((name) => chosen.get(name) ?? sections.get(name)!) };
}

/** `A,B` is one configuration of both sections; `A,[B,C]` is one of A with B, and one of A with C. */
export function configurationsOf(sections: Sections, config: string, file: string): Configuration[] {
  let lists: string[][] = [[]];
  for (const part of splitOutside(config, ',')) {
    const options = /^\[.*\]$/.test(part) ? splitOutside(part.slice(1, -1), ',') : [part];
    if (lists.length * options.length > MAX_CONFIGURATIONS)
      throw new InputError(`${file}: the sections chosen make more than ${MAX_CONFIGURATIONS} configurations`);
    lists = lists.flatMap((list) => options.map((option) => [...list, option]));
  }
  return lists.map((choices) => join(sections, choices, file));
}
