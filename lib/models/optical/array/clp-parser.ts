import { MAX_LINE, type Module, type Shell } from './module';
import { arrayCommands } from './clp-array-commands';
import { dataCommands } from './clp-data-commands';
import { lightCommands } from './clp-light-commands';
import { CommandError, Session } from './clp-session';
import { banner, UNKNOWN_COMMAND } from './clp-texts';

const COMMANDS = new Map(Object.entries({ ...arrayCommands, ...lightCommands, ...dataCommands }));
const SHORT_FORMS = new Map(['ping', 'sample', 'read', 'write', 'toggle', 'update'].map((name) => [name[0], name]));
const MAX_WORDS = 8;
const MAX_WORD_LENGTH = 9;
const HISTORY = 5;
const CTRL_Z = '\x1a';
const ESCAPE = '\x1b';

/** The command line parser of the AOS firmware. It has no echo, prompt or backspace. */
export class Parser implements Shell {
  readonly banner = banner('CLP');
  private readonly session: Session;
  private line = '';
  /** Earlier lines, with the newest first. */
  private history: readonly string[] = [];
  private recalled: number | undefined;
  private hasJustAnswered = false;

  constructor(private readonly module: Module) {
    this.session = new Session(module);
  }

  key(character: string): void {
    const { module, session, hasJustAnswered } = this;
    const { transfers } = module;
    if (character === 'x' && transfers.job) return transfers.end();
    if (transfers.writesFrom(module.pcPort!)) return transfers.takeByte(character.charCodeAt(0));
    if (character === '\n' || character === '\0') return;
    this.hasJustAnswered = session.onYes !== undefined;
    if (session.onYes) this.answer(session.onYes, character);
    else if (character === '\r') {
      // A terminal that sends whole lines ends the answer to a question with CR too.
      if (!hasJustAnswered) this.enter();
    } else if (character === CTRL_Z) this.recall();
    else if (character === ESCAPE && this.recalled !== undefined) {
      this.recalled = undefined;
      module.print('\n\r');
    } else if (this.line.length < MAX_LINE) this.line += character;
  }

  private answer(onYes: () => void, character: string): void {
    this.session.onYes = undefined;
    this.module.print('\n\r');
    if (character === 'y' || character === 'Y') onYes();
  }

  private recall(): void {
    if (this.history.length === 0) return;
    this.recalled = ((this.recalled ?? -1) + 1) % this.history.length;
    const words = this.history[this.recalled]!.split(' ').filter(Boolean);
    this.module.print(`\n\r${words.join(' ')} `);
  }

  private enter(): void {
    const line = this.recalled === undefined ? this.line : this.history[this.recalled]!;
    this.line = '';
    this.recalled = undefined;
    if (line !== '') this.history = [line, ...this.history].slice(0, HISTORY);
    try {
      this.run(line.split(' '));
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      this.session.reply(error.message);
    }
  }

  private run(words: readonly string[]): void {
    const nameLength = words[0] === 'set' ? 2 : 1;
    const name = words.slice(0, nameLength).join(' ');
    const command = COMMANDS.get((this.module.settings.shortCommands && SHORT_FORMS.get(name)) || name);
    if (!command) throw new CommandError(UNKNOWN_COMMAND);
    if (words.slice(MAX_WORDS).some(Boolean) || words.some(({ length }) => length > MAX_WORD_LENGTH))
      throw new CommandError();
    command(this.session, ...words.slice(nameLength));
  }
}
