import type { Module } from './module';
import { PORTS } from './topology';

function portState(module: Module, port: number): string {
  const modulePort = module.modulePorts[port - 1];
  if (port === module.pcPort) return 'Receiving commands';
  if (modulePort?.isStreaming) return 'Streaming';
  return modulePort?.joint ? 'Receiving messages' : 'Free';
}

export function statusText(module: Module): string {
  const ports = PORTS.map((port) => `P${port}: ${portState(module, port)}\n\r`);
  const streams = PORTS.map((port) => {
    const to = module.dma.destinationOf(port);
    return `\n\rPort-to-port DMA ${port} is ${typeof to === 'number' ? `streaming from P${port} to P${to}` : 'free'}.`;
  });
  return (
    `\n\r*** Module Status ***\n\n\rConnected via port: P${module.pcPort ?? 0}\n\r` +
    `\n\rPorts Status:\n\n\r${ports.join('')}\n\rPort-to-port DMAs Status:\n\r${streams.join('')}\n\r`
  );
}

/** The firmware prints when it was compiled; a fixed moment stands in for that. */
export function infoText(module: Module): string {
  const rows = module.array.modules.map(({ id, row: { part, joints } }) => {
    const cells = joints.map((joint) => (joint ? `${joint.module}:${joint.port}\t` : '0\t'));
    return `Module ${id}:\t${part}\t${cells.join('')}\n\r`;
  });
  return (
    `${statusText(module)}\n\r*** Module Firmware ***\n\n\rFirmware version: FOR001` +
    '\n\rFirmware date:    Jul 22 2015\n\rFirmware time:    00:00:00\n\r' +
    `\n\r*** Array Design ***\n\n\r(Module:Port)\t\tP1\tP2\tP3\tP4\tP5\tP6\n\n\r${rows.join('')}\n`
  );
}

export const sampleHeader = (ids: readonly number[]): string => `\n\r${ids.map((id) => `Module ${id}\t`).join('')}\n\r`;
