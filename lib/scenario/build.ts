import { breathe } from '../kernel/breathe';
import { blame, type Owner } from '../kernel/errors';
import { connect } from '../kernel/ports';
import { KernelScheduler } from '../kernel/scheduler';
import {
  portOf,
  portsOf,
  type Catalogue,
  type Class,
  type ElementContext,
  type Message,
  type WireKind,
} from './element';
import type { Inputs } from './inputs';
import { readValues } from './read-params';
import type { RunControls } from './run-controls';
import { ownerOf, type ElementSpec, type Scenario } from './scenario';
import { settingFindings } from './setting-findings';
import { Simulation } from './simulation';
import type { FindingCode, Warning } from '../observe/findings';
import { Supervision } from './supervision';
import { typeOf, validate } from './validate';
import { versionOf } from './versions';

export interface BuildOptions {
  readonly catalogue: Catalogue;
  readonly inputs: Inputs;
  readonly run: RunControls;
  readonly seed: number;
  readonly warn: (warning: Warning) => void;
  /** Instances for `simulation.shared` to give, in place of those that it would make. */
  readonly services?: readonly object[] | undefined;
  /** Lets a build that nobody waits for any more end early. */
  readonly isAbandoned?: () => boolean;
}

const MAX_WARNINGS_PER_ELEMENT = 20;

function contextFor(
  spec: ElementSpec,
  sources: readonly string[],
  simulation: Simulation,
  options: BuildOptions,
): ElementContext {
  const { kernel, members, catalogue } = simulation;
  const owner = ownerOf(spec);
  // By code, so that a script's log cannot crowd out a finding.
  const told = new Map<FindingCode | undefined, Set<string>>();
  const offersOf = <T>(ids: readonly string[], offer: Class<T>): T[] =>
    ids
      .flatMap((id): readonly unknown[] => members.get(id)!.element.offers ?? [])
      .filter((offered): offered is T => offered instanceof offer);
  const takers = (output: number, kind: WireKind): ElementSpec[] =>
    (spec.outputs[output]?.elements ?? [])
      .map((id) => simulation.specs.get(id)!)
      .filter((target) => portsOf(typeOf(catalogue, target), target.params).input?.accepts.includes(kind));
  const posted = spec.outputs.map(({ elements }, output) => {
    const streamed =
      portOf(portsOf(typeOf(catalogue, spec), spec.params), output)?.carries === 'stream'
        ? takers(output, 'stream')
        : [];
    return elements.filter((id) => !streamed.some((target) => target.id === id));
  });
  function emit(output: number, targets: readonly string[], build: () => Message): void {
    const outside = spec.outputs[output]?.outside;
    if (!outside && targets.length === 0) return;
    const message = build();
    for (const id of targets) simulation.post(id, message);
    if (outside) simulation.emit({ id: spec.id, output, message });
  }

  return {
    spec,
    owner,
    simulation,
    kernel,
    scheduler: new KernelScheduler(kernel, owner),
    seed: options.seed,
    inputs: options.inputs,
    run: options.run,
    timer: (action) => kernel.timer(owner, action),
    connect: (source, receive) => connect(kernel, source, owner, receive),
    upstream: (offer) => offersOf(sources, offer),
    downstream: (output, offer) => offersOf(spec.outputs[output]?.elements ?? [], offer),
    config: (type, id) => readValues(type, simulation.specs.get(id)?.params ?? { version: versionOf(spec.params) }),
    takers,
    isWired(output) {
      const wires = spec.outputs[output];
      return wires !== undefined && (wires.outside || wires.elements.length > 0);
    },
    emit: (output, build) => emit(output, posted[output] ?? [], build),
    emitOutside: (output, build) => emit(output, [], build),
    warn(text, code) {
      const warned = told.get(code) ?? new Set();
      if (warned.has(text) || warned.size >= MAX_WARNINGS_PER_ELEMENT) return;
      told.set(code, warned.add(text));
      if (code) simulation.told.push({ owner, text, code });
      options.warn({ owner, text, ...(code && { code }) });
    },
  };
}

/** For each element, the ids of those wired into it, in the scenario's order. */
function sourcesOf({ elements }: Scenario): Map<string, string[]> {
  const sources = new Map(elements.map(({ id }) => [id, new Set<string>()]));
  for (const { id, outputs } of elements) {
    for (const target of outputs.flatMap((output) => output.elements)) sources.get(target)!.add(id);
  }
  return new Map([...sources].map(([id, from]) => [id, [...from]]));
}

/** Validates a scenario, then creates, links and starts its elements. It gives way to the event loop throughout. */
export async function buildSimulation(scenario: Scenario, options: BuildOptions): Promise<Simulation> {
  const { catalogue, seed } = options;
  validate(scenario, catalogue);
  const simulation = new Simulation(scenario, catalogue, seed, options.services);
  const sources = sourcesOf(scenario);
  const supervision = simulation.shared(Supervision);
  const indexes = new Map(scenario.elements.map(({ id }, index) => [id, index]));

  function warnOfSettings(spec: ElementSpec): void {
    for (const found of settingFindings(spec, typeOf(catalogue, spec)))
      options.warn({ ...found, owner: ownerOf(spec) });
  }

  async function onBehalfOf<T>(owner: Owner, work: () => T | Promise<T>): Promise<T> {
    await breathe();
    if (options.isAbandoned?.()) throw new Error('the build was abandoned');
    supervision.noteElement(indexes.get(owner.id)!);
    try {
      return await work();
    } catch (error) {
      throw blame(owner, error);
    }
  }

  try {
    warnOfSettings(scenario.settings);
    for (const spec of scenario.elements) {
      warnOfSettings(spec);
      const type = typeOf(catalogue, spec);
      const context = contextFor(spec, sources.get(spec.id)!, simulation, options);
      const element = await onBehalfOf(context.owner, () => type.create(readValues(type, spec.params), context));
      simulation.members.set(spec.id, { spec, type, owner: context.owner, element });
    }
    for (const { owner, element } of simulation.members.values()) await onBehalfOf(owner, () => element.link?.());
    for (const { owner, element } of simulation.members.values()) await onBehalfOf(owner, () => element.start?.());
    if (simulation.kernel.failure) throw simulation.kernel.failure;
  } catch (error) {
    simulation.close(options.warn);
    throw error;
  }
  supervision.noteElement(-1);
  return simulation;
}
