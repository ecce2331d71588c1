import { isUtf8 } from 'node:buffer';
import { Subject, takeUntil } from 'rxjs';
import { InputError } from '../../../kernel/errors';
import { counted } from '../../../observe/counted';
import { defineElement, type ElementContext, type Message, type Status } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import { payloadBytes } from '../../../scenario/payload';
import { readValues } from '../../../scenario/read-params';
import { opticalShapes } from '../shapes';
import { dropItem, incomingLines, StreamOutput } from '../stream';
import { ModuleArray, type ExternalPorts } from './array';
import { arrayParams, MODULE_ID, moduleRows, type ArrayValues } from './array-params';
import { Parser } from './clp-parser';
import { arrayDrawing } from './drawing';
import type { Module } from './module';
import { couple, joinLight, type Coupling } from './optics';
import { RtosCli } from './rtos-cli';
import type { ModulePort } from './module-port';

const TERMINAL = 0;
const LIGHT = 1;
const OTHER_PORTS = 2;

const FIRMWARES = {
  aos: { baud: 115_200, shell: (module: Module) => new Parser(module) },
  freertos: { baud: 3_000_000, shell: (module: Module) => new RtosCli(module) },
};

const placeParams = {
  module: param.optionalNumber({ label: 'Module', help: 'Where to type.', ...MODULE_ID, blank: "the terminal's" }),
  port: param.text({ label: 'Port', help: 'Its number, such as 2 or p2.', default: '', blank: "the terminal's" }),
};

const commands = {
  type: {
    help: 'Types a line and presses Enter.',
    params: {
      line: param.text({
        label: 'Line',
        help: 'The line to type, such as ping all.',
        default: '',
        blank: 'the payload, if it is text',
        verbatim: true,
      }),
      ...placeParams,
    },
  },
  reset: {
    help: 'Turns the whole array off and on, which also frees locked ports and ends the bootloader.',
    params: {},
  },
};

function externalPortsOf(context: ElementContext, format: ArrayValues['payload']): ExternalPorts {
  return {
    listens: (toTerminal) => context.isWired(toTerminal ? TERMINAL : OTHER_PORTS),
    take: (place, toTerminal, text) =>
      context.emit(toTerminal ? TERMINAL : OTHER_PORTS, () => {
        const bytes = Buffer.from(text, 'latin1');
        return {
          topic: `wsn/array/${place.module}/p${place.port}`,
          payload: format === 'text' && isUtf8(bytes) ? bytes.toString() : bytes,
          wsn: { time: context.kernel.now, ...place },
        };
      }),
  };
}

function portAt({ modules }: ModuleArray, id: number, port: number | undefined): ModulePort {
  const modulePorts = modules[id - 1]?.modulePorts;
  if (!modulePorts) throw new InputError(`module: there is no module ${id}; the array has ${modules.length}`);
  const modulePort =
    port === undefined ? (modulePorts.find(({ joint }) => !joint) ?? modulePorts[0]) : modulePorts[port - 1];
  if (!modulePort) throw new InputError(`port: module ${id} has no P${port}, only P1 to P${modulePorts.length}`);
  return modulePort;
}

function statusOf({ modules, transmissions }: ModuleArray): Status {
  const stuck = modules.find(({ inBootloader }) => inBootloader);
  if (stuck) return { level: 'warning', text: `module ${stuck.id} in bootloader` };
  const streams = modules.reduce((sum, { dma, transfers }) => sum + dma.count + Number(transfers.job !== undefined), 0);
  const text = `${counted(modules.length, 'module')}, ${counted(transmissions.unicast + transmissions.broadcast, 'hop')}`;
  if (streams > 0) return { level: 'busy', text: `${text}, ${streams} streaming` };
  return { level: modules.some(({ pcPort }) => pcPort !== undefined) ? 'ok' : 'idle', text };
}

/** Gives the function that starts or stops the msgs for LED edges, according to the present wires. */
function edgeReporter({ modules, context }: ModuleArray): () => void {
  const rewired = new Subject<void>();
  return () => {
    rewired.next();
    if (!context.spec.outputs[LIGHT]?.outside) return;
    for (const { id, led } of modules) {
      led.resumePwm();
      context.connect(led.edges.pipe(takeUntil(rewired)), (on) =>
        context.emitOutside(LIGHT, () => ({
          topic: 'wsn/optical/level',
          payload: Number(on),
          wsn: { time: context.kernel.now, kind: 'level', module: id },
        })),
      );
    }
  };
}

export const arrayElement = defineElement({
  type: 'wsn-array',
  label: 'MOWE array',
  summary: 'An array of MOWE optical modules, run from a serial terminal as the hardware is.',
  params: arrayParams,
  input: { label: 'terminal bytes, or light', accepts: ['stream', 'messages'] },
  outputs: [
    { label: 'terminal', carries: 'messages' },
    { label: 'light', carries: 'stream', mayLoop: true },
    { label: 'other ports', carries: 'messages' },
  ],
  commands,
  async create(values, context) {
    const { shell, baud } = FIRMWARES[values.firmware];
    const config = { ...values, shell, baud: values.baud ?? baud };
    const array = new ModuleArray(
      await moduleRows(values, context.inputs),
      config,
      context,
      externalPortsOf(context, values.payload),
    );
    const light = new StreamOutput(context, LIGHT);
    const terminal = portAt(array, values.module, values.port);
    const draw = arrayDrawing(array);
    const reportEdges = edgeReporter(array);
    let couplings: Coupling[] = [];
    terminal.type('');

    function portOf({ module = values.module, port }: { module: number | undefined; port: string }): ModulePort {
      // The serial and UDP nodes put a device or a port number of their own in msg.port.
      const digit = /^p?(\d)$/i.exec(port)?.[1];
      const usual = module === values.module ? terminal.port : undefined;
      return portAt(array, module, digit === undefined ? usual : Number(digit));
    }

    function type(payload: unknown, place: Parameters<typeof portOf>[0]): void {
      const modulePort = portOf(place);
      modulePort.type(Buffer.from(payloadBytes(payload)).toString('latin1'));
    }
    const receive = (message: Message): void => type(message.payload, readValues({ params: placeParams }, message));

    return {
      offers: [light, array],
      link() {
        const incoming = incomingLines(context);
        couplings = couple(array, values.beams, { transmitter: light.lines, receiver: incoming });
        joinLight(array, couplings);
        reportEdges();
        for (const { items } of incoming)
          context.connect(items, (item) =>
            'message' in item ? receive(item.message) : dropItem(context, item, 'no-route'),
          );
      },
      rewired: reportEdges,
      receive,
      checkCommand: (_name, { module, port }) =>
        void portOf({ module: typeof module === 'number' ? module : undefined, port: String(port) }),
      commands: {
        type: ({ line, ...place }, { payload }) =>
          type(`${line || (typeof payload === 'string' ? payload : '')}\r`, place),
        reset: () => array.modules.forEach((module) => module.reset()),
      },
      status: () => statusOf(array),
      shapes: (request) => [...opticalShapes(context, request, undefined), ...draw(request)],
      describe: () => [
        `${counted(array.modules.length, 'module')}, with the terminal on P${terminal.port} of module ${values.module}`,
        ...couplings.map(({ module, node }) => `${module.kind} ${module.id} is joined to ${node}`),
      ],
    };
  },
});
