import type { Moment } from './scenario-builder';
import type { Session } from './session';
import type { Location } from '../tcl';

export interface Deed extends Moment {
  readonly command: string;
  readonly argument: number | undefined;
  readonly where: Location;
}

const MAX_DEEDS = 5000;

/** What a script did to each thing during a rehearsal. It becomes the flow's timeline. */
export class Journal {
  private readonly deeds = new Map<object, Deed[]>();
  private turns = 0;

  constructor(private readonly ns: Session) {}

  note(subject: object, command: string, argument?: number): void {
    const { ns } = this;
    if (!ns.options.isRehearsal || this.turns > MAX_DEEDS) return;
    if (++this.turns > MAX_DEEDS) return ns.warn(`timed commands after the first ${MAX_DEEDS}, from ${ns.now} s on`);
    const deed = { time: ns.now, turn: this.turns, command, argument, where: ns.interp.location };
    if (!this.deeds.get(subject)?.push(deed)) this.deeds.set(subject, [deed]);
  }

  of(subject: object): readonly Deed[] {
    return this.deeds.get(subject) ?? [];
  }
}
