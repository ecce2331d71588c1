import type { ElementDeclaration } from '../scenario/element';
import type { Param, PickList, RawValues } from '../scenario/params';
import { isRecord, readParams } from '../scenario/read-params';
import { baseline } from './baseline';
import { command, commandArguments } from './commands';
import { comparedParameter, comparedValues } from './compared-variations';
import { metric, metrics, precision } from './metrics';
import { destination, mote, ownMotes } from './motes';
import { commandedNode, feedingNodes, measuredNode, nodeOrMote, wiredNode } from './nodes';
import type { Offer, Picked, Picker } from './offer';
import type { Placed } from './saved-flow';
import { comparedIn, simulations } from './simulations';

const PICKERS: Readonly<Record<PickList, Picker>> = {
  'measured-node': measuredNode,
  'commanded-node': commandedNode,
  'wired-node': wiredNode,
  'feeding-nodes': feedingNodes,
  'node-or-mote': nodeOrMote,
  mote,
  'own-motes': ownMotes,
  destination,
  metric,
  metrics,
  precision,
  baseline,
  command,
  arguments: commandArguments,
  simulations,
  parameter: comparedParameter,
  values: comparedValues,
};

/** A field that is picked from a list: a parameter, or a cell of one that has rows. */
export interface PickedField {
  readonly name: string;
  readonly label: string;
  readonly cell?: { readonly row: number; readonly column: string };
  readonly offer: Offer;
}

/** A flow may hold the list as JSON text. */
export function rowsIn(saved: unknown): RawValues[] {
  try {
    const rows: unknown = typeof saved === 'string' ? JSON.parse(saved) : saved;
    return Array.isArray(rows) ? rows.filter(isRecord) : [];
  } catch {
    return [];
  }
}

function textOf(param: Param, raw: unknown): string {
  const text = typeof raw === 'string' || typeof raw === 'number' ? String(raw) : '';
  if (param.kind === 'text' && param.verbatim) return text;
  return text.trim() || ('default' in param ? String(param.default) : '');
}

const pickedIn = (params: readonly (readonly [string, Param])[], raw: RawValues): Picked =>
  Object.fromEntries(params.flatMap(([name, param]) => (param.pick ? [[param.pick, textOf(param, raw[name])]] : [])));

export function hasPicks({ params, variants }: ElementDeclaration): boolean {
  const isPicked = (param: Param): boolean =>
    param.pick !== undefined || (param.kind === 'rows' && Object.values(param.columns).some(isPicked));
  return [params, ...(variants?.list ?? []).map((variant) => variant.params)].some((group) =>
    Object.values(group).some(isPicked),
  );
}

/** What the form offers for each of a node's picked fields that is in use, and what is wrong with its value. */
export function pickedFields({ subject, flow }: Placed, raw: RawValues = subject.params): PickedField[] {
  const inUse = readParams(flow.typeOf(subject), raw).flatMap((each) =>
    each.inUse ? [[each.name, each.param] as const] : [],
  );
  const compared = comparedIn(flow, pickedIn(inUse, raw).simulations ?? '');
  const rowsOfNode = inUse.flatMap(([name, param]) =>
    param.kind === 'rows' ? rowsIn(raw[name]).map((row) => pickedIn(Object.entries(param.columns), row)) : [],
  );
  const offerFor = (param: Param, beside: Picked, rows: readonly Picked[], given: unknown): Offer =>
    PICKERS[param.pick!]({ param, text: textOf(param, given), beside, rows, subject, flow, compared });
  return inUse.flatMap(([name, param]): PickedField[] => {
    const { label } = param;
    // Node-RED fills in a variable at deploy, so it stays a plain text.
    if (param.pick && !/^\$\{[^}]+\}$/.test(textOf(param, raw[name])))
      return [{ name, label, offer: offerFor(param, pickedIn(inUse, raw), rowsOfNode, raw[name]) }];
    if (param.kind !== 'rows') return [];
    const columns = Object.entries(param.columns).filter(([, column]) => column.pick);
    const saved = rowsIn(raw[name]);
    const rows = saved.map((row) => pickedIn(columns, row));
    return rows.flatMap((beside, row) =>
      columns.map(([column, each]) => ({
        name,
        label,
        cell: { row, column },
        offer: offerFor(each, beside, rows, saved[row]![column]),
      })),
    );
  });
}

/** Such as `Vary: row 2, no node is named "mack"`. */
export const placedText = ({ label, cell }: PickedField, text: string): string =>
  `${label}: ${cell ? `row ${cell.row + 1}, ` : ''}${text}`;
