import type { Owner } from '../kernel/errors';
import type { Finding, FindingWarning } from '../observe/findings';
import type { RawValues } from './params';

export interface OutputWires {
  /** Ids of the elements that this output reaches. */
  readonly elements: readonly string[];
  /** Whether it also reaches something outside the simulation, such as a debug node. A deploy may change it mid-run. */
  readonly outside: boolean;
}

export interface ElementSpec {
  readonly id: string;
  readonly type: string;
  readonly name: string;
  readonly params: RawValues;
  readonly outputs: readonly OutputWires[];
  /** The parameters that an override has set. Whoever applied it says if it changes nothing. */
  readonly overridden?: readonly string[];
}

/** A whole experiment as plain data. Every reader of a format makes one, and it survives JSON unchanged. */
export interface Scenario {
  /** Seed, duration and clock: the `wsn-sim` element. */
  readonly settings: ElementSpec;
  readonly elements: readonly ElementSpec[];
  /** What its reader found, which each run passes on. */
  readonly findings?: readonly FindingWarning[];
  /** The folder of the file that it was read from. Files that it names are looked for there first. */
  readonly folder?: string;
  /** The full paths of the files that it was read from, which its run must not write over. */
  readonly sources?: readonly string[];
}

/** Whether it looks like an id that the editor made, which means nothing to a reader. */
export const isGeneratedId = (text: string): boolean => /^[\da-f-]{16,}$/.test(text);

export function ownerOf({ id, type, name }: Pick<ElementSpec, 'id' | 'type' | 'name'>): Owner {
  return { id, label: `${name || id} (${type})` };
}

/** A node as `--set` takes it. An id that is no node's, such as a file's, gives the `wsn-sim`. */
export function nodeNameIn({ settings, elements }: Scenario, id: string): string {
  const all = [settings, ...elements];
  const spec = all.find((each) => each.id === id) ?? settings;
  const isShared = all.some((other) => other !== spec && (other.name === spec.name || other.id === spec.name));
  return spec.name === '' || isShared ? spec.id : spec.name;
}

export function findingIn(scenario: Scenario, { owner, code, text }: FindingWarning): Finding {
  return { code, node: nodeNameIn(scenario, owner.id), message: text };
}
