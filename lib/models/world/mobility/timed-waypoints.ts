import { breathe } from '../../../kernel/breathe';
import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import type { MovementStep } from '../../../scenario/inputs';
import { param } from '../../../scenario/params';
import { quoted } from '../../../scenario/read-params';
import { MAX_COORDINATE, MAX_SPEED } from '../../core/motion';
import { fitsCooja, guessOrder, orderInHeading, type JourneyLine, type JourneyOrder } from './journey-order';
import type { MobilityModel } from './mobility-model';
import { firstAddressParam, followCoojaTable, numbered, scheduleSteps } from './steps';

const FORMS: Readonly<Record<JourneyOrder, string>> = {
  'time-first': 'a time, an address, x, y and perhaps a speed, such as 10 3 250 40 1.5',
  cooja: "a row of Cooja's table: a mote's index from 0, a time, x and y, such as 0 1.5 20 30",
};
const NO_JOURNEY = 'journeys: list at least one, such as 10 3 250 40 1.5';
const IF_COOJA = "If this is Cooja's table, with the mote first, set order to cooja";

function readJourney({ line, text, cells }: JourneyLine, order: JourneyOrder): MovementStep {
  const [first = NaN, second = NaN, x = NaN, y = NaN, speed] = cells.map(Number);
  const [time, node] = order === 'cooja' ? [second, first] : [first, second];
  const isPlace = Math.abs(x) <= MAX_COORDINATE && Math.abs(y) <= MAX_COORDINATE;
  const isSpeed = speed === undefined || (speed >= 0 && speed <= MAX_SPEED);
  const isWhole = order === 'cooja' ? cells.length === 4 && Number.isInteger(node) && node >= 0 : cells.length <= 5;
  if (isWhole && Number.isFinite(time) && time >= 0 && isPlace && isSpeed)
    return { line, node, time, place: { x, y }, speed };
  throw new InputError(`journeys, line ${line}: ${quoted(text)} is not ${FORMS[order]}`);
}

async function readLines(journeys: string): Promise<{ lines: JourneyLine[]; headed: JourneyOrder | undefined }> {
  const lines: JourneyLine[] = [];
  let headed: JourneyOrder | undefined;
  for (const [index, raw] of journeys.split(/\r\n|\r|\n/).entries()) {
    const text = raw.trim();
    const named = lines.length === 0 ? orderInHeading(text) : undefined;
    headed ??= named;
    if (text !== '' && !text.startsWith('#') && !named) lines.push({ line: index + 1, text, cells: text.split(/\s+/) });
    await breathe();
  }
  if (lines.length === 0) throw new InputError(NO_JOURNEY);
  return { lines, headed };
}

export const timetable = defineVariant({
  name: 'timetable',
  label: 'Timed waypoints',
  help: 'Each mote has waypoints of its own, and sets off for each at a set time.',
  params: {
    journeys: param.text({
      label: 'Journeys',
      help: "A line for each: the time in s, the address, x and y in m, and the speed in m/s. With no speed the mote jumps. Cooja's table may be pasted too.",
      default: '',
      multiline: true,
    }),
    order: param.choice({
      label: 'Columns',
      help: "Cooja's table has a mote's index from 0, the time, x and y. Its motes jump, and it repeats.",
      choices: { auto: 'Detect', 'time-first': 'Time, address, x, y, speed', cooja: "Cooja's: mote, time, x, y" },
      default: 'auto',
      advanced: true,
    }),
    firstAddress: { ...firstAddressParam, advanced: true, when: { order: ['auto', 'cooja'] } },
  },
  create({ journeys, order: chosen, firstAddress }, context): MobilityModel {
    if (journeys === '') throw new InputError(NO_JOURNEY);
    return async (motes) => {
      const { lines, headed } = await readLines(journeys);
      const byAddress = new Map(motes.map((mote) => [mote.address, mote]));
      const byIndex = numbered(motes, firstAddress);
      const guess =
        (chosen === 'auto' ? headed : chosen) ??
        guessOrder(lines, {
          count: motes.length,
          hasAddress: (address) => byAddress.has(address),
          hasIndex: (index) => byIndex.byNode.has(index),
        });
      const order = guess === 'cooja' ? guess : 'time-first';
      const steps: MovementStep[] = [];
      for (const line of lines) {
        const step = readJourney(line, order);
        if (order === 'time-first' && !byAddress.has(step.node)) {
          const hint = chosen === 'auto' && fitsCooja(lines) ? `. ${IF_COOJA}` : '';
          throw new InputError(`journeys, line ${step.line}: none of its motes has the address ${step.node}${hint}`);
        }
        steps.push(step);
        await breathe();
      }
      if (order === 'cooja') return followCoojaTable(steps, byIndex, 'journeys', context);
      if (guess === 'doubtful')
        context.warn(
          `journeys was read with the time first, then the address. ${IF_COOJA}, and otherwise to time-first`,
          'table-doubt',
        );
      return scheduleSteps(steps, ({ node }) => byAddress.get(node)!, context);
    };
  },
});
