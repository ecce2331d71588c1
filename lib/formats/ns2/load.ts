import { basename } from 'node:path';
import { catalogue } from '../../models/catalogue';
import { diagnoseUnknownLifetime } from '../../models/diagnosis/short-run';
import { Network } from '../../models/core/network';
import { defineElement, type Catalogue, type ElementType } from '../../scenario/element';
import type { Scenario } from '../../scenario/scenario';
import { modules } from './modules';
import { evaluate, type ScriptRequest } from './evaluate';
import type { Session } from './session/session';
import { Topology } from './topology/topology';
import { ChosenLayers } from './trace/simulation-trace';

export interface LoadedScript {
  readonly scenario: Scenario;
  /** The built-in one, and the element that keeps the script alive. */
  readonly catalogue: Catalogue;
  /** Runs what follows `$ns run`, and gives the exit status. Throws the script's own error, if it had one. */
  finish(): number;
  close(): void;
}

function scriptElement(ns: Session): ElementType {
  return defineElement({
    type: 'ns2-script',
    summary: "Runs a script's agents, timed commands and traces.",
    params: {},
    outputs: [],
    commands: {},
    create(_values, context) {
      const { kernel, simulation, run } = context;
      const network = simulation.shared(Network);
      for (const { id, radio } of ns.shared(Topology).nodes)
        if (radio && Object.values(radio.traced).includes(true))
          simulation.shared(ChosenLayers).byAddress.set(id, radio.traced);
      // The first event, so that the script acts on a run that has begun and is being watched.
      const opening = context.timer(() => {
        for (const module of modules) module.start?.(ns, network);
        ns.begin({
          kernel,
          network,
          command: (id, command, args) => simulation.input(id, { ...args, command }),
          stop: () => run.stop(),
        });
      });
      opening.start(0);
      return {};
    },
  });
}

/** Evaluates a script up to `$ns run`. The outcome is good for one run. */
export async function loadScript(file: string, request: ScriptRequest): Promise<LoadedScript> {
  const { ns, builder } = await evaluate(file, request, false);
  const element = scriptElement(ns);
  builder.add(element.type, basename(file), {});
  return {
    scenario: builder.scenario({ seed: ns.seed }),
    catalogue: {
      ...catalogue,
      elements: [...catalogue.elements, element],
      // A script ends itself, so it has no longer run to advise.
      diagnoses: (catalogue.diagnoses ?? []).filter((diagnosis) => diagnosis !== diagnoseUnknownLifetime),
    },
    finish() {
      if (ns.fault || !request.isDry) ns.proceed();
      return ns.exitCode ?? 0;
    },
    close: () => ns.interp.closeAll(),
  };
}
