import type { Node, NodeAPI, NodeDef } from 'node-red';
import { BUDGET_SETTING, defaultBudget, MemoryBudget } from '../lib/isolation/memory-budget';
import { THREAD_ENTRY } from '../lib/isolation/supervised-thread';
import { messageOf } from '../lib/kernel/errors';
import type { Catalogue } from '../lib/scenario/element';
import { readValues } from '../lib/scenario/read-params';
import { simElement } from '../lib/scenario/settings';
import { Host } from './host/host';
import { addRoutes } from './host/routes';

let current: Host | undefined;

/** A bad value in settings.js must not keep the pack from loading, since Node-RED would then start no flow at all. */
function budgetIn({ settings, log }: NodeAPI): number {
  const given: unknown = Reflect.get(settings, BUDGET_SETTING);
  try {
    const params = { [BUDGET_SETTING]: simElement.params.memoryLimit };
    return readValues({ params }, { [BUDGET_SETTING]: given })[BUDGET_SETTING] ?? defaultBudget();
  } catch (error) {
    log.error(`Motewire uses its default budget, because of settings.js: ${messageOf(error)}`);
    return defaultBudget();
  }
}

/**
 * Registers a node type for each element of the catalogue, which the threads' entry must know too. Loading the pack
 * again replaces the host.
 */
export function register(red: NodeAPI, catalogue: Catalogue, entry = THREAD_ENTRY): void {
  current?.dispose();
  const host = new Host(red, catalogue, { entry, budget: new MemoryBudget(budgetIn(red)) });
  current = host;
  addRoutes(red, host);
  for (const { type } of catalogue.elements) {
    red.nodes.registerType(type, function (this: Node, config: NodeDef): void {
      red.nodes.createNode(this, config);
      host.add(this, { ...config });
    });
  }
}
