import { InputError } from '../../kernel/errors';
import type { MovementStep } from '../../scenario/inputs';
import { quoted } from '../../scenario/read-params';
import { parseQuantity } from '../../scenario/units';

const TIMED = /^\$\w+ at (\S+) (?:"(.*)"|\{(.*)\})$/;
const COMMAND = /^\$\w+\((\d+)\) (?:set ([XYZ])_ (\S+)|setdest (\S+) (\S+) (\S+))$/;
/** Hop counts for ns-2's own statistics. */
const HOP_COUNT = /^\$\w+ set-dist /;

function readNumber(text: string, what: string, least = -Infinity): number {
  const value = parseQuantity('number', text);
  if (value >= least) return value;
  throw new InputError(`the ${what} ${quoted(text)} is not a number${least === 0 ? ' of 0 or more' : ''}`);
}

/** Reads a line of what setdest and its kin write. It is Tcl, but is matched and never run. */
export function readSetdestLine(whole: string, line: number): MovementStep | undefined {
  const text = whole.replace(/ ?;(?: ?#.*)?$/, '');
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
