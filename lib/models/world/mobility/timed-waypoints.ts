import { breathe } from '../../../kernel/breathe';
import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import type { MovementStep } from '../../../scenario/inputs';
import { param } from '../../../scenario/params';
import { quoted } from '../../../scenario/read-params';
import { MAX_COORDINATE, MAX_SPEED } from '../../core/motion';
import type { MobilityModel } from './mobility-model';
import { scheduleSteps } from './movement-file';

function readJourney(text: string, line: number): MovementStep {
  const cells = text.trim().split(/\s+/).map(Number);
  const [time = NaN, node = NaN, x = NaN, y = NaN, speed] = cells;
  const isPlace = Math.abs(x) <= MAX_COORDINATE && Math.abs(y) <= MAX_COORDINATE;
  const isSpeed = speed === undefined || (speed >= 0 && speed <= MAX_SPEED);
  if (cells.length <= 5 && Number.isFinite(time) && time >= 0 && isPlace && isSpeed)
    return { line, node, time, place: { x, y }, speed };
  throw new InputError(
    `journeys, line ${line}: ${quoted(text)} is not a time, an address, x, y and perhaps a speed, such as 10 3 250 40 1.5`,
  );
}

export const timetable = defineVariant({
  name: 'timetable',
  label: 'Timed waypoints',
  help: 'Each mote has waypoints of its own, and sets off for each at a set time.',
  params: {
    journeys: param.text({
      label: 'Journeys',
      help: 'A line for each: the time in s, the address, x and y in m, and the speed in m/s. With no speed the mote jumps.',
      default: '',
      multiline: true,
    }),
  },
  create({ journeys }, context): MobilityModel {
    if (journeys === '') throw new InputError('journeys: list at least one, such as 10 3 250 40 1.5');
    return async (motes) => {
      const byAddress = new Map(motes.map((mote) => [mote.address, mote]));
      const steps: MovementStep[] = [];
      for (const [index, text] of journeys.split(/\r?\n/).entries()) {
        if (text.trim() === '') continue;
        const step = readJourney(text, index + 1);
        if (!byAddress.has(step.node))
          throw new InputError(`journeys, line ${step.line}: none of its motes has the address ${step.node}`);
        steps.push(step);
        await breathe();
      }
      return scheduleSteps(steps, ({ node }) => byAddress.get(node)!, context);
    };
  },
});
