import type { ElementDeclaration } from '../../lib/scenario/element';
import type { Param } from '../../lib/scenario/params';
import { isBlank, type ParamReading } from '../../lib/scenario/read-params';
import { formatValue, QUANTITIES, unitIn } from '../../lib/scenario/units';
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

/** Whether the form keeps a parameter in a fold, given all of its node's values. */
export function isFolded({ param }: ParamReading, readings: readonly ParamReading[]): boolean {
  const holds = ([name, values]: [string, readonly string[]]): boolean =>
    readings.some((each) => each.name === name && values.includes(String(each.value)));
  return param.advanced === true || (param.advancedWhen ?? []).some((each) => Object.entries(each).every(holds));
}

/**
 * What the form shows in a number's field so that its unit is in sight: the unit that a bare number is read in, or what
 * a share, a current or a charge comes to. Empty where the text or the default already says all.
 */
export function unitBeside({ param, value, problem }: ParamReading, typed: string): string {
  if (!('quantity' in param)) return '';
  const kind: { unit: string; perVolt?: object } = QUANTITIES[param.quantity];
  const text = isBlank(typed) ? placeholderOf(param) : typed;
  if (isBlank(typed) && kind.unit !== '' && text.split(/[\s;,]+/).includes(kind.unit)) return '';
  const written = /^\s*0x/i.test(text) ? '' : unitIn(text).replace(/[µμ]/, 'u');
  const isKnown = typeof value === 'number' && problem === undefined;
  if (written !== '') return isKnown && written in (kind.perVolt ?? {}) ? `= ${formatValue(value, kind.unit)}` : '';
  if (param.unit) return value === 1 ? param.unit.replace(/(?<=[a-z])s$/, '') : param.unit;
  if (param.quantity !== 'ratio') return kind.unit;
  return isKnown ? `= ${formatValue(100 * value, '%')}` : '%, or a share of 1';
}

/** Of a column of a list, with the unit that a bare number in it is read in. */
export function headingOf(param: Param): string {
  const unit = 'quantity' in param ? (param.unit ?? QUANTITIES[param.quantity].unit) : '';
  return unit === '' ? param.label : `${param.label} (${unit})`;
}
