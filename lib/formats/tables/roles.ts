import { type Row, widthOf } from './cells';
import { columnsHeaded, type Role, stemOf } from './headings';
import { isMissing, isWhole } from './numerals';
import { quote, type Diagnostics } from './diagnostics';
import { isValue } from './row-layout';
import { labelOf, type Sheet } from './sheet';

/** The `columns` setting: a number, a heading or `none` for each role that it names. */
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

/** Hands out the columns of a sheet to roles, each column once. */
export class Roles {
  private readonly given = new Map<Role, number | undefined>();
  private readonly taken = new Set<number>();
  readonly headings: readonly string[];

  constructor(
    private readonly sheet: Sheet,
    setting: ColumnsSetting,
  ) {
    const { header, layout, separator, diagnostics } = sheet;
    this.headings = header?.cells ?? [];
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
    for (const [role, column] of setting) {
      const index = this.locate(role, column);
      if (index !== undefined && this.taken.has(index)) {
        throw diagnostics.error(`columns: ${labelOf(sheet, index)} is given two roles. Give it one.`);
      }
      this.given.set(role, this.take(index));
    }
  }

  isSet(role: Role): boolean {
    return this.given.has(role);
  }

  /** The column that the setting gives to the role or, failing that, the free one whose heading names it. */
  find(role: Role, suits: (index: number) => boolean = () => true): number | undefined {
    if (this.given.has(role)) return this.given.get(role);
    const free = this.headings.map((heading, index) => (this.taken.has(index) || !suits(index) ? '' : heading));
    return this.takeOnly(role, columnsHeaded(role, free));
  }

  /** Takes the one candidate, if there is any. Several are for the user to choose from. */
  takeOnly(role: Role, candidates: readonly number[]): number | undefined {
    const [first] = candidates;
    if (first === undefined || candidates.length === 1) return this.take(first);
    const labels = candidates.slice(0, 12).map((index) => labelOf(this.sheet, index));
    throw this.sheet.diagnostics.error(
      `the ${role} may be in ${labels.join(' or ')}. Set columns to say which, such as ${role}=${first + 1}.`,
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
    return Array.from({ length: width }, (_, index) => index).filter((index) => {
      const cells = this.sampleOf(index);
      const isIndex = index === 0 && /^(?:|unnamed: 0|index)$/i.test(this.headings[0] ?? '-') && cells.every(isWhole);
      return !this.taken.has(index) && cells.length > 0 && !isIndex;
    });
  }

  /** The column's first cells, without the missing ones. */
  sampleOf(index: number): string[] {
    return this.sheet.sample.map(({ cells }) => cells[index] ?? '').filter((cell) => !isMissing(cell));
  }

  /** Whether more than half of the column's first cells pass the test. */
  mostly(index: number, test: (cell: string) => boolean): boolean {
    const cells = this.sampleOf(index);
    return 2 * cells.filter(test).length > cells.length;
  }

  private headingsFit(): boolean {
    const { layout, separator, sample } = this.sheet;
    if (separator !== 'space') return this.headings.length > (layout.valueColumns.at(-1) ?? 0);
    const count = widthOf(this.headings);
    // Headings past the usual width may stand over remarks that only some rows have.
    const hasRemarks = ({ cells }: Row): boolean => cells.length === count && !cells.slice(layout.width).some(isValue);
    return count === layout.width || (count > layout.width && sample.some(hasRemarks));
  }

  private locate(role: Role, column: string): number | undefined {
    const { sample, diagnostics } = this.sheet;
    const width = Math.max(this.headings.length, ...sample.map(({ cells }) => cells.length));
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
