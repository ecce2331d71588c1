import type { NodeAPI } from 'node-red';

/** Where a relative path in a node is looked for, in turn. */
export function inputFolders(red: NodeAPI): string[] {
  const settings: { fileWorkingDirectory?: string; userDir?: string | undefined } = red.settings;
  return [settings.fileWorkingDirectory ?? process.cwd(), settings.userDir ?? process.cwd()];
}
