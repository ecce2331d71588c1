import type { ElementDeclaration } from '../../lib/scenario/element';
import type { Param } from '../../lib/scenario/params';
import { simParam } from '../../lib/scenario/settings';
import { laterDefaults, versionParam } from '../../lib/scenario/versions';

/** One property of a saved node, and one row of its form. */
export interface Field {
  readonly name: string;
  /** As the first variant that has it declares it. */
  readonly param: Param;
  /** Its default differs between variants or versions, so it is saved blank until the user sets it. */
  readonly varies: boolean;
}

const defaultOf = (param: Param): unknown => ('default' in param ? param.default : undefined);

export function fieldsOf({ params, variants, isConfig }: ElementDeclaration): Field[] {
  const ofVariants = (variants?.list ?? []).flatMap((variant) => Object.entries(variant.params));
  const own = Object.entries({ ...params, ...(!isConfig && { sim: simParam }), version: versionParam });
  const all = own.flatMap((entry) => (entry[0] === variants?.selector ? [entry, ...ofVariants] : [entry]));
  return [...new Set(all.map(([name]) => name))].map((name) => {
    const declared = all.filter(([each]) => each === name).map(([, param]) => param);
    const param = declared[0]!;
    const varies = declared.some((each) => defaultOf(each) !== defaultOf(param) || laterDefaults(each).length > 0);
    return { name, param, varies };
  });
}

export function inputId({ isConfig }: ElementDeclaration, name: string): string {
  return `node-${isConfig ? 'config-' : ''}input-${name}`;
}

/** What an empty field stands for. */
export function placeholderOf(param: Param): string {
  return ('default' in param && String(param.default)) || ('blank' in param && param.blank) || '';
}
