import { resolve } from 'node:path';
import { InputError } from '../kernel/errors';
import type { Warn } from '../observe/findings';
import type { Catalogue } from './element';
import { applyOverrides, describeIdle, findElement, idleOverrides, nodeOf, type Override } from './overrides';
import type { RawValues } from './params';
import { quoted } from './read-params';
import type { Scenario } from './scenario';
import { typeOf } from './validate';

interface Catalogued {
  readonly scenario: Scenario;
  readonly catalogue: Catalogue;
}

/** Values by `NAME.PARAM`, as `--set` takes them. */
export type Overrides = Readonly<Record<string, string | number | boolean>>;

export function withSettings(scenario: Scenario, changes: RawValues): Scenario {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return {
    ...scenario,
    settings: { ...scenario.settings, params: { ...scenario.settings.params, ...Object.fromEntries(given) } },
  };
}

/** A path on the command line starts at the working directory; one in the flow starts at the flow's folder. */
export function withFullPath(override: Override, { scenario, catalogue }: Catalogued, cwd: string): Override {
  const node = nodeOf(scenario, override);
  const { params } = typeOf(catalogue, findElement(scenario, node));
  const declared = node === override.element ? params[override.param] : undefined;
  return declared?.kind === 'text' && declared.file && override.value !== ''
    ? { ...override, value: resolve(cwd, override.value) }
    : override;
}

export function withOverrides(loaded: Catalogued, overrides: Overrides, warn?: Warn): Scenario {
  const list = Object.entries(overrides).map(([key, value]): Override => {
    const dot = key.lastIndexOf('.');
    if (dot < 1) throw new InputError(`overrides: ${quoted(key)} is not of the form NAME.PARAM`);
    const override = { element: key.slice(0, dot), param: key.slice(dot + 1), value: String(value) };
    return withFullPath(override, loaded, process.cwd());
  });
  const scenario = applyOverrides(loaded.scenario, list, loaded.catalogue);
  for (const idle of idleOverrides(scenario, list, loaded.catalogue))
    warn?.(describeIdle(scenario, idle, loaded.catalogue), 'ignored-setting');
  return scenario;
}
