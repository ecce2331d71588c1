import type { ElementSpec, Scenario } from '../../scenario/scenario';
import type { Catalogue } from '../../scenario/element';
import { readParams } from '../../scenario/read-params';
import { QUANTITIES } from '../../scenario/units';
import { typeOf } from '../../scenario/validate';
import { versionOf } from '../../scenario/versions';
import type { SavedNode } from './flow-file';

/** A scenario from another simulator's file. */
export interface Imported {
  readonly scenario: Scenario;
  /** What could not be carried over, as plain text. */
  readonly notes: readonly string[];
}

const GRID = 20;
const TOP = 100;
const LEFT = 40;
/** Dagre takes minutes over thousands of nodes. */
const MAX_LAID_OUT = 600;

type Place = { readonly x: number; readonly y: number };

const snap = (value: number): number => Math.round(value / GRID) * GRID;
/** About what the editor draws. */
const widthOf = (label: string): number => Math.max(100, snap(60 + 7.5 * label.length));
const targetsOf = ({ outputs }: ElementSpec): string[] => outputs.flatMap(({ elements }) => elements);

/** The info of a comment node is Markdown, and a note may quote a script. */
const asMarkdown = (text: string): string => text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&#|~!$]/g, '\\$&');

function inRows(specs: readonly ElementSpec[], top: number, perRow: number): [string, Place][] {
  const step = Math.max(...specs.map(({ name }) => widthOf(name))) + 2 * GRID;
  return specs.map(({ id }, index) => [
    id,
    { x: snap(LEFT + step * ((index % perRow) + 0.5)), y: top + 3 * GRID * Math.floor(index / perRow) },
  ]);
}

/** Nodes without wires go in a row on top; the others from left to right, as their wires run. */
async function layOut(specs: readonly ElementSpec[]): Promise<Map<string, Place>> {
  if (specs.length > MAX_LAID_OUT) return new Map(inRows(specs, TOP, Math.ceil(Math.sqrt(specs.length / 3))));
  const targets = new Set(specs.flatMap(targetsOf));
  const wired = specs.filter((spec) => targets.has(spec.id) || targetsOf(spec).length > 0);
  const loose = specs.filter((spec) => !wired.includes(spec));
  const places = new Map(inRows(loose, TOP, 5));
  const top = TOP + 3 * GRID * Math.ceil(loose.length / 5);

  const { graphlib, layout } = await import('@dagrejs/dagre');
  const graph = new graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: GRID, ranksep: 3 * GRID });
  for (const { id, name, outputs } of wired)
    graph.setNode(id, { width: widthOf(name), height: outputs.length > 2 ? 60 : 40 });
  for (const spec of wired) for (const target of targetsOf(spec)) graph.setEdge(spec.id, target, {});
  layout(graph);
  for (const { id } of wired) {
    const { x, y }: Place = graph.node(id);
    places.set(id, { x: snap(LEFT + x), y: snap(top + y - GRID) });
  }
  return places;
}

function commentOn(title: string, notes: readonly string[]): SavedNode {
  const name =
    notes.length > 0
      ? `From ${title}: ${notes.length} ${notes.length > 1 ? 'things' : 'thing'} not carried over`
      : `From ${title}`;
  const info = notes.map((note) => `- ${asMarkdown(note)}`).join('\n') || 'Everything was carried over.';
  return { type: 'comment', name, info, x: snap(LEFT + widthOf(name) / 2), y: 40, wires: [] };
}

/** A flow of one tab that runs as the scenario does. */
export async function writeFlow(
  title: string,
  { scenario, notes }: Imported,
  catalogue: Catalogue,
): Promise<SavedNode[]> {
  const prefix = title.replace(/\.\w+$/, '').replace(/[^a-z\d]+/gi, '-');
  const idOf = (id: string): string => `${prefix}-${id}`;
  const tab = idOf('tab');
  const { settings, elements } = scenario;
  const places = await layOut(elements.filter((spec) => !typeOf(catalogue, spec).isConfig));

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
    return { ...node, sim: idOf(settings.id), ...places.get(spec.id), wires };
  }

  return [
    { id: tab, type: 'tab', label: title, disabled: false, info: '' },
    { id: idOf('about'), z: tab, ...commentOn(title, notes) },
    ...[settings, ...elements].map(nodeOf),
  ];
}
