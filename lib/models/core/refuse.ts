import { inspect } from 'node:util';
import { InputError } from '../../kernel/errors';

/** For an argument that a user's script or model gave. */
export function refuse(what: string, expected: string, given: unknown): never {
  const shown = inspect(given, { depth: 0, maxStringLength: 40, breakLength: Infinity });
  throw new InputError(`${what} must be ${expected}, not ${shown}`);
}
