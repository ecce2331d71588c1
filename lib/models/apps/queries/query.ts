import { InputError, messageOf } from '../../../kernel/errors';
import type { Message } from '../../../scenario/element';
import { param, type RawValues, type Values } from '../../../scenario/params';
import { isRecord, quoted, readValues } from '../../../scenario/read-params';
import { moteListParam } from '../../core/addressing';
import { kindParam, type Reading } from '../sensing/readings';
import type { RequestOrigin } from '../sensing/reporter';

/** Mannasim's spellings are taken too. */
const OPERATORS = 'greater|less|equal|>|<|==?|GREATER(_THAN)?|LESS(_THAN)?|EQUAL';

const conditionParams = {
  kind: kindParam('The readings asked for, such as temperature.', 'all'),
  operator: param.text({
    label: 'Operator',
    help: 'How a reading must compare with the value: greater, less or equal.',
    default: '',
    blank: 'greater',
    suggestions: ['greater', 'less', 'equal'],
    format: { pattern: OPERATORS, description: 'one of greater, less, equal' },
  }),
  value: param.optionalNumber({ label: 'Value', help: 'The limit to test.', quantity: 'number', blank: 'any reading' }),
};

export const requestCommand = {
  help: 'On a sink: asks the motes for readings. The answers leave output 2 with msg.wsn.request. The arguments, and the command itself, may also be an object or JSON text in msg.payload.',
  params: {
    type: param.text({
      label: 'Type',
      help: 'real takes a new sample, buffer gives the buffered readings, and average their mean.',
      default: 'real',
      suggestions: ['real', 'buffer', 'average'],
      format: { pattern: 'real|buffer|average|REAL|BUFFER|AVERAGE', description: 'one of real, buffer, average' },
    }),
    ...conditionParams,
    conditions: param.rows({
      label: 'Conditions',
      help: 'Several at once. A reading that meets any of them is sent.',
      columns: conditionParams,
    }),
    id: param.text({ label: 'Id', help: 'Comes back in msg.wsn.request.', default: '', blank: 'counted from 1' }),
    spread: param.number({
      label: 'Spread',
      help: 'Motes answer at random within this time, so that they do not all send at once.',
      quantity: 'time',
      default: '1 s',
      min: '0 s',
      max: '24 h',
    }),
    flood: param.flag({
      label: 'Flood',
      help: 'Motes with a routing protocol pass the request on. Cluster heads always do.',
      default: true,
    }),
    sender: param.optionalNumber({
      label: 'Sender',
      help: 'The address stamped on it. Only motes that report to that address answer.',
      quantity: 'count',
      blank: "the sink's",
      min: '0',
    }),
    mote: { ...moteListParam, help: 'Which sink asks.', blank: 'the first' },
  },
};

export type RequestArguments = Values<typeof requestCommand.params>;

class Condition {
  private readonly kind: string;
  private readonly value: number | undefined;
  private readonly sign: number;

  constructor({ kind, operator, value }: Values<typeof conditionParams>) {
    if (operator !== '' && value === undefined) throw new InputError(`the operator ${operator} needs a value`);
    this.kind = kind;
    this.value = value;
    this.sign = /^[l<]/i.test(operator) ? -1 : /^[e=]/i.test(operator) ? 0 : 1;
  }

  asksFor(kind: string): boolean {
    return this.kind === '' || this.kind === kind;
  }

  isMetBy({ kind, value }: Reading): boolean {
    return this.asksFor(kind) && (this.value === undefined || Math.sign(value - this.value) === this.sign);
  }
}

export interface Query extends RequestOrigin {
  readonly type: string;
  readonly conditions: readonly Condition[];
  readonly spread: number;
  readonly flood: boolean;
}

export function conditionsOf(args: RequestArguments): Condition[] {
  const hasOwn = args.kind !== '' || args.operator !== '' || args.value !== undefined;
  return [...(hasOwn || args.conditions.length === 0 ? [args] : []), ...args.conditions].map(
    (each) => new Condition(each),
  );
}

/** The object in a payload, which may be JSON text. Throws if text only begins like one. */
function objectIn(payload: unknown): RawValues | undefined {
  const given = Buffer.isBuffer(payload) ? payload.toString() : payload;
  if (typeof given !== 'string') return isRecord(given) ? given : undefined;
  if (!given.trimStart().startsWith('{')) return undefined;
  try {
    const parsed: unknown = JSON.parse(given);
    return isRecord(parsed) ? parsed : undefined;
  } catch (error) {
    throw new InputError(`msg.payload is not valid JSON (${messageOf(error)})`);
  }
}

/** Whether a msg with no command has a request in its payload, as one straight from MQTT does. */
export function holdsRequest({ payload }: Message): boolean {
  const given = Buffer.isBuffer(payload) ? payload.toString() : payload;
  // Matched as text, so that a request with a slip in its JSON is refused, not broadcast as data.
  if (typeof given === 'string') return /^\s*\{/.test(given) && /"command"\s*:\s*"request"/.test(given);
  return isRecord(given) && given['command'] === 'request';
}

/** A misspelt name would otherwise widen the request unseen. */
function refuseUnknownArguments(given: RawValues, known: readonly string[]): void {
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`there is no argument ${quoted(unknown)}; it takes ${known.join(', ')}`);
}

export function readRequest(message: Message): RequestArguments {
  const given = objectIn(message.payload) ?? {};
  refuseUnknownArguments(given, ['command', ...Object.keys(requestCommand.params)]);
  const raw: RawValues = { ...given, ...message };
  const args = readValues(requestCommand, raw);
  const rows: unknown[] = Array.isArray(raw['conditions']) ? raw['conditions'] : [];
  for (const row of rows.filter(isRecord)) refuseUnknownArguments(row, Object.keys(conditionParams));
  return args;
}
