import { isPackType } from '../formats/flow/graph';
import type { ElementDeclaration } from '../scenario/element';
import type { Param, RawValues } from '../scenario/params';
import type { ElementSpec } from '../scenario/scenario';
import { rowsIn } from '.';
import { isAddress } from './nodes';
import { listed } from './offer';
import type { Placed } from './saved-flow';
import type { Surroundings } from './surroundings';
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

/** The node that a pick stands for. */
interface Meaning {
  readonly id: string;
  /** The simulation's own settings may move to another node. */
  readonly isSettings?: boolean;
  /** Of a configuration node: a node that uses it, and the property by which. A paste may give that node a copy. */
  readonly user?: readonly [id: string, property: string] | undefined;
}

function userOf(id: string, nodes: readonly (readonly [id: string, properties: RawValues])[]): Meaning['user'] {
  for (const [user, properties] of nodes) {
    const property = Object.keys(properties).find((name) => name !== 'id' && properties[name] === id);
    if (property !== undefined) return [user, property];
  }
  return undefined;
}

function meaningOf(spec: ElementSpec, flow: Surroundings): Meaning {
  const users = flow.typeOf(spec).isConfig ? flow.specs.map(({ id, params }) => [id, params] as const) : [];
  return { id: spec.id, isSettings: spec === flow.scenario.settings, user: userOf(spec.id, users) };
}

function nodeMeant({ id, isSettings, user }: Meaning, { scenario, specs }: Surroundings): ElementSpec | undefined {
  const withId = (wanted: unknown): ElementSpec | undefined => specs.find((spec) => spec.id === wanted);
  return isSettings ? scenario.settings : (withId(id) ?? (user && withId(withId(user[0])?.params[user[1]])));
}

/** `arrived` has the nodes of an import by the ids that they had before. */
function meaningAmong(arrived: ReadonlyMap<string, RawValues>, reference: string): Meaning | undefined {
  const idOf = (old: string): string => (arrived.has(old) ? String(arrived.get(old)!['id']) : old);
  // In a subflow, the id is that of the instance, a dash and the node's own.
  const parts = arrived.has(reference) ? [reference] : reference.split('-');
  if (arrived.has(parts[0]!)) return { id: parts.map(idOf).join('-') };
  const nodes = [...arrived.values()].filter(({ type }) => isPackType(String(type)));
  const named = nodes.filter(({ name }) => name === reference);
  if (named.length > 0) return named.length === 1 ? { id: String(named[0]!['id']) } : undefined;
  const user = userOf(
    reference,
    nodes.map((node) => [String(node['id']), node] as const),
  );
  return user && { id: reference, user };
}

/**
 * Keeps picks true while a flow is edited. A flow stores a name, which a rename or a second node of that name would
 * break, or an id, which a copy would. So this remembers which node each one meant, and gives the text that means it now.
 */
export class ReferenceKeeper {
  /** By the id of the node that refers, and then by its text. */
  private readonly meant = new Map<string, Map<string, Meaning>>();

  /** Nodes that come in together mean each other. `arrived` has them by the ids that they had before. */
  noteImport(
    arrived: ReadonlyMap<string, RawValues>,
    typeOf: (node: RawValues) => ElementDeclaration | undefined,
  ): void {
    for (const node of arrived.values()) {
      const type = typeOf(node);
      const meanings = [...new Set(type ? referencesOf(type, node) : [])].flatMap((reference) => {
        const meaning = meaningAmong(arrived, reference);
        return meaning ? [[reference, meaning] as const] : [];
      });
      if (meanings.length > 0) this.meant.set(String(node['id']), new Map(meanings));
    }
  }

  /** The properties of a node that must change, for its picks to mean what they meant. */
  changesFor(node: RawValues, { subject, flow }: Placed): RawValues {
    const before = this.meant.get(String(node['id']));
    const now = new Map<string, Meaning>();
    this.meant.set(String(node['id']), now);
    return changesIn(Object.entries(flow.typeOf(subject).params), node, (reference, reserved) => {
      const meaning = before?.get(reference);
      const found = flow.find(reference);
      const target = (meaning && nodeMeant(meaning, flow)) ?? found;
      const text = !target || target === found ? reference : flow.referenceTo(target, reserved);
      // A node that was deleted may come back by an undo.
      const kept = target ? meaningOf(target, flow) : meaning;
      if (kept) now.set(text, kept);
      return text;
    });
  }
}
