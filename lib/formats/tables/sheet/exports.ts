/** The programs whose exports are known by their headers. */

export type ExportName = 'Home Assistant' | 'InfluxDB' | 'InfluxDB 1' | 'ThingSpeak';

/** The headings of an export's columns, by role. A role that is left out is found as in any table. */
export interface ExportLayout {
  readonly time: RegExp;
  readonly value?: RegExp;
  /** Where the quantity may be named, the likeliest first. */
  readonly kinds: readonly string[];
  /** What is neither a value nor part of a mote's name. */
  readonly other: RegExp;
  /** Its further columns of text are tags, which together name the mote. */
  readonly hasTags: boolean;
}

export const EXPORTS: Readonly<Record<ExportName, ExportLayout>> = {
  'Home Assistant': {
    time: /^last_(?:changed|updated)(?:_ts)?$/,
    value: /^state$/,
    kinds: ['entity_id'],
    other: /^(?!entity_id$)/,
    hasTags: true,
  },
  InfluxDB: {
    time: /^_time$/,
    value: /^_value$/,
    kinds: ['_field', '_measurement', 'entity_id'],
    other: /^(?:|result|table|_start|_stop)$/,
    hasTags: true,
  },
  'InfluxDB 1': { time: /^time$/, kinds: ['name', 'entity_id', 'tags'], other: /^$/, hasTags: true },
  ThingSpeak: {
    time: /^created_at$/,
    kinds: [],
    other: /^(?:entry_id|latitude|longitude|elevation|status)$/,
    hasTags: false,
  },
};

export function exportWith(headings: readonly string[]): ExportName | undefined {
  const has = (...names: string[]): boolean => names.every((name) => headings.includes(name));
  if (has('entity_id', 'state') && ['last_changed', 'last_updated', 'last_updated_ts'].some((name) => has(name)))
    return 'Home Assistant';
  if (has('_time') && (has('_value') || has('result', 'table'))) return 'InfluxDB';
  if (headings.slice(0, 3).join() === 'name,tags,time') return 'InfluxDB 1';
  return has('created_at', 'entry_id') ? 'ThingSpeak' : undefined;
}
