import { join } from 'node:path';
import type { NodeAPI } from 'node-red';

/** Where a relative path in a node is looked for, in turn. */
export function inputFolders(red: NodeAPI): string[] {
  const settings: { fileWorkingDirectory?: string; userDir?: string | undefined } = red.settings;
  return [settings.fileWorkingDirectory ?? process.cwd(), settings.userDir ?? process.cwd()];
}

/** Where the pack keeps what it stores for the editor's user: `runs`, `sweeps` and uploaded `files`. */
export function storageFolder(red: NodeAPI, kind: 'runs' | 'sweeps' | 'files'): string {
  return join(inputFolders(red)[1]!, 'motewire', kind);
}

/** False if Node-RED has no user folder, or is set not to write to it. */
export const mayStore = ({ settings }: NodeAPI): boolean =>
  Boolean(settings.userDir) && !Reflect.get(settings, 'readOnly');
