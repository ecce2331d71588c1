import { type Row, widthOf } from '../cells/cells';
import { quote, type Diagnostics } from '../cells/diagnostics';
import { columnsHeaded, type Role, stemOf } from '../cells/headings';
import { isWhole } from '../cells/numerals';
import type { Profile } from './profile';
import { isValue } from './row-layout';
import { labelOf, type Sheet } from './sheet';

/** The `columns` setting: numbers, headings or `none` for each role that it names. */
export type ColumnsSetting = ReadonlyMap<Role, string>;

/** `names` maps the words that the setting may use to roles. */
export function parseColumns(
  setting: string,
  names: Readonly<Record<string, Role>>,
  example: string,
  diagnostics: Diagnostics,
): ColumnsSetting {
  const chosen = new Map<Role, string>();
  if (/^\s*(?:auto)?\s*$/i.test(setting)) return chosen;
  // A heading may hold a comma or a space, so an entry ends only where the next begins.
  for (const entry of setting
    .replace(/[,;\s]+$/, '')
    .trim()
    .split(/[,;\s]+(?=[a-z]+\s*=)/i)) {
    const [, name = '', column = ''] = /^([a-z]+)\s*=\s*(.+)$/i.exec(entry) ?? [];
    const role = Object.hasOwn(names, name.toLowerCase()) ? names[name.toLowerCase()] : undefined;
    if (!role || chosen.has(role)) {
      const roles = Object.keys(names).join(', ');
      throw diagnostics.error(
        `columns: cannot use ${quote(entry)}. Write it like ${example}, with each of ${roles} at most once.`,
      );
    }
    chosen.set(role, column.replace(/^(["'])(.*)\1$/, '$2'));
  }
  return chosen;
}

export const listOf = (index: number | undefined): number[] => (index === undefined ? [] : [index]);

const SHARED_ROLES: ReadonlySet<Role> = new Set(['value', 'node', 'date', 'time']);

/** Hands out the columns of a sheet to roles, each column once. */
export class Roles {
  private readonly given = new Map<Role, number[]>();
  private readonly taken = new Set<number>();
  readonly headings: readonly string[];

  constructor(
    private readonly sheet: Sheet,
    setting: ColumnsSetting,
  ) {
    const { header, layout, separator, diagnostics } = sheet;
    this.headings = sheet.headings;
    if (header && !this.headingsFit()) {
      if (setting.size === 0 || ![...setting.values()].every(isWhole)) {
        throw diagnostics.error(
          `the header has ${widthOf(header.cells)} cells, but ${quote(layout.typical[0]?.text ?? '')} has ${layout.width}. ` +
            `Put quotes around any value or heading that holds a ${separator}, or set columns by number.`,
          header.number,
        );
      }
      this.headings = [];
    }
    for (const [role, columns] of setting) {
      const indices = this.locateAll(role, columns);
      this.given.set(role, indices);
      // A name such as sensor.hall_temperature tells both the mote and the quantity.
      if (role === 'kind') continue;
      for (const index of indices) {
        if (this.taken.has(index))
          throw diagnostics.error(`columns: ${labelOf(sheet, index)} is given two roles. Give it one.`);
        this.take(index);
      }
    }
    this.take(this.given.get('kind')?.[0]);
  }

  isSet(role: Role): boolean {
    return this.given.has(role);
  }

  /** The columns that the setting gives to the role, if it names the role. */
  set(role: Role): number[] | undefined {
    return this.given.get(role);
  }

  /** The column that the setting gives to the role or, failing that, the free one whose heading names it. */
  find(role: Role, suits: (index: number) => boolean = () => true): number | undefined {
    if (this.given.has(role)) return this.given.get(role)![0];
    return this.takeOnly(role, this.headed(role, suits));
  }

  /** The columns with no role yet whose headings name this one best. */
  headed(role: Role, suits: (index: number) => boolean = () => true): number[] {
    const free = this.headings.map((heading, index) => (this.taken.has(index) || !suits(index) ? '' : heading));
    return columnsHeaded(role, free);
  }

  heading(index: number): string {
    return this.headings[index] ?? '';
  }

  /** Takes the one candidate, if there is any. Several are for the user to choose from. */
  takeOnly(role: Role, candidates: readonly number[], advice = ''): number | undefined {
    const [first] = candidates;
    if (first === undefined || candidates.length === 1) return this.take(first);
    const labels = candidates.slice(0, 12).map((index) => labelOf(this.sheet, index));
    throw this.sheet.diagnostics.error(
      `the ${role} may be in ${labels.join(' or ')}. Set columns to say which, such as ${role}=${first + 1}${advice}.`,
      this.sheet.header?.number,
    );
  }

  take(index: number | undefined): number | undefined {
    if (index !== undefined) this.taken.add(index);
    return index;
  }

  /** The columns with no role yet, leaving out empty ones and the row index that pandas and R write. */
  free(): number[] {
    const width = Math.max(this.sheet.layout.width, widthOf(this.headings));
    const hasIndex = /^(?:|unnamed: 0|index)$/i.test(this.headings[0] ?? '-') && this.sampleOf(0).every(isWhole);
    return Array.from({ length: width }, (_, index) => index).filter(
      (index) => !this.taken.has(index) && this.profile(index).filled > 0 && !(hasIndex && index === 0),
    );
  }

  profile(index: number): Profile {
    return this.sheet.columns[index]!.profile;
  }

  sampleOf(index: number): string[] {
    return this.profile(index).sample;
  }

  /** Whether more than half of the column's cells pass the test. */
  mostly(index: number, test: (cell: string) => boolean): boolean {
    const cells = this.sampleOf(index);
    return 2 * cells.filter(test).length > cells.length;
  }

  private headingsFit(): boolean {
    const { layout, separator, firstRows, header } = this.sheet;
    const headings = header?.cells ?? [];
    if (separator !== 'space') return headings.length > (layout.valueColumns.at(-1) ?? 0);
    const count = widthOf(headings);
    // Headings past the usual width may stand over remarks that only some rows have.
    const hasRemarks = ({ cells }: Row): boolean => cells.length === count && !cells.slice(layout.width).some(isValue);
    return count === layout.width || (count > layout.width && firstRows.some(hasRemarks));
  }

  /** Some roles take several columns: `value=2-4`, `date=year+month+day`. A heading may itself hold such signs. */
  private locateAll(role: Role, columns: string): number[] {
    const isHeading = this.headings.some((heading) => heading.toLowerCase() === columns.toLowerCase());
    const parts = isHeading || !SHARED_ROLES.has(role) ? [columns] : columns.split(/\s*[+,]\s*(?![^([]*[)\]])/);
    return parts.flatMap((part) => {
      const ends = !isHeading && SHARED_ROLES.has(role) && /^\d+-\d+$/.test(part) ? part.split('-') : [part];
      const [first, last = first] = ends.map((end) => this.locate(role, end));
      if (first === undefined || last === undefined) return [];
      return Array.from({ length: Math.abs(last - first) + 1 }, (_, step) => Math.min(first, last) + step);
    });
  }

  private locate(role: Role, column: string): number | undefined {
    const { diagnostics } = this.sheet;
    const width = this.sheet.columns.length;
    const refuse = (fault: string): Error => diagnostics.error(`columns: ${role}=${column} ${fault}`);
    if (isWhole(column)) {
      if (Number(column) >= 1 && Number(column) <= width) return Number(column) - 1;
      throw refuse(`is outside the table, whose columns are 1 to ${width}. If it has more, set separator.`);
    }
    for (const spell of [String, (text: string) => text.toLowerCase(), stemOf]) {
      const matches = this.headings.flatMap((text, index) => (text && spell(text) === spell(column) ? [index] : []));
      if (matches.length > 1) throw refuse('fits more than one heading. Give the column by number.');
      if (matches.length === 1) return matches[0];
    }
    if (column.toLowerCase() === 'none') return undefined;
    if (this.headings.length === 0)
      throw refuse('names a heading, but the file has no header. Give the column by number.');
    throw refuse(`is not among the headings: ${this.headings.slice(0, 30).map(quote).join(', ')}.`);
  }
}
