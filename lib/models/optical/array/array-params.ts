import { InputError } from '../../../kernel/errors';
import type { Inputs, ModuleRow } from '../../../scenario/inputs';
import { param, type Values } from '../../../scenario/params';
import { FULL_SCALE } from '../stream';
import { beamColumns } from './optics';
import { shapeRows, SHAPES } from './shapes';
import { MAX_MODULES } from './topology';

export const MODULE_ID = { quantity: 'count', min: '1', max: String(MAX_MODULES) } as const;
const BAUD = { quantity: 'bitRate', min: '300 b/s', max: '3 Mb/s', plausible: {}, advanced: true } as const;
const GENERATED = { shape: ['chain', 'ring', 'sheet'] };

export const arrayParams = {
  file: param.text({
    label: 'Topology file',
    help: 'A topology header, such as topology.h. It replaces the shape.',
    default: '',
    blank: 'none',
    file: true,
    shownLast: true,
    reads: 'topology',
  }),
  header: param.text({
    label: 'Topology text',
    help: 'The text of a topology header, in place of a file.',
    default: '',
    blank: 'none',
    verbatim: true,
    multiline: true,
    shownLast: true,
    when: { file: [''] },
    advanced: true,
  }),
  shape: param.choice({
    label: 'Shape',
    help: "Tiny and line are MOWE's sample arrays.",
    choices: SHAPES,
    default: 'tiny',
    when: { file: [''], header: [''] },
  }),
  size: param.number({ label: 'Modules', help: 'How many there are.', ...MODULE_ID, default: '7', when: GENERATED }),
  transmitters: param.text({
    label: 'Transmitters',
    help: 'Their ids. The other modules are receivers.',
    default: '1',
    format: {
      pattern: String.raw`none|\d+(-\d+)?( *, *\d+(-\d+)?)*`,
      description: 'none, or a list of ids such as 1,4-6',
    },
    when: GENERATED,
  }),
  firmware: param.choice({
    label: 'Firmware',
    help: 'AOS reaches the whole array. The FreeRTOS command line has a few local commands.',
    choices: { aos: 'AOS', freertos: 'AOS + FreeRTOS' },
    default: 'aos',
  }),
  module: param.number({
    label: 'Terminal module',
    help: 'Where the terminal is plugged in.',
    ...MODULE_ID,
    default: '1',
  }),
  port: param.optionalNumber({
    label: 'Terminal port',
    help: 'The port that the terminal is on, with 1 for P1. A joined port goes on carrying its messages.',
    quantity: 'count',
    blank: 'the first free one, or 1',
    min: '1',
    max: '6',
    advanced: true,
  }),
  beams: param.rows({
    label: 'Beams',
    help: 'Joins modules to wired optical nodes. Nodes not listed go, by name, to the other modules, by id.',
    columns: beamColumns,
    advanced: true,
  }),
  ambient: param.number({
    label: 'Ambient light',
    help: 'The reading of a receiver that is joined to no beam.',
    quantity: 'count',
    default: '23',
    min: '0',
    max: String(FULL_SCALE),
    advanced: true,
    unit: 'counts',
  }),
  baud: param.optionalNumber({
    label: 'Baud rate',
    help: 'Rate of the terminal, and of messages between modules.',
    ...BAUD,
    blank: '115200, or 3 Mb/s for FreeRTOS',
  }),
  streamBaud: param.number({
    label: 'Stream baud rate',
    help: 'Rate of the ports in a DMA stream.',
    ...BAUD,
    default: '921600 b/s',
  }),
  payload: param.choice({
    label: 'Send bytes as',
    help: 'Bytes that are not UTF-8 text always leave as a Buffer.',
    choices: { text: 'Text', buffer: 'Buffer' },
    default: 'text',
    advanced: true,
  }),
};

export type ArrayValues = Values<typeof arrayParams>;

export async function moduleRows(
  { file, header, shape, size, transmitters }: ArrayValues,
  inputs: Inputs,
): Promise<readonly ModuleRow[]> {
  if (file !== '') return inputs.topology(file);
  if (header !== '') return inputs.topology('header', header);
  const ranges = [...transmitters.matchAll(/(\d+)(?:-(\d+))?/g)].map(([text, first, last = first]) => {
    const [low, high] = [Number(first), Number(last)];
    if (low < 1 || high < low || high > size) throw new InputError(`transmitters: ${text} is not within 1-${size}`);
    return { low, high };
  });
  return shapeRows(shape, size, (id) => ranges.some(({ low, high }) => id >= low && id <= high));
}
