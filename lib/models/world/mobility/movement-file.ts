import { breathe } from '../../../kernel/breathe';
import { InputError } from '../../../kernel/errors';
import { defineVariant, type ElementContext } from '../../../scenario/element';
import type { MovementStep } from '../../../scenario/inputs';
import { param } from '../../../scenario/params';
import { tableParams } from '../../../scenario/table-params';
import type { Mote } from '../../core/mote';
import { MAX_COORDINATE, MAX_SPEED } from '../../core/motion';
import type { Position } from '../../core/position';
import type { MobilityModel } from './mobility-model';

const SIDE = { quantity: 'length', min: '0 m', max: '1e7 m', blank: "from the file's heading" } as const;

type Field = Readonly<Record<'x' | 'y', number | undefined>>;

function faultOf({ place, speed = 0 }: MovementStep, field: Field): string | undefined {
  for (const axis of ['x', 'y'] as const) {
    const [value = 0, side = MAX_COORDINATE] = [place[axis], field[axis]];
    if (value < 0 || value > side) return `${axis} = ${value} m is outside the field, which runs from 0 to ${side} m`;
  }
  if (Math.abs(place.z ?? 0) > MAX_COORDINATE) return `z = ${place.z} m is outside the field`;
  return speed > MAX_SPEED ? `${speed} m/s is more than ${MAX_SPEED} m/s` : undefined;
}

function applyStep({ place, speed }: MovementStep, mote: Mote): void {
  const target = { ...mote.position, ...place };
  if (speed === undefined) mote.moveTo(target);
  else mote.travelTo(target, speed);
}

/** Schedules the steps that have a time. Returns the positions that they lead to. */
export function scheduleSteps(
  all: readonly MovementStep[],
  moteOf: (step: MovementStep) => Mote,
  context: ElementContext,
): Position[] {
  const steps = all.filter(({ time }) => time !== undefined).toSorted((a, b) => a.time! - b.time!);
  let next = 0;
  const timer = context.timer(() => {
    const step = steps[next++]!;
    if (!moteOf(step).isGone) applyStep(step, moteOf(step));
    if (next < steps.length) timer.startAt(Math.max(context.kernel.now, steps[next]!.time!));
  });
  if (steps.length > 0) timer.startAt(steps[0]!.time!);
  return steps.map((step) => ({ ...moteOf(step).position, ...step.place }));
}

export const movementFile = defineVariant({
  name: 'file',
  label: 'ns-2 movement file',
  help: 'Starting places and journeys from a file, as setdest and motewire generate movement write it.',
  params: {
    file: param.text({ label: 'File', help: 'Its lines are read, never run.', default: '', file: true }),
    firstAddress: param.optionalNumber({
      label: 'Address of node 0',
      help: "The file's node i is the mote with this address plus i.",
      quantity: 'count',
      min: '0',
      blank: 'the lowest of its motes',
    }),
    width: param.optionalNumber({ label: 'Width', help: 'A place beyond it is refused.', ...SIDE }),
    height: param.optionalNumber({ label: 'Height', help: 'A place beyond it is refused.', ...SIDE }),
    encoding: tableParams('file', '').encoding,
  },
  create({ file, firstAddress, width, height, encoding }, context): MobilityModel {
    if (file === '') throw new InputError('file: name a movement file');
    return async (motes) => {
      const movement = await context.inputs.movement(file, encoding);
      const field = { x: width ?? movement.width, y: height ?? movement.height };
      const first = firstAddress ?? motes.reduce((least, { address }) => Math.min(least, address), Infinity);
      const byNode = new Map(motes.map((mote) => [mote.address - first, mote]));
      for (const step of movement.steps) {
        const mote = byNode.get(step.node);
        const fault = mote
          ? faultOf(step, field)
          : `node ${step.node} would be the mote ${first + step.node}, and none of its motes has that address`;
        if (fault) throw new InputError(`${file}, line ${step.line}: ${fault}`);
        if (step.time === undefined) applyStep(step, mote!);
        await breathe();
      }
      return scheduleSteps(movement.steps, ({ node }) => byNode.get(node)!, context);
    };
  },
});
