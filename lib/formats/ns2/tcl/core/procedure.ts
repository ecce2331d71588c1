import { caughtJump, leave, type Outcome } from './command';
import { TclError, wrongArgs } from './errors';
import type { Interp } from './interp';
import { itemsOf, List, Literal, str, type Value } from './values';
import { Frame } from './variables';

/** A `proc`, or a method written in the script. */
export class Procedure {
  readonly parameters: readonly { name: string; fallback: Value | undefined }[];
  readonly body: Literal;
  private readonly takesRest: boolean;

  constructor(
    private readonly interp: Interp,
    readonly name: string,
    parameters: Value,
    body: Value,
  ) {
    this.parameters = itemsOf(parameters).map((parameter) => {
      const [first, fallback, extra] = itemsOf(parameter);
      if (first === undefined) throw new TclError('argument with no name');
      if (extra !== undefined) throw new TclError(`too many fields in argument specifier "${str(parameter)}"`);
      return { name: str(first), fallback };
    });
    this.takesRest = this.parameters.at(-1)?.name === 'args';
    const { file, line } = interp.location;
    this.body = body instanceof Literal ? body : new Literal(str(body), file, line);
  }

  call(args: Value[], frame = new Frame(this.interp.globals, this.interp.frame, this.name, args)): Outcome {
    const { interp, parameters } = this;
    const named = parameters.length - Number(this.takesRest);
    if (this.takesRest) frame.obtain('args').value = new List(args.slice(named));
    else if (args.length > named) throw this.misused();
    for (let at = 0; at < named; at++) {
      const { name, fallback } = parameters[at]!;
      const value = args[at] ?? fallback;
      if (value === undefined) throw this.misused();
      frame.obtain(name).value = value;
    }
    const caller = interp.frame;
    interp.frame = frame;
    try {
      return leave(interp.run(interp.scriptOf(this.body)));
    } catch (thrown) {
      return leave(caughtJump(thrown));
    } finally {
      interp.frame = caller;
    }
  }

  private misused(): TclError {
    const words = this.parameters.map(({ name, fallback }) => (fallback === undefined ? name : `?${name}?`));
    if (this.takesRest) words[words.length - 1] = '?arg ...?';
    return wrongArgs([this.name, ...words].join(' '));
  }
}
