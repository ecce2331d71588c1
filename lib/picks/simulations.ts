import type { FlowGraph } from '../formats/flow/graph';
import type { FlowSimulation } from '../formats/flow/simulations';
import { quoted } from '../scenario/read-params';
import { isGeneratedId } from '../scenario/scenario';
import { blankOf, control, listed, type Picker } from './offer';
import { Surroundings, type Declarations } from './surroundings';

/** One of the simulations of a whole flow, which a sweep on another tab may include. */
export interface NamedSimulation {
  /** What a pick stores: the id of its tab, which outlasts a new label, unless another simulation is on that tab too. */
  readonly reference: string;
  /** No other has the same. */
  readonly title: string;
  readonly simulation: FlowSimulation;
  readonly flow: Surroundings;
}

/** Each one's surroundings know all the others. */
export function namedSimulations(
  simulations: readonly FlowSimulation[],
  graph: FlowGraph,
  declarations: Declarations,
  hasAllWires: (simulation: FlowSimulation) => boolean = () => true,
): NamedSimulation[] {
  const tabs = simulations.map(({ outlets }) => graph.find([...outlets.keys()][0]!)?.tab ?? '');
  const all: NamedSimulation[] = [];
  for (const [index, simulation] of simulations.entries()) {
    const { id, scenario } = simulation;
    const tab = tabs[index]!;
    const isAlone = tabs.indexOf(tab) === tabs.lastIndexOf(tab);
    const name = [graph.titleOf(tab), isAlone ? '' : scenario.settings.name].filter(Boolean).join(': ') || 'Simulation';
    let title = name;
    for (let number = 2; all.some((each) => each.title === title); number++) title = `${name} (${number})`;
    const flow = new Surroundings(scenario, declarations, hasAllWires(simulation), all);
    all.push({ reference: isAlone ? tab : id, title, simulation, flow });
  }
  return all;
}

/** A flow that was written by hand may give a tab by its label. */
const simulationNamed = ({ allSimulations }: Surroundings, name: string): NamedSimulation | undefined =>
  allSimulations.find(({ reference }) => reference === name) ?? allSimulations.find(({ title }) => title === name);

/** The other simulations that this text lists. */
export const comparedIn = (flow: Surroundings, text: string): NamedSimulation[] =>
  [...new Set(listed(text).flatMap((name) => simulationNamed(flow, name) ?? []))].filter((each) => each.flow !== flow);

export const simulations: Picker = ({ flow, param, text }) => {
  const names = listed(text);
  const options = flow.allSimulations
    .filter((each) => each.flow !== flow)
    .map((each) => ({
      value: names.find((name) => simulationNamed(flow, name) === each) ?? each.reference,
      label: each.title,
    }));
  const strays = names.filter((name) => !options.some(({ value }) => value === name));
  const labelOf = (name: string): string =>
    simulationNamed(flow, name)?.title ?? (isGeneratedId(name) ? 'A tab that is gone' : name);
  const all = [...strays.map((value) => ({ value, label: labelOf(value) })), ...options];
  const [stray] = strays;
  const whyStray = (name: string): string =>
    simulationNamed(flow, name)
      ? `${labelOf(name)} is the sweep's own simulation, which is always included; remove it here`
      : `${isGeneratedId(name) ? 'a tab that was picked' : quoted(name)} is gone, is disabled or has no simulation; pick another`;
  return {
    controls: [{ ...control('tags', param.label, names.join(), all), blank: blankOf(param) }],
    problem: stray === undefined ? undefined : whyStray(stray),
  };
};
