import { messageOf } from '../kernel/errors';
import { capitalised } from '../observe/counted';
import { readArguments, refuseStrayArguments, writeArguments } from '../scenario/command-text';
import type { Command } from '../scenario/element';
import { param as declare, type Param } from '../scenario/params';
import { quoted, readParams } from '../scenario/read-params';
import type { ElementSpec } from '../scenario/scenario';
import { destination, ownMotes } from './motes';
import { blankOf, blankOption, control, typed, type Field, type Offer, type Picker } from './offer';

/** Arguments that a timeline's row has no room for. They are shown only if they were saved. */
const isRare = ({ kind }: Param): boolean => kind === 'rows';
const payloadParam = declare.text({ label: 'Payload', help: 'The text of msg.payload.', default: '' });
/** The commands that act on msg.payload. */
const TAKES_PAYLOAD = /payload|\bmsg\b/;

/** The node that an entry names, or else those that the timeline is wired to. */
function targetsOf({ flow, subject, beside: { 'commanded-node': reference = '' } }: Field): ElementSpec[] {
  if (reference === '') return flow.wiredFrom(subject!, 0);
  const found = flow.find(reference);
  return found ? [found] : [];
}

/** Those that every target takes. Undefined if there is none: ordinary nodes take any. */
function commandsOf(field: Field): Map<string, Command> | undefined {
  const [first, ...others] = targetsOf(field).map((spec) => field.flow.typeOf(spec).commands);
  return first && new Map(Object.entries(first).filter(([name]) => others.every((each) => Object.hasOwn(each, name))));
}

export const command: Picker = (field) => {
  const { flow, param, text } = field;
  const commands = commandsOf(field);
  if (!commands) return { controls: [typed(field)] };
  const options = [...commands.keys()].map((value) => ({ value, label: capitalised(value) }));
  const lacking = targetsOf(field).find((spec) => !Object.hasOwn(flow.typeOf(spec).commands, text));
  return {
    controls: [control('list', param.label, text, [...blankOption(param), ...options])],
    problem: text !== '' && lacking ? `${flow.titleOf(lacking)} has no command ${quoted(text)}` : undefined,
    note: commands.get(text)?.help,
  };
};

function argument(field: Field): Offer {
  const { param, text } = field;
  if (param.pick === 'own-motes') return ownMotes(field);
  if (param.pick === 'destination') return destination(field);
  const labels = param.kind === 'choice' ? param.choices : param.kind === 'flag' && { true: 'Yes', false: 'No' };
  const words = (param.kind === 'text' && param.suggestions) || [];
  if (!labels)
    return {
      controls: [
        typed(
          field,
          words.map((value) => ({ value, label: value })),
        ),
      ],
    };
  const options = Object.entries(labels).map(([value, label]) => ({ value, label }));
  const usual = options.find(({ value }) => value === blankOf(param))?.label;
  return { controls: [control('list', param.label, text, [{ value: '', label: `Default: ${usual}` }, ...options])] };
}

/** A field for each argument of the command, stored as `mote=3 duration=10 s`. */
export const commandArguments: Picker = (field) => {
  const name = field.beside.command ?? '';
  const declared = commandsOf(field)?.get(name);
  const plain = [{ ...typed(field), blank: name === '' ? 'the text to send' : 'pairs such as mote=3 duration=10 s' }];
  if (name === '') return { controls: plain };
  let given: Record<string, string>;
  try {
    given = readArguments(field.text);
    if (!declared) return { controls: plain };
    refuseStrayArguments(name, Object.keys(declared.params), given);
  } catch (error) {
    return { controls: plain, problem: messageOf(error) };
  }
  const hasPayload = TAKES_PAYLOAD.test(declared.help) || Object.hasOwn(given, 'payload');
  const params = Object.entries({ ...declared.params, ...(hasPayload && { payload: payloadParam }) }).filter(
    ([each, param]) => !isRare(param) || Object.hasOwn(given, each),
  );
  const [subject] = targetsOf(field);
  const offers = params.map(([each, param]) => argument({ ...field, param, text: given[each] ?? '', subject }));
  const faulty = readParams(declared, given).find(({ problem }) => problem !== undefined);
  return {
    controls: offers.map(({ controls }, index) => ({ ...controls[0]!, help: params[index]![1].help })),
    isLabelled: true,
    join: (values) => writeArguments(params.map(([each], index) => [each, values[index] ?? ''])),
    problem: faulty ? `${faulty.param.label}: ${faulty.problem}` : offers.find(({ problem }) => problem)?.problem,
  };
};
