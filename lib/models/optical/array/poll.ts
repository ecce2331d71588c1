import type { Timer } from '../../../kernel/kernel';
import type { Question } from './messages';
import type { Module } from './module';

const TIMEOUT = 1;

/** By module id, in the order asked; a module that did not answer is left out. */
export type Answers = readonly (readonly [id: number, text: string])[];

/** A query to some modules, which ends when all have answered or after a second. */
export class Poll {
  private serial = 0;
  private targets: readonly number[] = [];
  private readonly answers = new Map<number, string>();
  private done: ((answers: Answers) => void) | undefined;
  private readonly timer: Timer;

  constructor(private readonly module: Module) {
    this.timer = module.array.context.timer(() => this.finish());
  }

  get isOpen(): boolean {
    return this.done !== undefined;
  }

  ask(code: Question, targets: readonly number[], done: (answers: Answers) => void): void {
    if (targets.length === 0) return done([]);
    this.serial = ++this.module.array.polls;
    this.targets = targets;
    this.done = done;
    this.answers.clear();
    this.timer.start(TIMEOUT);
    this.module.send(targets, { code, poll: this.serial });
  }

  hear(serial: number, id: number, text: string): void {
    if (serial !== this.serial || !this.isOpen) return;
    this.answers.set(id, text);
    if (this.answers.size === this.targets.length) this.finish();
  }

  cancel(): void {
    this.timer.cancel();
    this.done = undefined;
  }

  private finish(): void {
    const { done, answers } = this;
    this.cancel();
    done?.(this.targets.filter((id) => answers.has(id)).map((id) => [id, answers.get(id)!]));
  }
}
