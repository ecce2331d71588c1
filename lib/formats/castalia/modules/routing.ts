import type { Mapping, Module, Settings } from './module';

function framing(module: Module, overhead: number): Settings {
  return {
    overhead: module.quantity('netDataFrameOverhead', overhead, 'B'),
    maxSize: module.number('maxNetFrameSize', 0) > 0 ? module.quantity('maxNetFrameSize', 0, 'B') : undefined,
  };
}

export const bypassRouting: Mapping = (module) => {
  module.ignore('netBufferSize');
  return { protocol: 'one-hop', ...framing(module, 10), findsSink: false };
};

export const multipathRings: Mapping = (module) => ({
  protocol: 'rings',
  ...framing(module, 14),
  buffer: module.quantity('netBufferSize', 32),
  setupWait: module.quantity('netSetupTimeout', 50, 'ms'),
  setupSize: module.quantity('mpathRingsSetupFrameOverhead', 13, 'B'),
  setupOnce: true,
  leastQuality: '0 %',
  jitter: '0 s',
  forwardsCopies: true,
});
