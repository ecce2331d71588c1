import type { ElementDeclaration } from '../scenario/element';
import type { Param, RawValues } from '../scenario/params';
import { rowsIn } from '.';
import { isAddress } from './nodes';
import { listed } from './offer';
import type { Placed } from './saved-flow';
import { splitParameter } from './variations';

/** Gives what is to stand for a node's name or id. `reserved` are the words that mean something else in that field. */
type Replace = (reference: string, reserved: readonly string[]) => string;

function replaceIn(param: Param, raw: unknown, replace: Replace): unknown {
  if (param.kind === 'rows') {
    const rows = rowsIn(raw);
    const changes = rows.map((row) => changesIn(Object.entries(param.columns), row, replace));
    return changes.some((each) => Object.keys(each).length > 0)
      ? rows.map((row, index) => ({ ...row, ...changes[index] }))
      : raw;
  }
  if (param.kind !== 'text' || typeof raw !== 'string' || raw.trim() === '') return raw;
  const text = raw.trim();
  const reserved = param.suggestions ?? [];
  let replaced = text;
  if (param.pick === 'parameter') {
    const [reference] = splitParameter(text);
    replaced = replace(reference, reserved) + text.slice(reference.length);
  } else if (param.names === 'nodes') {
    const references = listed(text).map((each) => replace(each, reserved));
    if (references.join() !== listed(text).join()) replaced = references.join(', ');
  } else if (param.names && !reserved.includes(text) && !(param.pick === 'node-or-mote' && isAddress(text)))
    replaced = replace(text, reserved);
  return replaced === text ? raw : replaced;
}

function changesIn(params: readonly (readonly [string, Param])[], raw: RawValues, replace: Replace): RawValues {
  const values = params.map(([name, param]) => [name, replaceIn(param, raw[name], replace)] as const);
  return Object.fromEntries(values.filter(([name, value]) => value !== raw[name]));
}

/** The names and ids by which a node's settings refer to other nodes. */
export function referencesOf({ params }: ElementDeclaration, node: RawValues): string[] {
  const found: string[] = [];
  changesIn(Object.entries(params), node, (reference) => {
    found.push(reference);
    return reference;
  });
  return found;
}

/** Stands for the simulation's own settings, which may move to another node. */
const SETTINGS = '';

/**
 * Keeps picks true while a flow is edited. A flow stores a name, which a rename or a second node of that name would
 * break, or an id, which a copy would. So this remembers which node each one meant, and gives the text that means it now.
 */
export class ReferenceKeeper {
  /** By the id of the node that refers, and then by its text: the id of the node that is meant. */
  private readonly meant = new Map<string, Map<string, string>>();

  /** Nodes that come in together mean each other. `arrived` has them by the ids that they had before. */
  noteImport(
    arrived: ReadonlyMap<string, RawValues>,
    typeOf: (node: RawValues) => ElementDeclaration | undefined,
  ): void {
    for (const node of arrived.values()) {
      const type = typeOf(node);
      const meant = new Map<string, string>();
      for (const reference of type ? referencesOf(type, node) : []) {
        const named = [...arrived.values()].filter((each) => each['name'] === reference && typeOf(each));
        // In a subflow, the id is that of the instance, a dash and the node's own.
        const ids = (arrived.has(reference) ? [reference] : reference.split('-')).map((id) => arrived.get(id)?.['id']);
        if (ids[0] !== undefined)
          meant.set(
            reference,
            ids.map((id, index) => (typeof id === 'string' ? id : reference.split('-')[index])).join('-'),
          );
        else if (named.length === 1) meant.set(reference, String(named[0]!['id']));
      }
      if (meant.size > 0) this.meant.set(String(node['id']), meant);
    }
  }

  /** The properties of a node that must change, for its picks to mean what they meant. */
  changesFor(node: RawValues, { subject, flow }: Placed): RawValues {
    const { settings } = flow.scenario;
    const before = this.meant.get(String(node['id']));
    const now = new Map<string, string>();
    this.meant.set(String(node['id']), now);
    return changesIn(Object.entries(flow.typeOf(subject).params), node, (reference, reserved) => {
      const id = before?.get(reference);
      const found = flow.find(reference);
      const target = (id === SETTINGS ? settings : flow.specs.find((spec) => spec.id === id)) ?? found;
      const text = !target || target === found ? reference : flow.referenceTo(target, reserved);
      // A node that was deleted may come back by an undo.
      const kept = target ? (target === settings ? SETTINGS : target.id) : id;
      if (kept !== undefined) now.set(text, kept);
      return text;
    });
  }
}
