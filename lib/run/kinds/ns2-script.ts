import { folderOf } from '../../formats/disk/files';
import type { FileKind } from './kind';

export const ns2ScriptKind: FileKind = {
  extension: '.tcl',
  noun: 'an ns-2 script',
  isProgram: true,
  async load(file, request) {
    const { loadScript }: typeof import('../../formats/ns2/load') = require('../../formats/ns2/load');
    const loaded = await loadScript(file, request);
    return { ...loaded, scenario: { ...loaded.scenario, folder: folderOf(file, request.disk) } };
  },
  importer: {
    isMain: (text) => /\bnew\s+Simulator\b/.test(text),
    read(file, request) {
      const { importScript }: typeof import('../../formats/ns2/import') = require('../../formats/ns2/import');
      return importScript(file, request);
    },
  },
};
