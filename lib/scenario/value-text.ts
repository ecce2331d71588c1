import { isBlank, isRecord, type ParamReading } from './read-params';
import { formatValue, QUANTITIES, unitIn } from './units';

/** A checked value as its form shows it: a choice by its label, a number in the unit of `given`, a blank by its meaning. */
export function valueText({ param, value }: Pick<ParamReading, 'param' | 'value'>, given?: unknown): string {
  if (value === undefined || value === '') return ('blank' in param && param.blank) || 'none';
  if (param.kind === 'flag') return value ? 'yes' : 'no';
  if (typeof value === 'string') return param.kind === 'choice' ? (param.choices[value] ?? value) : value;
  if (param.kind === 'rows' && Array.isArray(value)) {
    const cells = (row: Record<string, unknown>): string[] =>
      Object.entries(param.columns).flatMap(([name, column]) =>
        isBlank(row[name]) ? [] : `${column.label} ${valueText({ param: column, value: row[name] }, row[name])}`,
      );
    const rows = value.filter(isRecord).map((row) => `(${cells(row).join(', ')})`);
    return rows.join(' ') || 'none';
  }
  if (typeof value !== 'number' || !('quantity' in param)) return JSON.stringify(value);
  const written = isBlank(given) && param.kind === 'number' ? param.default : given;
  const unit = typeof written === 'string' ? unitIn(written) : '';
  return typeof written === 'string' && unit !== ''
    ? `${written.trim().slice(0, -unit.length).trim()} ${unit.replace(/^u/, 'µ')}`
    : formatValue(value, QUANTITIES[param.quantity].unit, 12);
}
