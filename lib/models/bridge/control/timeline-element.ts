import { InputError, messageOf } from '../../../kernel/errors';
import { readCommand } from '../../../scenario/commands';
import { defineElement, type ElementContext, type Message } from '../../../scenario/element';
import { findElement } from '../../../scenario/overrides';
import { param, type Values } from '../../../scenario/params';
import { quoted } from '../../../scenario/read-params';
import { formatValue } from '../../../scenario/units';

const columns = {
  at: param.number({ label: 'At', help: 'Simulated time.', quantity: 'time', default: '0 s', min: '0 s' }),
  target: param.text({
    label: 'Node',
    help: 'The name of a node in this simulation.',
    default: '',
    blank: 'those wired',
    names: 'node',
  }),
  command: param.text({ label: 'Command', help: "One of the node's commands.", default: '', blank: 'none: send data' }),
  data: param.text({
    label: 'Arguments or data',
    help: 'For a command, pairs such as mote=3 duration=10 s. Without one, the text to send.',
    default: '',
    verbatim: true,
  }),
};

type Entry = Values<typeof columns>;

/** A value runs up to the next name, so it may hold spaces and commas: `mote=1,4 duration=10 s`. */
function readArguments(text: string): Record<string, string> {
  const [before = '', ...pieces] = text.split(/(?:^|[\s,;])([a-zA-Z]\w{0,40}) ?=/);
  if (before.trim() !== '') throw new InputError(`${quoted(text)} is not a list of pairs such as mote=3 duration=10 s`);
  const pairs = pieces.flatMap((name, index) =>
    index % 2 === 0 ? [[name, pieces[index + 1]!.trim().replace(/[,;]$/, '')] as const] : [],
  );
  return Object.fromEntries(pairs);
}

/** Checks an entry against the nodes it goes to, and returns the act of sending it. */
function prepare({ target, command, data }: Entry, context: ElementContext): () => void {
  const { simulation, spec, kernel } = context;
  const args = command === '' ? { payload: data } : readArguments(data);
  const message: Message = command === '' ? args : { ...args, command };
  const ids = target === '' ? (spec.outputs[0]?.elements ?? []) : [findElement(simulation.scenario, target).id];
  for (const id of ids) {
    const member = simulation.members.get(id);
    if (!member || (command === '' && !member.element.receive)) {
      throw new InputError(
        `${member?.owner.label ?? target} takes no ${member ? 'data; give a command' : 'commands; use a wsn-control'}`,
      );
    }
    if (!readCommand(member.type, message)) continue;
    // A misspelt "mote" would otherwise command every mote.
    const known = [...Object.keys(member.type.commands[command]!.params), 'payload'];
    const stray = Object.keys(args).find((name) => !known.includes(name));
    if (stray !== undefined)
      throw new InputError(`${command} has no argument ${quoted(stray)}; it takes ${known.join(', ')}`);
  }
  if (ids.length === 0 && !spec.outputs[0]?.outside)
    context.warn('an entry names no node, and the output is not wired', 'not-wired');
  return () => {
    // Given at once, an entry comes before whatever the models have scheduled for the same instant.
    for (const id of ids) simulation.input(id, message);
    if (target === '') context.emitOutside(0, () => ({ ...message, wsn: { time: kernel.now } }));
  };
}

export const timelineElement = defineElement({
  type: 'wsn-timeline',
  label: 'timed commands',
  summary: 'Gives commands, or sends data, at set simulated times.',
  params: {
    entries: param.rows({ label: 'Entries', help: 'Entries with the same time run in the order listed.', columns }),
  },
  outputs: [{ label: 'entries that name no node', carries: 'messages' }],
  commands: {},
  create({ entries }, context) {
    let done = 0;
    const times = entries.map(({ at }) => at).toSorted((a, b) => a - b);
    return {
      link() {
        for (const [index, entry] of entries.entries()) {
          try {
            const send = prepare(entry, context);
            context
              .timer(() => {
                done++;
                send();
              })
              .startAt(entry.at);
          } catch (error) {
            throw new InputError(`entries: row ${index + 1}, ${messageOf(error)}`);
          }
        }
      },
      status() {
        const next = times[done];
        const count = `${done} of ${entries.length} done`;
        return next === undefined
          ? { level: 'idle', text: count }
          : { level: 'ok', text: `${count}, next at ${formatValue(next, 's')}` };
      },
    };
  },
});
