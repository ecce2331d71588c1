import { InputError } from '../../../kernel/errors';
import { counted } from '../../../observe/counted';
import type { ElementContext } from '../../../scenario/element';
import type { MovementStep } from '../../../scenario/inputs';
import { param } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import type { Position } from '../../core/position';

export const firstAddressParam = param.optionalNumber({
  label: 'Address of node 0',
  help: 'Node i of ns-2 or Cooja is the mote with this address plus i.',
  quantity: 'count',
  min: '0',
  blank: 'the lowest of its motes',
});

/** Motes as ns-2 and Cooja count them, from 0. */
export interface NumberedMotes {
  readonly first: number;
  readonly byNode: ReadonlyMap<number, Mote>;
}

export function numbered(motes: readonly Mote[], firstAddress: number | undefined): NumberedMotes {
  const first = firstAddress ?? motes.reduce((least, { address }) => Math.min(least, address), Infinity);
  return { first, byNode: new Map(motes.map((mote) => [mote.address - first, mote])) };
}

export const noSuchMote = (node: number, { first }: NumberedMotes): string =>
  `node ${node} would be the mote ${first + node}, and none of its motes has that address`;

export function applyStep({ place, speed }: MovementStep, mote: Mote): void {
  const target = { ...mote.position, ...place };
  if (speed === undefined) mote.moveTo(target);
  else mote.travelTo(target, speed);
}

/** Schedules the steps that have a time, and again after each `period`. Returns the positions that they lead to. */
export function scheduleSteps(
  all: readonly MovementStep[],
  moteOf: (step: MovementStep) => Mote,
  context: ElementContext,
  period = 0,
): Position[] {
  const steps = all.filter(({ time }) => time !== undefined).toSorted((a, b) => a.time! - b.time!);
  let [next, round] = [0, 0];
  const timer = context.timer(() => {
    const step = steps[next++]!;
    if (!moteOf(step).isGone) applyStep(step, moteOf(step));
    if (next === steps.length && period > 0) [next, round] = [0, round + 1];
    if (next < steps.length) timer.startAt(Math.max(context.kernel.now, round * period + steps[next]!.time!));
  });
  if (steps.length > 0) timer.startAt(steps[0]!.time!);
  return steps.map((step) => ({ ...moteOf(step).position, ...step.place }));
}

/** As Cooja's Mobility plugin does: motes jump, rows for other motes are passed over, and the last row starts it again. */
export function followCoojaTable(
  rows: readonly MovementStep[],
  motes: NumberedMotes,
  source: string,
  context: ElementContext,
): Position[] {
  const used = rows.filter(({ node }) => motes.byNode.has(node));
  const unused = rows.find(({ node }) => !motes.byNode.has(node));
  if (unused) {
    const cause = `${source}, line ${unused.line}: ${noSuchMote(unused.node, motes)}`;
    if (used.length === 0) throw new InputError(cause);
    const share = `${rows.length - used.length} of ${counted(rows.length, 'row')}`;
    context.warn(`no mote is moved by ${share}. In ${cause}; raise the count, or set firstAddress`, 'unused-data');
  }
  const late = rows.find((row, index) => index > 0 && row.time! < rows[index - 1]!.time!);
  if (late) {
    const place = `${source}, line ${late.line} goes back to ${late.time} s`;
    const ways = 'Here each row acts at its own time, but in Cooja not before the row above; sort the rows by time';
    context.warn(`the rows are not in order of time: ${place}. ${ways}`, 'table-doubt');
  }
  const moteOf = ({ node }: MovementStep): Mote => motes.byNode.get(node)!;
  for (const row of used) if (row.time === 0) applyStep(row, moteOf(row));
  const period = rows.reduce((latest, { time }) => Math.max(latest, time!), 0);
  return scheduleSteps(used, moteOf, context, period);
}
