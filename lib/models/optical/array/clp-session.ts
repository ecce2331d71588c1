import type { Question } from './messages';
import type { Module } from './module';
import type { Answers } from './poll';
import type { Kind } from './topology';
import { hashId, wrapped, WRONG_SYNTAX } from './clp-texts';

/** Ends a command with one of the firmware's error texts. */
export class CommandError extends Error {
  constructor(text = WRONG_SYNTAX) {
    super(text);
  }
}

export interface Target {
  /** The argument as it was typed. */
  readonly word: string;
  readonly ids: readonly number[];
  /** Undefined for `all` and for a group. */
  readonly id: number | undefined;
  readonly isMe: boolean;
}

export type Command = (session: Session, ...words: (string | undefined)[]) => void;

export function wholeNumber(word: string | undefined, most: number): number {
  if (!/^\d+$/.test(word ?? '') || Number(word) > most) throw new CommandError();
  return Number(word);
}

export function oneOf<const Word extends string>(word: string | undefined, ...allowed: Word[]): Word {
  const found = allowed.find((each) => each === word);
  if (found === undefined) throw new CommandError();
  return found;
}

/** What the commands typed at one module share: its names for the others, and the ways to read an argument. */
export class Session {
  readonly aliases = new Map<number, string>();
  readonly groups = new Map<string, readonly number[]>();
  /** What a `y` would do, while the parser waits for one. */
  onYes: (() => void) | undefined;

  constructor(readonly module: Module) {}

  reply(text: string): void {
    this.module.print(wrapped(text));
  }

  /** The terminal's next bytes wait for the answers, so replies keep the order of the commands. */
  ask(question: Question, ids: readonly number[], text: (answers: Answers) => string): void {
    const { module } = this;
    module.poll.ask(question, ids, (answers) => {
      if (answers.length > 0 || ids.length !== 1) module.print(text(answers));
      for (const modulePort of module.modulePorts) modulePort.wake();
    });
  }

  find(word = ''): Target | undefined {
    const { id: me, array } = this.module;
    const many = word === 'all' ? array.modules.map(({ id }) => id) : this.groups.get(word);
    if (many) return { word, ids: many, id: undefined, isMe: false };
    const named = word === 'me' ? me : [...this.aliases].find(([, alias]) => alias === word)?.[0];
    const id = /^#\d{3}$/.test(word) ? array.modules[Number(word.slice(1)) - 1]?.id : named;
    return id === undefined ? undefined : { word, ids: [id], id, isMe: id === me };
  }

  /** With a kind, several modules are thinned to those of that kind, and a single one must be of it. */
  target(word: string | undefined, kind?: Kind, { padsId = false } = {}): Target {
    const target = this.find(word);
    if (!target) throw new CommandError();
    const ids = target.ids.filter((id) => !kind || this.module.array.module(id).kind === kind);
    if (target.id === undefined || ids.length > 0) return { ...target, ids };
    const who = target.isMe
      ? 'This'
      : `Module ${padsId && target.word.startsWith('#') ? hashId(target.id) : target.id}`;
    throw new CommandError(`${who} is a ${kind === 'receiver' ? 'transmitter' : 'receiver'} module!`);
  }

  single(word: string | undefined, kind?: Kind): Module {
    const { id } = this.target(word, kind);
    if (id === undefined) throw new CommandError();
    return this.module.array.module(id);
  }

  port(word: string | undefined, owner = this.module): number {
    const port = word === 'pc' ? this.module.pcPort : Number(/^p([1-6])$/.exec(word ?? '')?.[1]);
    if (!port || port > owner.modulePorts.length) throw new CommandError();
    return port;
  }
}
