import type { FileKind } from './kind';

export const flowKind: FileKind = {
  extension: '.json',
  noun: 'a Node-RED flow',
  async load(file, request) {
    const { loadFlow }: typeof import('./load-flow') = require('./load-flow');
    const flow = await loadFlow(file, request);
    return { scenario: flow.scenario, catalogue: flow.catalogue, flow };
  },
};
