import { ReferenceKeeper, referencesOf } from '../../../lib/picks/references';
import { isRecord } from '../../../lib/scenario/read-params';
import { declarationOf, placesInEditor } from './editor-flow';

const keeper = new ReferenceKeeper();
let isDue = false;

function referringNodes(): Record<string, unknown>[] {
  const found: Record<string, unknown>[] = [];
  RED.nodes.eachNode((node) => {
    const type = isRecord(node) && declarationOf(node);
    if (type && referencesOf(type, node).length > 0) found.push(node);
    return true;
  });
  return found;
}

/** It needs no step in the editor's history, since an undo is a change like any other, and is followed too. */
function followChanges(): void {
  isDue = false;
  const nodes = referringNodes();
  const places = nodes.length > 0 ? placesInEditor() : undefined;
  for (const node of nodes) {
    const placed = places?.get(String(node['id']));
    const changes = placed ? keeper.changesFor(node, placed) : {};
    if (Object.keys(changes).length === 0) continue;
    Object.assign(node, changes, { changed: true, dirty: true });
    RED.nodes.dirty(true);
    RED.view.redraw();
  }
}

function followSoon(node: unknown): void {
  if (isDue || !isRecord(node) || !declarationOf(node)) return;
  isDue = true;
  queueMicrotask(followChanges);
}

/** Keeps the nodes that probes, timelines, sweeps and others have picked, through renaming, pasting and importing. */
export function keepReferences(): void {
  for (const event of ['nodes:add', 'nodes:change']) RED.events.on(event, followSoon);
  // No event tells which ids an import has replaced. Only its result does.
  const importNodes = RED.nodes.import.bind(RED.nodes);
  RED.nodes.import = (...args) => {
    const result = importNodes(...args);
    const arrived: unknown = isRecord(result) ? result['nodeMap'] : undefined;
    const nodes = Object.entries(isRecord(arrived) ? arrived : {});
    keeper.noteImport(new Map(nodes.flatMap(([id, node]) => (isRecord(node) ? [[id, node]] : []))), declarationOf);
    return result;
  };
}
