import type { Finding } from '../observe/findings';
import type { Catalogue } from '../scenario/element';
import { readParams } from '../scenario/read-params';
import type { RunResult } from '../scenario/run-controls';
import { nodeNameIn, type Scenario } from '../scenario/scenario';
import { withScriptMetrics } from '../scenario/script-metrics';
import { typeOf } from '../scenario/validate';

/** Sums that are added up in another order differ by about this much. */
const ROUNDING = 1e-12;
const MAX_SETTINGS_NAMED = 5;
/** Settings that bring in chance unless they are 0 or off, each with the type of node without which it does nothing. */
const SOURCES_OF_CHANCE = new Map([
  ['placement', 'wsn-channel'],
  ['sigma', 'wsn-channel'],
  ['errorRate', 'wsn-link'],
  ['jitter', 'wsn-traffic'],
  ['reportJitter', 'wsn-generator'],
  ['stagger', 'wsn-generator'],
]);
const FIXED_PLACEMENTS: readonly unknown[] = ['grid', 'lattice', 'line'];

/** What a scenario says about runs of it that come out the same. Plain data, which a sweep's thread can hand on. */
export interface RepeatAdvice {
  readonly node: string;
  readonly text: string;
}

function settingsWithoutChance(scenario: Scenario, catalogue: Catalogue): string[] {
  const types = new Set<unknown>(scenario.elements.map(({ type }) => type));
  return scenario.elements
    .flatMap((spec) =>
      readParams(typeOf(catalogue, spec), spec.params)
        .filter(({ name, inUse }) => inUse && types.has(SOURCES_OF_CHANCE.get(name)))
        .filter(({ name, value }) => (name === 'placement' ? FIXED_PLACEMENTS.includes(value) : !value))
        .map(({ name }) => ({ id: spec.id, name })),
    )
    .slice(0, MAX_SETTINGS_NAMED)
    .map(({ id, name }) => `${nodeNameIn(scenario, id)}.${name}`);
}

export function repeatAdvice(scenario: Scenario, catalogue: Catalogue, isScript: boolean): RepeatAdvice {
  const node = nodeNameIn(scenario, scenario.settings.id);
  if (isScript) {
    const cause = 'The script draws nothing that bears on a figure, or only from an RNG that it seeds itself';
    return { node, text: `${cause}; make one run, or draw its start times or traffic from $defaultRNG` };
  }
  const fixed = settingsWithoutChance(scenario, catalogue);
  const what = fixed.length > 0 ? `with ${fixed.join(', ')}` : 'in the placement, the channel or the traffic';
  return { node, text: `No random draw bears on a figure; make one run, or bring in chance ${what}` };
}

function isSame(a: RunResult, b: RunResult): boolean {
  return Object.entries(a.metrics).every(([name, value]) => {
    const other = b.metrics[name] ?? null;
    return (
      value === other || (value !== null && other !== null && Math.abs(value - other) <= ROUNDING * Math.abs(value))
    );
  });
}

/** The finding, if there are several runs of one point and all have the same figures. */
export function identicalRuns(runs: readonly RunResult[], { node, text }: RepeatAdvice): Finding[] {
  const filled = withScriptMetrics(runs);
  const [first] = filled;
  if (!first || runs.length < 2 || !filled.every((run) => isSame(first, run))) return [];
  const message = `all ${runs.length} runs gave the same results, so their intervals mean nothing. ${text}`;
  return [{ code: 'identical-runs', node, message }];
}
