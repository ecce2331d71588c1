import { InputError, messageOf } from '../kernel/errors';
import type { Loaded } from '../run/kinds/kind';
import {
  applyOverrides,
  findElement,
  hasNode,
  nodeOf,
  parseOverride,
  targetOf,
  type Override,
} from '../scenario/overrides';
import { isArgument } from './execute';
import { inFlow, type NamedFlow } from './flow-list';
import type { Variation } from './grid';

/** A flow, with those of the fixed and the varied changes that it has a node for. */
export interface FlowShare extends NamedFlow {
  readonly vary: readonly Variation[];
  /** About the changes that it is left without, where the table would not show that. */
  readonly cautions: readonly string[];
}

interface GrowingShare extends NamedFlow {
  readonly set: Override[];
  readonly vary: Variation[];
  readonly cautions: string[];
}

interface Lack {
  readonly hasNode: boolean;
  readonly reason: string;
}

function lackOf({ scenario, catalogue }: Loaded, change: Override): Lack | undefined {
  const element = nodeOf(scenario, change);
  const isThere = hasNode(scenario, element);
  // A name that two nodes have is a fault, and no lack.
  if (isThere) findElement(scenario, element);
  try {
    targetOf(scenario, change, catalogue);
    return undefined;
  } catch (error) {
    return { hasNode: isThere, reason: messageOf(error) };
  }
}

/** Gives each change to every flow that has its node and parameter. It is an error only if none has. */
export async function shareChanges(
  flows: readonly NamedFlow[],
  vary: readonly Variation[],
  load: (flow: NamedFlow) => Promise<Loaded>,
): Promise<FlowShare[]> {
  const shares = flows.map((flow): GrowingShare => ({ ...flow, set: [], vary: [], cautions: [] }));
  const { set } = flows[0]!.subject;
  if (flows.length === 1 || set.length + vary.length === 0)
    return flows.map((flow) => ({ ...flow, vary, cautions: [] }));
  const loaded: Loaded[] = [];
  for (const flow of flows) loaded.push(await load(flow));

  async function takersOf(change: Override, isFixed: boolean): Promise<GrowingShare[]> {
    const name = `${change.element}.${change.param}`;
    const lacks: (Lack | undefined)[] = [];
    for (const [index, flow] of flows.entries())
      lacks.push(await inFlow(flow, true, async () => lackOf(loaded[index]!, change)));
    if (lacks.every(Boolean)) {
      const closest = Math.max(
        0,
        lacks.findIndex((lack) => lack!.hasNode),
      );
      throw new InputError(`${name} is in none of the flows. In ${flows[closest]!.name}, ${lacks[closest]!.reason}`);
    }
    const node = nodeOf(loaded[lacks.indexOf(undefined)]!.scenario, change);
    for (const [index, lack] of lacks.entries()) {
      const share = shares[index]!;
      const cause = lack?.hasNode ? `whose ${node} has no such parameter` : `which has no node ${node}`;
      if (lack && (isFixed || lack.hasNode))
        share.cautions.push(`${name} is not ${isFixed ? 'set' : 'varied'} in ${share.name}, ${cause}.`);
    }
    return shares.filter((_, index) => !lacks[index]);
  }

  for (const change of set)
    for (const share of await takersOf(change, true)) {
      share.set.push(change);
      // It may add a setting that a later change names.
      const index = shares.indexOf(share);
      const { scenario, catalogue } = loaded[index]!;
      loaded[index] = await inFlow(share, true, async () => ({
        ...loaded[index]!,
        scenario: applyOverrides(scenario, [change], catalogue),
      }));
    }
  for (const variation of vary) {
    const { name, values } = variation;
    const scripts = shares.filter(({ subject }) => isArgument(subject, name));
    const takers =
      scripts.length > 0 ? scripts : await takersOf({ ...parseOverride(`${name}=`), value: values[0]! }, false);
    for (const share of takers) share.vary.push(variation);
  }
  return shares.map(({ set: own, subject, ...rest }) => ({ ...rest, subject: { ...subject, set: own } }));
}
