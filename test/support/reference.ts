import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from './system';

/** Why a check that needs the third-party files of this name is skipped. */
export const reasonToSkip = (name: string) =>
  `the third-party files in "${name}" are not in this repository; set MOTEWIRE_REFERENCE to the folder that holds it`;

/** The folder of third-party files of this name, if the machine has it. Their licences keep them out of the repository. */
export function thirdPartyFolder(name: string): string | undefined {
  const chosen = process.env['MOTEWIRE_REFERENCE'];
  const folder = resolve(chosen || join(ROOT, '../shared/reference'), name);
  if (existsSync(folder)) return folder;
  // A mistyped setting must not pass for a clone that lacks the files.
  if (chosen && !existsSync(chosen)) throw new Error(`MOTEWIRE_REFERENCE is ${chosen}, which does not exist`);
  return undefined;
}

/** A suite that is given its third-party folder. Without the folder it is one skipped test, whose title says why. */
export function describeThirdParty(title: string, name: string, suite: (this: Mocha.Suite, folder: string) => void) {
  describe(title, function () {
    const folder = thirdPartyFolder(name);
    if (folder) suite.call(this, folder);
    else it(`skipped: ${reasonToSkip(name)}`);
  });
}
