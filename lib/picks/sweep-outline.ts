import { counted } from '../observe/counted';
import { isBlank, readParams } from '../scenario/read-params';
import type { RawValues } from '../scenario/params';
import { DEFAULT_DURATION } from '../scenario/settings';
import { MAX_POINTS } from '../sweep/grid';
import { pickedFields, placedText, rowsIn } from '.';
import type { Placed } from './saved-flow';
import { comparedIn } from './simulations';
import type { Surroundings } from './surroundings';
import { splitParameter, valuesIn } from './variations';

/** What can be said of a sweep before it starts. */
export interface SweepOutline {
  /** Such as `3 × 4 = 12 points, with 10 runs at each: 120 runs`. Empty while a row has no values. */
  readonly size: string;
  /** That it has too many points. */
  readonly sizeProblem: string | undefined;
  /** Why it cannot start. */
  readonly problem: string | undefined;
  /** It can start, but perhaps not as meant. */
  readonly doubt: string | undefined;
  /** What to do, if the simulation has no duration. */
  readonly durationAdvice: string | undefined;
}

export function outlineOf(placed: Placed, raw: RawValues = placed.subject.params): SweepOutline {
  const { subject, flow } = placed;
  const { settings } = flow.scenario;
  const fields = pickedFields(placed, raw);
  const first = (kind: 'problem' | 'doubt'): string | undefined =>
    fields.map((field) => field.offer[kind] && placedText(field, field.offer[kind])).find(Boolean);
  const readings = readParams(flow.typeOf(subject), raw);
  const valueOf = (name: string): unknown => readings.find((each) => each.name === name)?.value;
  const rows = rowsIn(raw['vary']).map(({ parameter, values }) => ({
    parameter: String(parameter),
    values: typeof values === 'number' || typeof values === 'string' ? String(values) : '',
  }));
  const lengths = rows.map(({ values }) => valuesIn(values)?.length ?? 0);
  const flows = [flow, ...comparedIn(flow, String(valueOf('flows'))).map((each) => each.flow)];
  // A row that is not finished, or whose node no simulation has, counts for all.
  const applies = (row: number, to: Surroundings): boolean => {
    const [node] = splitParameter(rows[row]!.parameter);
    return to.find(node) !== undefined || flows.every((each) => !each.find(node));
  };
  const shares = flows.map((each) =>
    lengths.reduce((product, length, row) => (applies(row, each) ? product * length : product), 1),
  );
  const points = lengths.includes(0) ? 0 : shares.reduce((sum, share) => sum + share);
  const [runs, most] = [Number(valueOf('runs')), Number(valueOf('maxRuns'))];
  const total =
    valueOf('precision') === ''
      ? counted(points * runs, 'run')
      : `${points * runs} to ${points * Math.max(runs, most)} runs`;
  const product = lengths.length > 1 ? `${lengths.join(' × ')} = ` : '';
  const grid = `${flows.length > 1 ? `${shares.join(' + ')} = ` : product}${counted(points, 'point')}`;
  const each = `${valueOf('precision') === '' ? '' : 'at least '}${counted(runs, 'run')}`;
  const hasDuration =
    !isBlank(settings.params['duration']) ||
    rows
      .map(({ parameter }) => splitParameter(parameter))
      .some(([node, name]) => name === 'duration' && flow.find(node) === settings);
  const sizeProblem = points > MAX_POINTS ? `it has ${points} points, and the most is ${MAX_POINTS}` : undefined;
  return {
    size:
      points === 0
        ? ''
        : rows.length === 0 && flows.length === 1
          ? `Nothing is varied: ${total}, each with a seed of its own`
          : `${grid}, with ${each} at each: ${total}`,
    sizeProblem,
    problem: first('problem') ?? sizeProblem,
    doubt: first('doubt'),
    durationAdvice: hasDuration
      ? undefined
      : `no duration is set, so each run lasts ${DEFAULT_DURATION} s; set the simulation's Duration, or vary it`,
  };
}
