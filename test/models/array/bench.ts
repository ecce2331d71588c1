import { ModuleArray } from '../../../lib/models/optical/array/array';
import { node, simulate } from '../../support/flows';

export const WRONG = '\n\rWrong syntax! Please check the user manual.\n\r';
export const UNKNOWN = '\n\rUnknown command!\n\r';
/** Ten bits a byte at 115200 baud, and ten bytes a message. */
export const BYTE = 10 / 115_200;
export const HOP = 10 * BYTE;

export const textOf = (messages) => messages.map(({ payload }) => Buffer.from(payload).toString('latin1')).join('');

/** An array whose terminal has had its banner. `wires` are those of its outputs. */
export async function bench(
  properties = {},
  { wires = [['debug'], [], ['debug']], others = [] as any[], connects = true } = {},
) {
  const run = await simulate([node('wsn-array', 'array', properties, ...wires), node('debug', 'debug'), ...others], 0);
  const { simulation } = run;
  const { kernel } = simulation;
  const emitted: any[] = [];
  simulation.emitTo((emission) => emitted.push(emission));
  const messages = (output) =>
    emitted.filter((each) => each.id === 'array' && each.output === output).map(({ message }) => message);

  /** Runs on, and gives what the terminal shows meanwhile. */
  function wait(seconds) {
    const until = kernel.now + seconds;
    // The runner interrupts the kernel at each msg.
    while (!kernel.run(until)) if (kernel.failure) throw kernel.failure;
    return textOf(messages(0));
  }
  function send(message, seconds = 2) {
    emitted.length = 0;
    simulation.input('array', message);
    return wait(seconds);
  }
  const keys = (payload, seconds = 2, place = {}) => send({ payload, ...place }, seconds);
  const type = (line, seconds = 2, place = {}) => keys(`${line}\r`, seconds, place);
  if (connects) type('');
  const array = simulation.members.get('array').element.offers.find((offer) => offer instanceof ModuleArray);
  return { simulation, kernel, array, warnings: run.warnings, messages, wait, send, keys, type };
}

/** The line array, with transmitter 6 shining at receiver 2 over 9 inches: 493 counts when lit, 23 when dark. */
export const loop = (properties = {}) =>
  bench(
    { shape: 'line', beams: [{ module: 6, node: 'beam' }], ...properties },
    { wires: [['debug'], ['beam', 'debug'], ['debug']], others: [node('wsn-beam', 'beam', {}, ['array'])] },
  );
