import { param, type Param, type RawValues } from './params';

/** The version that new nodes are saved with. It decides their defaults. */
export const NODE_VERSION = 2;

/** Every node has this beside its own parameters. */
export const versionParam = param.choice({
  label: 'Version',
  help: 'Decides the defaults of the fields left blank. From version 2, results do not depend on names or places on the canvas.',
  choices: { 1: '1', 2: '2' },
  default: '1',
  advanced: true,
});

/** A node that names no version has version 1. */
export function versionOf({ version }: RawValues): number {
  const given = typeof version === 'string' || typeof version === 'number' ? Number(version) : 1;
  return given >= 1 ? given : 1;
}

/** The defaults that took the place of a parameter's first one, oldest first. */
export function laterDefaults(declared: Param): [version: number, value: string | boolean][] {
  const since: Readonly<Record<number, string | boolean>> = ('since' in declared && declared.since) || {};
  return Object.entries(since).map(([version, value]) => [Number(version), value]);
}

/** The parameter with the default that a node of this version has. */
export function atVersion<P extends Param>(declared: P, version: number): P {
  const latest = laterDefaults(declared).findLast(([since]) => since <= version);
  return latest ? { ...declared, default: latest[1] } : declared;
}
