import type { Mapping } from './module';
import { sizeLimit } from './radio';

export const bypassMac: Mapping = (module) => {
  module.ignore('macBufferSize');
  return {
    protocol: 'bypass',
    overhead: module.quantity('macPacketOverhead', 8, 'B'),
    maxFrame: sizeLimit(module, 'macMaxPacketSize', 0),
    transitions: true,
  };
};
