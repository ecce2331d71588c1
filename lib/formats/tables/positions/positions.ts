import { counted } from '../../../observe/counted';
import { listed } from '../../../scenario/table-text';
import type { MapPlane, PositionOptions, PositionRow, PositionsTable } from '../../../scenario/tables';
import type { Column } from '../cells/column';
import { Diagnostics, quote, shortened } from '../cells/diagnostics';
import { namesUnit, type Role, unitOf } from '../cells/headings';
import { checkMoteCount, distinctCells } from '../cells/limits';
import { isMissing, isNumeral, isWhole } from '../cells/numerals';
import { eachRow, rowsWhere } from '../cells/slices';
import { readTableFile } from '../files/table-file';
import { readNames } from '../sheet/names';
import { readNumbers } from '../sheet/numbers';
import { type ColumnsSetting, parseColumns } from '../sheet/roles';
import { columnsOf, type ColumnUses, noRowsError, readSheet, type Sheet, SHOWN_ROWS, summaryOf } from '../sheet/sheet';
import {
  findDegrees,
  isInDegrees,
  isLengthUnit,
  lengthUnitIn,
  lengthUnitOf,
  metresPer,
  withSigns,
} from './coordinates';
import { findPositionColumns, type PositionColumns } from './position-columns';
import { type Axis, project } from './projection';

const ROLES: Readonly<Record<string, Role>> = {
  id: 'node',
  node: 'node',
  x: 'x',
  y: 'y',
  z: 'z',
  lat: 'lat',
  lon: 'lon',
};

/** Reads where motes stand. `name` is how messages call the file. */
export async function readPositions(
  bytes: Uint8Array,
  name: string,
  options: PositionOptions,
): Promise<PositionsTable> {
  const setting = parseColumns(options.columns, ROLES, 'id=1,x=2,y=3', new Diagnostics(name));
  return readTableFile({ bytes, name, options, subject: 'positions', takesMaps: true }, async (source) => {
    const sheet = await readSheet(source, options, [...setting.values()]);
    return new PositionsReader(sheet, setting, options.lengthUnit).read();
  });
}

class PositionsReader {
  private readonly uses: ColumnUses = new Map();
  private readonly unknownUnits = new Set<string>();

  constructor(
    private readonly sheet: Sheet,
    private readonly setting: ColumnsSetting,
    private readonly lengthUnit: number | undefined,
  ) {}

  async read(): Promise<PositionsTable> {
    const { sheet } = this;
    const found = findPositionColumns(sheet, this.setting);
    const column = columnsOf(sheet, await completeRows(sheet, [found.id ?? [], found.x, found.y].flat()));
    const columns =
      found.idInDoubt && found.id !== undefined && !(await holdsIds(await column(found.id), sheet.diagnostics))
        ? { ...found, id: undefined, x: found.id, y: found.x, z: found.y }
        : found;
    const { id, x, y, z } = columns;
    const axisOf = async (own: Column): Promise<Axis> => ({ column: own, values: await readNumbers(own, sheet) });

    const unit = columns.inDegrees ? '' : await this.unitInRows(column);
    const coordinate = async (index: number): Promise<Axis> => {
      const own = await column(index);
      return axisOf(columns.inDegrees ? await withSigns(own) : { ...own, unit: unitOf(own) ? own.unit : unit });
    };
    const { east, north, plane } = await this.onPlane(await coordinate(x), await coordinate(y), columns);
    const heights =
      z === undefined ? undefined : await axisOf(await withGroundLevel(await column(z), sheet.diagnostics));
    const up = heights && this.inMetres(heights, z!, 'z', lengthUnitOf(heights.column) || unit);
    const ids = id === undefined ? [] : await readIds(await column(id), sheet);
    if (id !== undefined) this.uses.set(id, { role: 'id', unit: '' });
    for (const unknown of this.unknownUnits) {
      sheet.diagnostics.doubt(
        `${quote(unknown)} is not a known unit of length, so it was read as metres; set lengthUnit to the length of one, such as 5 cm`,
      );
    }

    const rows: PositionRow[] = [];
    await eachRow(east.length, (row) => rows.push({ id: ids[row], x: east[row]!, y: north[row]!, z: up?.[row] ?? 0 }));
    const motes = ids.map((name) => ({ name, address: null }));
    return {
      rows,
      plane,
      summary: summaryOf(sheet, this.uses, {
        rowsRead: rows.length,
        span: null,
        motes,
        firstRows: firstPositions(rows),
      }),
    };
  }

  /** The unit of length that a column headed `unit` gives. That column may also be of what the motes measure. */
  private async unitInRows(column: (index: number) => Promise<Column>): Promise<string> {
    const { headings, diagnostics } = this.sheet;
    const index = headings.findIndex(namesUnit);
    if (index < 0 || this.lengthUnit !== undefined) return '';
    const own = await column(index);
    const units = [...(await distinctCells(own, diagnostics))].filter((cell) => !isMissing(cell));
    if (!units.every(isLengthUnit)) return '';
    if (new Set(units.map(metresPer)).size > 1)
      throw diagnostics.error(`${own.label} mixes ${listed(units, quote)}. Give all positions in one unit.`);
    return units[0] ?? '';
  }

  private async onPlane(
    x: Axis,
    y: Axis,
    columns: PositionColumns,
  ): Promise<{ east: Float64Array; north: Float64Array; plane: MapPlane | undefined }> {
    const { diagnostics } = this.sheet;
    const [xUnit, yUnit] = [lengthUnitOf(x.column), lengthUnitOf(y.column)];
    const isStated = this.setting.has('x') || this.lengthUnit !== undefined || xUnit !== '' || yUnit !== '';
    const settingOf = (role: string, index: number | undefined): string =>
      index === undefined ? '' : `${role}=${index + 1},`;
    const others = settingOf('id', columns.id) + settingOf('z', columns.z);
    let degrees: [Axis, Axis] | undefined;
    if (columns.inDegrees || (isInDegrees(x.column) && this.lengthUnit === undefined))
      degrees = /\blat/i.test(xUnit) ? [y, x] : [x, y];
    else if (!isStated) degrees = await findDegrees([x, y], [columns.x + 1, columns.y + 1], others, diagnostics);
    if (!degrees) {
      const remarked = this.lengthUnit === undefined && xUnit + yUnit === '' && lengthUnitIn(this.sheet.remarks);
      if (remarked) {
        diagnostics.doubt(
          `positions were read as metres, but the text above them says ${quote(remarked)}; ` +
            `set lengthUnit to 1 m to confirm that, or to the length of one, such as ${metresPer(remarked) ?? 0.05} m`,
        );
      }
      // A unit that is written once holds for both.
      const east = this.inMetres(x, columns.x, 'x', xUnit || yUnit);
      return { east, north: this.inMetres(y, columns.y, 'y', yUnit || xUnit), plane: undefined };
    }
    const [lon, lat] = degrees;
    this.uses.set(lon === x ? columns.x : columns.y, { role: 'lon', unit: 'degrees' });
    this.uses.set(lat === x ? columns.x : columns.y, { role: 'lat', unit: 'degrees' });
    return project(lon, lat, diagnostics);
  }

  private inMetres({ values }: Axis, index: number, role: string, unit: string): Float64Array {
    // Heights beside a plan in pixels keep a unit of their own.
    const own = role === 'z' && unit !== '' ? metresPer(unit) : undefined;
    const scale = own ?? this.lengthUnit ?? metresPer(unit);
    if (scale === undefined) this.unknownUnits.add(unit);
    const isOwnUnit = scale === metresPer(unit) && unit !== '';
    this.uses.set(index, {
      role,
      unit: isOwnUnit ? shortened(unit) : `${scale === undefined || scale === 1 ? '' : `${scale} `}m`,
    });
    if (scale === undefined || scale === 1) return values;
    const metres = values.map((value) => Number((value * scale).toPrecision(15)));
    if (!metres.every(Number.isFinite))
      throw this.sheet.diagnostics.error(`a coordinate in column ${index + 1} is too large. Correct it.`);
    return metres;
  }
}

async function completeRows(sheet: Sheet, needed: readonly number[]): Promise<Uint32Array> {
  const rows = await rowsWhere(sheet.lines.length, (row) => {
    const isComplete = !needed.some((index) => isMissing(sheet.columns[index]!.cells.at(row)));
    if (!isComplete) sheet.diagnostics.skip('with a missing value', sheet.lines[row]!);
    return isComplete;
  });
  if (rows.length === 0) throw noRowsError(sheet, needed);
  checkMoteCount(rows.length, 'the table', sheet.diagnostics);
  return rows;
}

/** The first of three unnamed columns holds ids if it is text, or whole numbers that all differ. */
async function holdsIds({ cells }: Column, diagnostics: Diagnostics): Promise<boolean> {
  const distinct = new Set<string>();
  let [text, whole, counting] = [0, 0, 0];
  await cells.each((cell, row) => {
    distinct.add(cell);
    if (isWhole(cell)) whole++;
    else if (!isNumeral(cell)) text++;
    if (Number(cell) === row + 1) counting++;
  });
  // numpy writes 1, 2, 3 as 1.000000e+00 and so on.
  if (2 * text > cells.length || (counting === cells.length && counting > 2)) return true;
  if (whole + text < cells.length) return false;
  if (distinct.size < cells.length && distinct.size > 0.6 * cells.length) {
    diagnostics.doubt(
      'the first column repeats a number, so it was read as x, not as ids; set columns to x=1,y=2,z=3 to confirm that, or to id=1,x=2,y=3',
    );
  }
  return distinct.size === cells.length;
}

/** A mote with no height is still a mote. */
async function withGroundLevel(column: Column, diagnostics: Diagnostics): Promise<Column> {
  let missing = 0;
  const cells = await column.cells.map((cell) => {
    if (!isMissing(cell)) return cell;
    missing++;
    return '0';
  });
  if (missing > 0) diagnostics.note(`z was taken as 0 in ${counted(missing, 'row that has', 'rows that have')} none`);
  return { ...column, cells };
}

async function readIds(column: Column, sheet: Sheet): Promise<readonly string[]> {
  const { names, ofRow } = await readNames(column, sheet, (name) => name);
  const repeat = ofRow.findIndex((mote, row) => mote !== row);
  if (repeat < 0) return names;
  const first = ofRow[repeat]!;
  throw sheet.diagnostics.error(
    `the id ${quote(names[first]!)} is already at ${sheet.diagnostics.at(column.lines[first])}. ` +
      `Give each mote its own or, if ${column.label} does not hold ids, set columns (id=none for no ids).`,
    column.lines[repeat],
  );
}

function firstPositions(rows: readonly PositionRow[]): PositionsTable['summary']['firstRows'] {
  return {
    headings: [...(rows[0]?.id === undefined ? [] : ['id']), 'x (m)', 'y (m)', 'z (m)'],
    rows: rows
      .slice(0, SHOWN_ROWS)
      .map(({ id, x, y, z }) => [
        ...(id === undefined ? [] : [shortened(id)]),
        ...[x, y, z].map((metres) => Number(metres.toFixed(3))),
      ]),
  };
}
