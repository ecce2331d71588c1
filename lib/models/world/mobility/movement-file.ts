import { breathe } from '../../../kernel/breathe';
import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import type { MovementStep } from '../../../scenario/inputs';
import { param } from '../../../scenario/params';
import { tableParams } from '../../../scenario/table-params';
import { MAX_COORDINATE, MAX_SPEED } from '../../core/motion';
import type { Position } from '../../core/position';
import type { MobilityModel } from './mobility-model';
import { applyStep, firstAddressParam, followCoojaTable, noSuchMote, numbered, scheduleSteps } from './steps';

const SIDE = { quantity: 'length', min: '0 m', max: '1e7 m', blank: "from the file's heading" } as const;

/** The length of each side that is known. On such an axis the field starts at 0. */
type Field = Readonly<Partial<Record<keyof Position, number | undefined>>>;

function faultOf({ place, speed = 0 }: MovementStep, field: Field): string | undefined {
  for (const axis of ['x', 'y', 'z'] as const) {
    const [value = 0, side] = [place[axis], field[axis]];
    const [low, high] = side === undefined ? [-MAX_COORDINATE, MAX_COORDINATE] : [0, side];
    if (value < low || value > high)
      return `${axis} = ${value} m is outside the field, which runs from ${low} to ${high} m`;
  }
  return speed > MAX_SPEED ? `${speed} m/s is more than ${MAX_SPEED} m/s` : undefined;
}

export const movementFile = defineVariant({
  name: 'file',
  label: 'Movement file (ns-2 or Cooja)',
  help: "Places and journeys from a file: what setdest, SUMO or motewire generate movement writes, or the table of Cooja's Mobility plugin.",
  params: {
    file: param.text({
      label: 'File',
      help: 'Its lines are read, never run.',
      default: '',
      file: true,
      reads: 'movement',
    }),
    firstAddress: firstAddressParam,
    width: param.optionalNumber({
      label: 'Width',
      help: 'With it, an x below 0 or beyond it is refused.',
      ...SIDE,
      advanced: true,
    }),
    height: param.optionalNumber({
      label: 'Height',
      help: 'With it, a y below 0 or beyond it is refused.',
      ...SIDE,
      advanced: true,
    }),
    encoding: tableParams('file', '').encoding,
  },
  create({ file, firstAddress, width, height, encoding }, context): MobilityModel {
    if (file === '') throw new InputError('file: name a movement file');
    return async (motes) => {
      const movement = await context.inputs.movement(file, encoding);
      const field = { x: width ?? movement.width, y: height ?? movement.height };
      const own = numbered(motes, firstAddress);
      const isCooja = movement.format === 'cooja';
      for (const step of movement.steps) {
        const mote = own.byNode.get(step.node);
        const fault = mote || isCooja ? faultOf(step, field) : noSuchMote(step.node, own);
        if (fault) throw new InputError(`${file}, line ${step.line}: ${fault}`);
        if (step.time === undefined) applyStep(step, mote!);
        await breathe();
      }
      if (isCooja) return followCoojaTable(movement.steps, own, file, context);
      return scheduleSteps(movement.steps, ({ node }) => own.byNode.get(node)!, context);
    };
  },
});
