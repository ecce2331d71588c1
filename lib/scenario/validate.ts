import { blame, ElementError, InputError } from '../kernel/errors';
import type { Catalogue, ElementType } from './element';
import { readValues } from './read-params';
import { ownerOf, type ElementSpec, type Scenario } from './scenario';
import { NODE_VERSION, versionOf } from './versions';
import { findWireLoops, findWrongWires } from './wiring';

/** Every fault found in a scenario, so that the editor can mark all the nodes at once. */
export class ScenarioError extends InputError {
  constructor(readonly faults: readonly ElementError[]) {
    super(faults.map((fault) => fault.message).join('\n'));
  }
}

export function typeOf({ elements }: Catalogue, spec: Pick<ElementSpec, 'type'>): ElementType {
  const type = elements.find((element) => element.type === spec.type);
  if (!type) throw new InputError(`this release has no node type ${spec.type}; it may come from a newer one`);
  return type;
}

function checkElement(spec: ElementSpec, scenario: Scenario, catalogue: Catalogue): void {
  const type = typeOf(catalogue, spec);
  const version = versionOf(spec.params);
  if (version > NODE_VERSION) {
    throw new InputError(`it was saved by a newer release (node version ${version}); update Motewire`);
  }
  const values = readValues(type, spec.params);
  for (const [name, declared] of Object.entries(type.params)) {
    if (declared.kind !== 'config' || values[name] === '') continue;
    if (!scenario.elements.some((other) => other.id === values[name] && other.type === declared.type)) {
      throw new InputError(`${name}: the ${declared.type} that it names is missing or disabled`);
    }
  }
}

/** Checks values and wires, which needs no file and allocates no mote. */
export function validate(scenario: Scenario, catalogue: Catalogue): void {
  const faults: ElementError[] = [];
  for (const spec of [scenario.settings, ...scenario.elements]) {
    try {
      checkElement(spec, scenario, catalogue);
    } catch (error) {
      faults.push(blame(ownerOf(spec), error));
    }
  }
  const wrongWires = findWrongWires(scenario, catalogue);
  for (const { spec, reason } of wrongWires.length > 0 ? wrongWires : findWireLoops(scenario, catalogue)) {
    faults.push(new ElementError(ownerOf(spec), reason));
  }
  if (faults.length > 0) throw new ScenarioError(faults);
}
