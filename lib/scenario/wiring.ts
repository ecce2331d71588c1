import { portOf, portsOf, type Catalogue, type ElementType, type OutputPort, type Ports } from './element';
import { ownerOf, type ElementSpec, type OutputWires, type Scenario } from './scenario';

export interface WiringFault {
  readonly spec: ElementSpec;
  readonly reason: string;
}

const UNWIRED: OutputWires = { elements: [], outside: false };

export const carriesMessages = ({ carries }: OutputPort): boolean => carries === 'messages' || carries === 'stream';

function alternatives(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : names.join('');
}

function takers({ carries }: OutputPort, { elements }: Catalogue): string {
  return alternatives(elements.filter(({ input }) => input?.accepts.includes(carries)).map(({ type }) => type));
}

/** Points to the right output where the user has only picked the wrong one. */
function otherOutput({ outputs }: Ports, fits: (port: OutputPort) => boolean): string {
  const index = outputs.findIndex(fits);
  return index < 0 ? '' : `, or use output ${index + 1} (${outputs[index]!.label})`;
}

/** Points to the setting under which an element's ports would fit. */
function otherChoice(type: ElementType, whose: string, fits: (ports: Ports) => boolean): string {
  const selector = type.portsBy?.selector ?? '';
  const choice = type.params[selector];
  if (choice?.kind !== 'choice') return '';
  const fitting = Object.entries(choice.choices).filter(([name]) => fits(portsOf(type, { [selector]: name })));
  const labels = alternatives(fitting.map(([, label]) => label));
  return labels && `, or set the ${choice.label} of ${whose} to ${labels}`;
}

export function findWrongWires(scenario: Scenario, catalogue: Catalogue): WiringFault[] {
  const specs = new Map(scenario.elements.map((spec) => [spec.id, spec]));
  const types = new Map(catalogue.elements.map((type) => [type.type, type]));

  function faultOf(type: ElementType, ports: Ports, index: number, wires: OutputWires): string | undefined {
    const port = portOf(ports, index);
    if (!port) {
      const wired = wires.outside || wires.elements.length > 0;
      return wired ? `it has no output ${index + 1}; remove the wire that leaves it there` : undefined;
    }
    const output = type.outputs.length > 1 ? `output ${index + 1} (${port.label})` : 'its output';
    const advice = `wire it to a ${takers(port, catalogue)}`;
    if (wires.outside && !carriesMessages(port)) {
      return `${output} carries no msgs for ordinary nodes: ${advice}${otherOutput(ports, carriesMessages)}`;
    }
    if (port.outsideOnly && wires.elements.length > 0) {
      return `${output} reports on the run and cannot lead back into it: wire it to an ordinary node, such as debug`;
    }
    for (const id of wires.elements) {
      const target = specs.get(id)!;
      const targetType = types.get(target.type);
      const accepts = (targetType && portsOf(targetType, target.params).input?.accepts) ?? [];
      if (!targetType || accepts.includes(port.carries) || (carriesMessages(port) && accepts.includes('messages')))
        continue;
      const fits = (other: OutputPort): boolean => other.carries !== 'messages' && accepts.includes(other.carries);
      const instead =
        otherOutput(ports, fits) +
        otherChoice(type, 'this node', (other) => fits(portOf(other, index)!)) +
        otherChoice(targetType, 'that node', ({ input }) => input?.accepts.includes(port.carries) ?? false);
      return `${output} cannot be wired to ${ownerOf(target).label}: ${advice}${instead}`;
    }
    if (port.targets && wires.elements.length === 0) return `${output} leads nowhere: ${advice}`;
    if (port.targets === 'one' && wires.elements.length > 1) {
      return `${output} has ${wires.elements.length} wires: keep one, and give each other target a ${type.type} of its own`;
    }
    return undefined;
  }

  return scenario.elements.flatMap((spec) => {
    const type = types.get(spec.type);
    if (!type) return [];
    const ports = portsOf(type, spec.params);
    const count = Math.max(type.outputs.length, spec.outputs.length);
    return Array.from({ length: count }, (_, index) => faultOf(type, ports, index, spec.outputs[index] ?? UNWIRED))
      .filter((reason) => reason !== undefined)
      .map((reason) => ({ spec, reason }));
  });
}

/** Whatever enters a ring of wires would go round it for ever. Reports the first ring found. */
export function findWireLoops(scenario: Scenario, catalogue: Catalogue): WiringFault[] {
  const specs = new Map(scenario.elements.map((spec) => [spec.id, spec]));
  const cleared = new Set<ElementSpec>();
  const targetsOf = (spec: ElementSpec): string[] => {
    const type = catalogue.elements.find((element) => element.type === spec.type);
    return spec.outputs.flatMap(({ elements }, index) =>
      type && portOf(portsOf(type, spec.params), index)?.mayLoop ? [] : elements,
    );
  };

  for (const root of scenario.elements) {
    // An explicit stack, because a chain of nodes can be longer than the call stack is deep.
    const path = [{ spec: root, untried: targetsOf(root) }];
    const onPath = new Set([root]);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const next = specs.get(step.untried.pop() ?? '');
      if (!next) {
        cleared.add(step.spec);
        onPath.delete(step.spec);
        path.pop();
      } else if (onPath.has(next)) {
        const ring = [...path.slice(path.findIndex(({ spec }) => spec === next)).map(({ spec }) => spec), next];
        const names = ring.map((spec) => spec.name || spec.id).join(' → ');
        return [{ spec: step.spec, reason: `its wires form a loop (${names}): remove one of them` }];
      } else if (!cleared.has(next)) {
        onPath.add(next);
        path.push({ spec: next, untried: targetsOf(next) });
      }
    }
  }
  return [];
}
