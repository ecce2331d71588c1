import { InputError, messageOf } from '../../../kernel/errors';
import { readArguments, refuseStrayArguments } from '../../../scenario/command-text';
import { readCommand } from '../../../scenario/commands';
import { defineElement, type ElementContext, type Message } from '../../../scenario/element';
import { findElement } from '../../../scenario/overrides';
import { param, type Values } from '../../../scenario/params';
import { formatValue } from '../../../scenario/units';

const columns = {
  at: param.number({ label: 'At', help: 'Simulated time.', quantity: 'time', default: '0 s', min: '0 s' }),
  target: param.text({
    label: 'Node',
    help: 'A node of this simulation.',
    default: '',
    blank: 'those wired',
    names: 'node',
    pick: 'commanded-node',
  }),
  command: param.text({
    label: 'Command',
    help: "One of the node's commands.",
    default: '',
    blank: 'none: send data',
    pick: 'command',
  }),
  data: param.text({
    label: 'Arguments or data',
    help: 'For a command, pairs such as mote=3 duration=10 s. Without one, the text to send.',
    default: '',
    verbatim: true,
    pick: 'arguments',
  }),
};

type Entry = Values<typeof columns>;

interface PreparedEntry {
  /** For what is known only when every element is linked, such as the motes of a part. */
  readonly checks: readonly (() => void)[];
  readonly send: () => void;
}

function inRow<T>(index: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new InputError(`entries: row ${index + 1}, ${messageOf(error)}`);
  }
}

/** Checks an entry against the nodes it goes to. */
function prepare({ target, command, data }: Entry, context: ElementContext): PreparedEntry {
  const { simulation, spec, kernel } = context;
  const args = command === '' ? { payload: data } : readArguments(data);
  const message: Message = command === '' ? args : { ...args, command };
  const ids = target === '' ? (spec.outputs[0]?.elements ?? []) : [findElement(simulation.scenario, target).id];
  const checks: (() => void)[] = [];
  for (const id of ids) {
    const member = simulation.members.get(id);
    if (!member || (command === '' && !member.element.receive)) {
      throw new InputError(
        `${member?.owner.label ?? target} takes no ${member ? 'data; give a command' : 'commands; use a wsn-control'}`,
      );
    }
    const call = readCommand(member.type, message);
    if (!call) continue;
    refuseStrayArguments(command, Object.keys(member.type.commands[command]!.params), args);
    checks.push(() => member.element.checkCommand?.(call.name, call.args));
  }
  if (ids.length === 0 && !spec.outputs[0]?.outside)
    context.warn('an entry names no node, and the output is not wired', 'not-wired');
  function send(): void {
    // Given at once, an entry comes before whatever the models have scheduled for the same instant.
    for (const id of ids) simulation.input(id, message);
    if (target === '') context.emitOutside(0, () => ({ ...message, wsn: { time: kernel.now } }));
  }
  return { checks, send };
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
    let prepared: PreparedEntry[] = [];
    const times = entries.map(({ at }) => at).toSorted((a, b) => a - b);
    return {
      link() {
        prepared = entries.map((entry, index) => inRow(index, () => prepare(entry, context)));
        for (const [index, { send }] of prepared.entries())
          context
            .timer(() => {
              done++;
              send();
            })
            .startAt(entries[index]!.at);
      },
      start() {
        for (const [index, { checks }] of prepared.entries()) inRow(index, () => checks.forEach((check) => check()));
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
