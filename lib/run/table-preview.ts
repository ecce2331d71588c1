import { graphOfSaved, type SavedNode } from '../formats/flow/flow-file';
import { simulationsIn } from '../formats/flow/simulations';
import { diskInputs } from '../formats/inputs';
import { InputError } from '../kernel/errors';
import { nodeElement } from '../models/apps/node/node-element';
import { catalogue } from '../models/catalogue';
import type { Inputs } from '../scenario/inputs';
import type { ElementSpec, Scenario } from '../scenario/scenario';
import { defaultSettings } from '../scenario/settings';
import { tableFileParam } from '../scenario/table-params';
import type { TablePreview, TableSummary } from '../scenario/tables';
import { ScenarioError, typeOf } from '../scenario/validate';
import { runScenario } from './run';

/** The node whose table is wanted, among the others of its flow, as the editor has them now. */
export interface PreviewRequest {
  readonly id: string;
  readonly flow: readonly SavedNode[];
  /** Where a relative path is looked for. */
  readonly folders: readonly string[];
}

/** As for a node that is enabled, and on a tab that is. */
export function findScenarioWith(id: string, flow: readonly SavedNode[]): Scenario | undefined {
  const enabled = flow.map((node) => (node['id'] === id ? { ...node, d: false } : node));
  return simulationsIn(graphOfSaved(enabled), catalogue)
    .map((simulation) => simulation.scenario)
    .find(({ elements }) => elements.some((spec) => spec.id === id));
}

/** Without the other elements and the settings, nothing is written, sent or run as a program. */
function only({ settings, elements }: Scenario, isKept: (spec: ElementSpec) => boolean): Scenario {
  const kept = new Set(elements.filter(isKept).map(({ id }) => id));
  return {
    settings: defaultSettings(settings.id),
    elements: elements.filter(isKept).map((spec) => ({
      ...spec,
      outputs: spec.outputs.map((output) => ({
        elements: output.elements.filter((id) => kept.has(id)),
        outside: false,
      })),
    })),
  };
}

/** Tells how a node's table is understood. The motes of its simulation are placed too, since they have the addresses. */
export async function previewTable({ id, flow, folders }: PreviewRequest): Promise<TablePreview> {
  const scenario = findScenarioWith(id, flow);
  if (!scenario) throw new InputError('the flow has no such node');
  const own = scenario.elements.find((spec) => spec.id === id)!;
  if (!tableFileParam(typeOf(catalogue, own).params)) throw new InputError(`a ${own.type} reads no table`);
  const disk = diskInputs(folders);

  const build = async (isKept: (spec: ElementSpec) => boolean, inputs: Inputs): Promise<TableSummary | undefined> => {
    let table: TableSummary | undefined;
    await runScenario(only(scenario, isKept), {
      until: 0,
      inputs,
      onBuilt: ({ members }) => (table = members.get(id)!.element.table?.()),
      onWarning() {},
    });
    return table;
  };

  // A fault in another node, or more motes than fit here, leaves out only the addresses.
  const table = await build((spec) => spec === own || spec.type === nodeElement.type, disk).catch(() => undefined);
  if (table) return { table, hasAddresses: true };

  let read: TableSummary | undefined;
  const noting = <Table extends { summary: TableSummary }>(each: Table): Table => {
    read = each.summary;
    return each;
  };
  try {
    await build((spec) => spec === own, {
      ...disk,
      positions: (file, options) => disk.positions(file, options).then(noting),
      readings: (file, options) => disk.readings(file, options).then(noting),
    });
  } catch (error) {
    if (!read)
      throw error instanceof ScenarioError
        ? new InputError(error.faults.map(({ reason }) => reason).join('; '))
        : error;
  }
  if (!read) throw new InputError('the node names no table');
  return { table: read, hasAddresses: false };
}
