import type { IniScenario } from '../../formats/castalia/read';
import { folderOf } from '../../formats/disk/files';
import { catalogue } from '../../models/catalogue';
import type { FileKind, LoadRequest } from './kind';

function read(file: string, request: LoadRequest): IniScenario {
  const { readIni }: typeof import('../../formats/castalia/read') = require('../../formats/castalia/read');
  return readIni(file, request);
}

export const castaliaIniKind: FileKind = {
  extension: '.ini',
  noun: 'a Castalia file',
  hasSections: true,
  format: 'castalia',
  async load(file, request) {
    const { scenario, ...parameterStudy } = read(file, request);
    return { scenario: { ...scenario, folder: folderOf(file, request.disk) }, catalogue, parameterStudy };
  },
  importer: {
    isMain(text, name, files) {
      const {
        isMainIni,
      }: typeof import('../../formats/castalia/ini/files') = require('../../formats/castalia/ini/files');
      return isMainIni(text, name, files);
    },
    async read(file, request) {
      const { scenario, labels, repeat } = read(file, request);
      const notes = [
        ...(labels.length > 1 ? [`the other ${labels.length - 1} parameter points; this flow is ${labels[0]}`] : []),
        ...(repeat > 1 ? [`repeat = ${repeat}; give motewire run --runs ${repeat}`] : []),
      ];
      return { scenario, notes };
    },
  },
};
