import type { CommandTime } from './scenario-builder';
import type { Session } from './session';
import type { Location } from '../tcl';

export interface LoggedCommand extends CommandTime {
  readonly command: string;
  readonly argument: number | undefined;
  readonly where: Location;
}

const MAX_ENTRIES = 5000;

/** What a script did to each thing during an import. It becomes the flow's timeline. */
export class CommandLog {
  private readonly entries = new Map<object, LoggedCommand[]>();
  private count = 0;

  constructor(private readonly ns: Session) {}

  note(subject: object, command: string, argument?: number): void {
    const { ns } = this;
    if (!ns.options.isImport || this.count > MAX_ENTRIES) return;
    if (++this.count > MAX_ENTRIES)
      return ns.warn(`timed commands after the first ${MAX_ENTRIES}, from ${ns.now} s on`);
    const entry = { time: ns.now, order: this.count, command, argument, where: ns.interp.location };
    if (!this.entries.get(subject)?.push(entry)) this.entries.set(subject, [entry]);
  }

  of(subject: object): readonly LoggedCommand[] {
    return this.entries.get(subject) ?? [];
  }
}
