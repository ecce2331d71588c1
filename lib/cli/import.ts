import { simElement } from '../scenario/settings';
import { inFile, readFlag, type ScenarioFlags } from './prepare';

export async function importCommand(file: string, args: readonly string[], flags: ScenarioFlags): Promise<void> {
  const { importFile }: typeof import('../run/import') = require('../run/import');
  const seed = readFlag('--seed', simElement.params.seed, flags.seed);
  const { nodes, notes } = await inFile(file, () =>
    importFile(file, { args, seed, config: flags.config, allow: flags.allow }),
  );
  for (const note of notes) console.error(`not carried over: ${note}`);
  console.log(JSON.stringify(nodes, null, 2));
}
