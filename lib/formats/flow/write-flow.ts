import { controlElement } from '../../models/bridge/control/control-element';
import type { ElementSpec, Scenario } from '../../scenario/scenario';
import type { Catalogue } from '../../scenario/element';
import { readParams } from '../../scenario/read-params';
import { QUANTITIES } from '../../scenario/units';
import { typeOf } from '../../scenario/validate';
import { versionOf } from '../../scenario/versions';
import type { SavedNode } from './flow-file';
import { layOut } from './layout';

/** A scenario from another simulator's file. */
export interface Imported {
  readonly scenario: Scenario;
  /** What could not be carried over, as plain text. */
  readonly notes: readonly string[];
}

const RESULTS = 'results';
/** A debug node as it comes from the palette. */
const DEBUG = {
  type: 'debug',
  active: true,
  tosidebar: true,
  console: false,
  tostatus: false,
  complete: 'payload',
  targetType: 'msg',
  statusVal: '',
  statusType: 'auto',
  wires: [],
};

/** The info of a comment node is Markdown, and a note may quote a script. */
const asMarkdown = (text: string): string => text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&#|~!$]/g, '\\$&');

function commentOn(title: string, notes: readonly string[]): SavedNode {
  const name =
    notes.length > 0
      ? `From ${title}: ${notes.length} ${notes.length > 1 ? 'things' : 'thing'} not carried over`
      : `From ${title}`;
  const info = notes.map((note) => `- ${asMarkdown(note)}`).join('\n') || 'Everything was carried over.';
  return { type: 'comment', name, info, wires: [] };
}

/** Other nodes are referred to by name, and a script may have called one of them "control". */
function controlFor({ settings, elements }: Scenario): ElementSpec {
  const taken = new Set(elements.flatMap(({ id, name }) => [id, name]));
  let name = 'control';
  for (let count = 2; taken.has(name); count++) name = `control ${count}`;
  const outputs = [[], [RESULTS]].map((targets) => ({ elements: targets, outside: false }));
  return { id: name, type: controlElement.type, name, params: { version: versionOf(settings.params) }, outputs };
}

/** A flow of one tab that runs as the scenario does, with a control node and its results. */
export function writeFlow(title: string, { scenario, notes }: Imported, catalogue: Catalogue): SavedNode[] {
  const prefix = title.replace(/\.\w+$/, '').replace(/[^a-z\d]+/gi, '-');
  const idOf = (id: string): string => `${prefix}-${id}`;
  const tab = idOf('tab');
  const { settings, elements } = scenario;

  function nodeOf(spec: ElementSpec): SavedNode {
    const type = typeOf(catalogue, spec);
    const params = Object.entries(spec.params)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => [
        name,
        type.params[name]?.kind === 'config' && typeof value === 'string' && value !== '' ? idOf(value) : value,
      ]);
    // In a flow these numbers would be doubted without their unit.
    const withUnits = readParams(type, spec.params).flatMap(({ name, param, value, doubt }) =>
      doubt && 'quantity' in param ? [[name, `${Number(value)} ${QUANTITIES[param.quantity].unit}`.trim()]] : [],
    );
    const node = {
      id: idOf(spec.id),
      type: spec.type,
      z: tab,
      name: spec.name,
      version: versionOf(spec.params),
      ...Object.fromEntries([...params, ...withUnits]),
    };
    if (type.isConfig) return node;
    const wires = Array.from({ length: Math.max(type.outputs.length, spec.outputs.length) }, (_, index) =>
      (spec.outputs[index]?.elements ?? []).map(idOf),
    );
    return { ...node, sim: idOf(settings.id), wires };
  }

  const nodes: SavedNode[] = [
    { id: idOf('about'), z: tab, ...commentOn(title, notes) },
    nodeOf(controlFor(scenario)),
    { id: idOf(RESULTS), z: tab, name: RESULTS, ...DEBUG },
    ...[settings, ...elements].map(nodeOf),
  ];
  // The importers give no two nodes one name, so their places never decide their order in the run.
  const places = layOut(
    nodes.filter((node) => 'wires' in node),
    catalogue,
  );
  return [
    { id: tab, type: 'tab', label: title, disabled: false, info: '' },
    ...nodes.map((node) => ({ ...node, ...places.get(String(node['id'])) })),
  ];
}
