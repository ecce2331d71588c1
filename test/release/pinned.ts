import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';

export const fixture = (...parts: string[]) => join(__dirname, 'fixtures', ...parts);
export const readFixture = (name: string) => readFileSync(fixture(name), 'utf8');

export const EXAMPLES = readdirSync(fixture('examples')).map((file) => parse(file).name);

/** The lines of the release's surface that begin with this word. */
export const pinned = (kind: string) =>
  readFixture('surface.txt')
    .split('\n')
    .filter((line) => line.startsWith(`${kind} `));

/** The arguments that made fixtures/sweep, from within the fixtures folder. */
export const SWEEP = [
  ['sweep', 'examples/compare-macs.json', '--vary', 'mac.protocol=csma,tmac', '--set', 'sensors.count=4'],
  ['--until', '60', '--runs', '2', '--jobs', '1'],
].flat();

const LONGEST_RUN = 100;

/** Runs a pinned example without its ordinary nodes, for its own duration or LONGEST_RUN seconds. */
export async function runExample({ loadFlow, runScenario, catalogue, readParams }, name: string, seed: number) {
  const { scenario } = await loadFlow(fixture('examples', `${name}.json`));
  const sim = catalogue.elements.find(({ type }) => type === 'wsn-sim');
  const duration = readParams(sim, scenario.settings.params).find((each) => each.name === 'duration').value;
  const warnings: string[] = [];
  let messages = 0;
  const { metrics } = await runScenario(scenario, {
    seed,
    until: Math.min(duration ?? Infinity, LONGEST_RUN),
    onMessage: () => messages++,
    // A run that is cut short here may rightly be too short for a figure.
    onWarning: ({ text, code }) => (code === 'run-too-short' && duration > LONGEST_RUN) || warnings.push(text),
  });
  // The optical examples have no packets, so their msgs are counted too.
  return { metrics: { ...metrics, messages }, warnings };
}
