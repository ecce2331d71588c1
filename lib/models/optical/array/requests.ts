import { statusText } from './clp-reports';
import type { Request } from './messages';
import type { Module } from './module';

function startStream(module: Module, port: number, other: number | undefined): void {
  if (module.startStream(port, other)) module.releaseLockedPort();
  else module.array.context.warn(`module ${module.id} refused a stream on P${port}: its DMA channel is taken`);
}

/** Each module on the route tells the next, and then turns its own ports over to the stream. */
function extendStream(module: Module, request: Request & { code: 'module-stream' }, from: number | undefined): void {
  const { id, array } = module;
  if (id === request.end) return startStream(module, from!, undefined);
  const modulePort = module.modulePort(array.routes.portToward(id, request.end));
  modulePort.sendMessage({ source: id, targets: [modulePort.joint!.module], request });
  if (id === request.start) startStream(module, modulePort.port, undefined);
  else startStream(module, from!, modulePort.port);
}

/** Carries out a request. `port` is where it came in, unless the module made it itself. */
export function handleRequest(module: Module, request: Request, source: number, port?: number): void {
  const { led, transfers, dma } = module;
  const answer = (poll: number, text: string): void => module.send([source], { code: 'answer', poll, text });
  switch (request.code) {
    case 'ping':
      return answer(request.poll, '');
    case 'sample':
      return answer(request.poll, String(module.sample()));
    case 'status':
      return answer(request.poll, statusText(module));
    case 'answer':
      module.poll.hear(request.poll, source, request.text);
      return transfers.poll.hear(request.poll, source, request.text);
    case 'on':
    case 'off':
      return led.set(request.code === 'on');
    case 'toggle':
      return led.toggle();
    case 'pulse':
      return led.pulse(request.width);
    case 'pwm':
      return led.startPwm(request.period, request.width);
    case 'stop-pwm':
      return led.stopPwm();
    case 'set':
      return module.configure(request.settings);
    case 'read':
      return transfers.feedTo(module.array.module(source), request.period);
    case 'read-value':
      return transfers.takeValue(source, request.value);
    case 'stop-read':
      return transfers.stopFeed();
    case 'write-value':
      return module.driveLed(request.value);
    case 'link':
      module.linked = [...new Set([...module.linked, ...request.transmitters])];
      return module.sendLevel(request.transmitters);
    case 'unlink':
      module.linked = module.linked.filter((id) => !request.transmitters.includes(id));
      return undefined;
    case 'stream':
      return startStream(module, request.from, request.to);
    case 'module-stream':
      return extendStream(module, request, port);
    case 'reset':
      return module.reset();
    default:
      transfers.control(request.code);
      dma.paused = request.code === 'pause' && dma.count > 0;
      if (request.code === 'stop') dma.clear();
      return module.streamSample();
  }
}
