import { breathe } from '../kernel/breathe';
import { InputError, messageOf } from '../kernel/errors';
import { orderInHeading } from '../models/world/mobility/journey-order';
import type { Movement, MovementStep } from '../scenario/inputs';
import { isCoojaRow, readCoojaRow } from './cooja-movement';
import { readSetdestLine } from './ns2/movement-line';
import { decodeText } from './text/decode';

const MAX_LINE = 500;
/** In the heading that setdest writes. */
const FIELD = /^#.*max x: ([\d.]+), max y: ([\d.]+)/;

/** Reads an ns-2 movement file or Cooja's table, whichever its first line is of. */
export async function readMovement(bytes: Uint8Array, name: string, encoding = ''): Promise<Movement> {
  const steps: MovementStep[] = [];
  let field: RegExpExecArray | null = null;
  let format: Movement['format'] | undefined;
  let isTimeFirst = false;
  for (const [index, raw] of decodeText(bytes, encoding)
    .split(/\r\n|\r|\n/)
    .entries()) {
    if (index % 256 === 0) await breathe();
    const text = raw.trim().slice(0, MAX_LINE).replace(/\s+/g, ' ');
    field ??= FIELD.exec(text);
    const named = format ? undefined : orderInHeading(text);
    isTimeFirst ||= named === 'time-first';
    if (text === '' || text.startsWith('#') || named) continue;
    format ??= isCoojaRow(text) ? 'cooja' : 'ns2';
    try {
      if (raw.trim().length > MAX_LINE) throw new InputError(`it is longer than ${MAX_LINE} characters`);
      if (format === 'cooja' && isTimeFirst)
        throw new InputError(
          "the heading puts the time first, and Cooja's table the mote; paste it into Timed waypoints",
        );
      const step = (format === 'cooja' ? readCoojaRow : readSetdestLine)(text, index + 1);
      if (step) steps.push(step);
    } catch (error) {
      throw new InputError(`${name}, line ${index + 1}: ${messageOf(error)}`);
    }
  }
  if (!format || steps.length === 0) throw new InputError(`${name} places and moves no node`);
  return { format, steps, width: Number(field?.[1]) || undefined, height: Number(field?.[2]) || undefined };
}
