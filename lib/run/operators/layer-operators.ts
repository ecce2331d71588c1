import type { Observable } from 'rxjs';
import { InputError, onBehalfOf, type Owner } from '../../kernel/errors';
import { nodeElement } from '../../models/apps/node/node-element';
import type { Mote } from '../../models/core/mote';
import type { Network } from '../../models/core/network';
import { LayerWires, WIRES, type LayerMessage, type Wire } from '../../models/core/stack';
import { findElement } from '../../scenario/overrides';
import { ownerOf, type Scenario } from '../../scenario/scenario';
import type { Warning } from '../../observe/findings';
import { OperatorInstance, type PacketOperator } from './operator-instance';

/** An RxJS operator between two layers. With neither `nodes` nor `motes`, every mote has it. */
export interface LayerOperator {
  readonly wire: Wire;
  /** Names or ids of `wsn-node` nodes, all of whose motes have it. */
  readonly nodes?: readonly string[];
  /** Addresses of further motes that have it. */
  readonly motes?: readonly number[];
  /** Called once for each mote. */
  readonly operator: PacketOperator;
}

interface Placement extends LayerOperator {
  readonly owner: Owner;
  readonly nodeIds: readonly string[];
  readonly instances: Map<Mote, OperatorInstance>;
}

function nodeIdsOf({ wire, operator, nodes = [], motes = [], ...others }: LayerOperator, scenario: Scenario): string[] {
  const [unknown] = Object.keys(others);
  if (unknown) throw new InputError(`${unknown}: an operator has only wire, nodes, motes and operator`);
  if (!WIRES.includes(wire)) throw new InputError(`wire: it must be one of ${WIRES.join(', ')}`);
  if (typeof operator !== 'function') throw new InputError('operator: it must be a function');
  if (!Array.isArray(nodes) || !Array.isArray(motes)) throw new InputError('nodes, motes: each must be an array');
  return nodes.map((name: string) => {
    const spec = findElement(scenario, name);
    if (spec.type !== nodeElement.type) throw new InputError(`nodes: ${ownerOf(spec).label} has no motes`);
    return spec.id;
  });
}

const isOn = ({ nodes, nodeIds, motes }: Placement, { kind, address }: Mote): boolean =>
  (!nodes && !motes) || nodeIds.includes(kind.owner.id) || (motes?.includes(address) ?? false);

/** Puts a run's operators on the wires of the motes that they name, in the order given. */
export class LayerOperators extends LayerWires {
  private readonly placements: readonly Placement[];

  constructor(operators: readonly LayerOperator[], scenario: Scenario) {
    super();
    if (!Array.isArray(operators)) throw new InputError('operators: it must be an array');
    this.placements = operators.map((given: LayerOperator, index) => {
      const id = `operators[${index}]`;
      const owner = { id, label: `${id} (${given.wire})` };
      return { ...given, owner, nodeIds: onBehalfOf(owner, () => nodeIdsOf(given, scenario)), instances: new Map() };
    });
  }

  override through<T extends LayerMessage>(mote: Mote, wire: Wire, source: Observable<T>): Observable<T> {
    let output = source;
    let position = 0;
    for (const placement of this.placements) {
      if (placement.wire !== wire || !isOn(placement, mote)) continue;
      const { owner, operator, instances } = placement;
      const randomStream = `operator ${wire} ${position++}`;
      const instance =
        instances.get(mote) ?? onBehalfOf(owner, () => new OperatorInstance(mote, owner, operator, randomStream));
      instances.set(mote, instance);
      output = instance.apply(output);
    }
    return output;
  }

  /** Addresses are known only once the network is built. */
  checkAddresses(network: Network): void {
    for (const { owner, motes = [] } of this.placements)
      onBehalfOf(owner, () => motes.forEach((address) => network.get(address)));
  }

  close(warn: (warning: Warning) => void): void {
    for (const { owner, instances } of this.placements) {
      const texts = onBehalfOf(owner, () => [...instances.values()].flatMap((instance) => instance.close() ?? []));
      instances.clear();
      for (const text of new Set(texts)) warn({ owner, text });
    }
  }
}
