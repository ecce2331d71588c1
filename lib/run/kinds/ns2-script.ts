import type { FileKind } from './kind';

export const ns2ScriptKind: FileKind = {
  extension: '.tcl',
  noun: 'an ns-2 script',
  isProgram: true,
  load(file, request) {
    const { loadScript }: typeof import('../../formats/ns2/load') = require('../../formats/ns2/load');
    return loadScript(file, request);
  },
  importer: {
    isMain: (text) => /\bnew\s+Simulator\b/.test(text),
    read(file, request) {
      const { importScript }: typeof import('../../formats/ns2/import') = require('../../formats/ns2/import');
      return importScript(file, request);
    },
  },
};
