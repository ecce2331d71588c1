import { InputError } from '../kernel/errors';
import { quoted } from './read-params';

/** A value runs up to the next name, so it may hold spaces and commas: `mote=1,4 duration=10 s`. */
export function readArguments(text: string): Record<string, string> {
  const [before = '', ...pieces] = text.split(/(?:^|[\s,;])([a-zA-Z]\w{0,40}) ?=/);
  if (before.trim() !== '') throw new InputError(`${quoted(text)} is not a list of pairs such as mote=3 duration=10 s`);
  const pairs = pieces.flatMap((name, index) =>
    index % 2 === 0 ? [[name, pieces[index + 1]!.trim().replace(/[,;]$/, '')] as const] : [],
  );
  return Object.fromEntries(pairs);
}

export const writeArguments = (pairs: readonly (readonly [name: string, value: string])[]): string =>
  pairs.flatMap(([name, value]) => (value.trim() === '' ? [] : `${name}=${value.trim()}`)).join(' ');

/** A misspelt "mote" would otherwise command every mote. */
export function refuseStrayArguments(command: string, names: readonly string[], given: object): void {
  const known = [...names, 'payload'];
  const stray = Object.keys(given).find((name) => !known.includes(name));
  if (stray !== undefined)
    throw new InputError(`${command} has no argument ${quoted(stray)}; it takes ${known.join(', ')}`);
}
