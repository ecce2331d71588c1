import { breathe } from '../../kernel/breathe';
import { InputError, messageOf } from '../../kernel/errors';
import type { Movement, MovementStep } from '../../scenario/inputs';
import { quoted } from '../../scenario/read-params';
import { parseQuantity } from '../../scenario/units';
import { decodeText } from '../text/decode';

const MAX_LINE = 500;
const TIMED = /^\$\w+ at (\S+) (?:"(.*)"|\{(.*)\})$/;
const COMMAND = /^\$\w+\((\d+)\) (?:set ([XYZ])_ (\S+)|setdest (\S+) (\S+) (\S+))$/;
/** Hop counts for ns-2's own statistics. */
const HOP_COUNT = /^\$\w+ set-dist /;
const FIELD = /^#.*max x: ([\d.]+), max y: ([\d.]+)/;

function readNumber(text: string, what: string, least = -Infinity): number {
  const value = parseQuantity('number', text);
  if (value >= least) return value;
  throw new InputError(`the ${what} ${quoted(text)} is not a number${least === 0 ? ' of 0 or more' : ''}`);
}

function readStep(text: string, line: number): MovementStep | undefined {
  const timed = TIMED.exec(text);
  const command = timed ? (timed[2] ?? timed[3]!).trim() : text;
  if (HOP_COUNT.test(command)) return undefined;
  const [, index, axis, value = '', x = '', y = '', speed = ''] = COMMAND.exec(command) ?? [];
  if (index === undefined)
    throw new InputError(
      `${quoted(text)} is not a line such as $node_(0) set X_ 5 or $ns_ at 1 "$node_(0) setdest 20 30 2"`,
    );
  const common = { line, node: Number(index), time: timed ? readNumber(timed[1]!, 'time', 0) : undefined };
  if (axis) return { ...common, place: { [axis.toLowerCase()]: readNumber(value, 'coordinate') }, speed: undefined };
  const place = { x: readNumber(x, 'coordinate'), y: readNumber(y, 'coordinate') };
  return { ...common, time: common.time ?? 0, place, speed: readNumber(speed, 'speed', 0) };
}

/** Reads what setdest and its kin write. The lines are Tcl, but are matched and never run. */
export async function readMovement(bytes: Uint8Array, name: string, encoding = ''): Promise<Movement> {
  const steps: MovementStep[] = [];
  let field: RegExpExecArray | null = null;
  for (const [index, raw] of decodeText(bytes, encoding)
    .split(/\r\n|\r|\n/)
    .entries()) {
    if (index % 256 === 0) await breathe();
    const text = raw.trim().slice(0, MAX_LINE).replace(/\s+/g, ' ');
    field ??= FIELD.exec(text);
    if (text === '' || text.startsWith('#')) continue;
    try {
      if (raw.trim().length > MAX_LINE) throw new InputError(`it is longer than ${MAX_LINE} characters`);
      const step = readStep(text.replace(/ ?;(?: ?#.*)?$/, ''), index + 1);
      if (step) steps.push(step);
    } catch (error) {
      throw new InputError(`${name}, line ${index + 1}: ${messageOf(error)}`);
    }
  }
  if (steps.length === 0) throw new InputError(`${name} places and moves no node`);
  return { steps, width: Number(field?.[1]) || undefined, height: Number(field?.[2]) || undefined };
}
