import { infoText } from './clp-reports';
import { oneOf, CommandError, type Command, type Session } from './clp-session';
import { CLOSE_THE_PORT, FLASHING_ADVICE, hashId, HELP } from './clp-texts';

const MAX_GROUPS = 255;

function newName(word: string | undefined): string {
  if (!word || word === 'me' || word === 'all' || word.startsWith('#')) throw new CommandError();
  return word;
}

/** A name means one thing: its newest use. */
function forget({ aliases, groups }: Session, name: string): void {
  groups.delete(name);
  for (const [id, alias] of aliases) if (alias === name) aliases.delete(id);
}

function whyUnknown(word: string): string {
  if (/^#\d{3}$/.test(word)) return 'The module ID you entered does not exist!';
  if (word.startsWith('#') && word.length === 4) return 'You entered a wrong module ID!';
  return 'The alias name you entered does not match any existing module!';
}

/** The commands that work on any module. */
export const arrayCommands: Readonly<Record<string, Command>> = {
  help: ({ module }) => module.print(HELP),
  info: ({ module }) => module.print(infoText(module)),

  status: (session, word) =>
    session.ask('status', session.target(word).ids, (answers) => answers.map(([, text]) => text).join('')),

  ping: (session, word) =>
    session.ask(
      'ping',
      session.target(word).ids,
      (answers) => `${answers.map(([id]) => `\n\rHi from Module ${hashId(id)}`).join('')}\n\r`,
    ),

  name(session, word = '', given) {
    if (!session.find(word)) throw new CommandError(`${whyUnknown(word)} Please try again.`);
    const [{ id }, alias] = [session.single(word), newName(given)];
    forget(session, alias);
    session.aliases.set(id, alias);
    session.reply(
      word === 'me' ? `I'm Module ${hashId(id)}. My new name is ${alias}` : `Module ${hashId(id)} is named ${alias}`,
    );
  },

  group(session, given, ...words) {
    const [name, members] = [newName(given), words.filter(Boolean)];
    const ids = new Set(members.flatMap((word) => session.target(word).ids));
    if (ids.size === 0 || (session.groups.size >= MAX_GROUPS && !session.groups.has(name))) throw new CommandError();
    forget(session, name);
    session.groups.set(
      name,
      [...ids].toSorted((a, b) => a - b),
    );
    session.reply(`Group ${name} ${members.join(' ')}`);
  },

  route(session, first, second) {
    const [from, to] = [session.single(first).id, session.single(second).id];
    const { routes } = session.module.array;
    const path = routes.path(from, to);
    if (!path) throw new CommandError();
    const lines = [
      `You are in Module ${from}, take port ${routes.portToward(from, to)} to reach module ${to}`,
      `Number of hops = ${path.length}`,
      'Shortest route:',
      [from, ...path].map((id) => `Module ${id}`).join(' >> '),
    ];
    session.reply(lines.join('\n\r'));
  },

  reset: (session, word) => session.module.send(session.target(word).ids, { code: 'reset' }),

  update(session, word) {
    const { module } = session;
    if (!session.target(word).isMe) return;
    module.print(
      `\n\rUpdate firmware for module ${hashId(module.id)}\n\r\n\rThe module will be forced into bootloader mode.\n\r` +
        `${FLASHING_ADVICE}\n     *** Important ***\n\r${CLOSE_THE_PORT}`,
    );
    module.enterBootloader();
  },

  com(session, word) {
    const shortCommands = oneOf(word, 'long', 'short') === 'short';
    session.module.print(`\r\n${shortCommands ? 'Short' : 'Long'} commands are activated.\r\n`);
    session.module.send(session.target('all').ids, { code: 'set', settings: { shortCommands } });
  },

  /** It only answers, as in the firmware. */
  filter(session, first, second) {
    const scope = second ? `module ${session.target(first).word}` : 'array';
    session.reply(`filter ${scope} ${oneOf(second || first, 'on', 'off')} `);
  },
};
