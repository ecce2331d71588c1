import { quote } from '../cells/diagnostics';
import { columnsHeaded, stemOf } from '../cells/headings';
import { isNumeral } from '../cells/numerals';
import { type ColumnsSetting, Roles } from '../sheet/roles';
import type { Sheet } from '../sheet/sheet';

export interface PositionColumns {
  readonly id: number | undefined;
  readonly x: number;
  readonly y: number;
  readonly z: number | undefined;
  /** x is a longitude and y a latitude. */
  readonly inDegrees: boolean;
  /** Three unnamed columns: `id` may turn out to be x, which only the whole file can tell. */
  readonly idInDoubt: boolean;
}

export function findPositionColumns(sheet: Sheet, setting: ColumnsSetting): PositionColumns {
  const roles = new Roles(sheet, setting);
  const unnamed = roles.free();
  const degreesSet = roles.isSet('lon') || roles.isSet('lat');
  const metres = degreesSet ? [] : [roles.find('x'), roles.find('y')];
  const inMetres = metres.some((index) => index !== undefined);
  const [x, y] = inMetres ? metres : [roles.find('lon'), roles.find('lat')];
  const refuse = (fault: string): Error => {
    const row = sheet.header ?? sheet.firstRows[0];
    const fix = 'Set columns, such as id=1,x=2,y=3, or separator if the cells were split wrongly.';
    return sheet.diagnostics.error(`${fault} in ${quote(row?.text ?? '')}. ${fix}`, row?.number);
  };

  if (x !== undefined && y !== undefined) {
    const headed = (role: 'lon' | 'lat', index: number): boolean => columnsHeaded(role, roles.headings).includes(index);
    if (inMetres && headed('lat', x) && headed('lon', y)) throw refuse('x must be the longitude and y the latitude');
    const z = roles.find('z', (index) => roles.profile(index).filled > 0);
    const inDegrees = !inMetres || (headed('lon', x) && headed('lat', y));
    return { id: findId(roles, setting), x, y, z, inDegrees, idInDoubt: false };
  }

  const isReadings = (['time', 'value'] as const).some((role) => columnsHeaded(role, roles.headings).length > 0);
  const [first, second, third, fourth, fifth] = unnamed;
  const noIds = roles.isSet('node') && roles.find('node') === undefined;
  const partlyKnown =
    x !== undefined || y !== undefined || setting.size > (noIds ? 1 : 0) || (noIds && fourth !== undefined);
  if (partlyKnown || isReadings || first === undefined || second === undefined || fifth !== undefined) {
    throw refuse('cannot tell which columns hold x and y');
  }
  if (sheet.header) {
    sheet.diagnostics.doubt(
      `no heading in ${quote(sheet.header.text)} says x or y, so the columns were taken in order; set columns, such as id=1,x=2,y=3, and lengthUnit if they are not in metres`,
    );
  }
  if ((fourth ?? third ?? second) - first >= unnamed.length) {
    sheet.diagnostics.doubt('an empty column between the others was passed over; set columns, such as id=1,x=3,y=4');
  }
  if (third === undefined || noIds)
    return { id: undefined, x: first, y: second, z: third, inDegrees: false, idInDoubt: false };
  const idInDoubt = fourth === undefined && columnsHeaded('node', roles.headings)[0] !== first;
  return { id: first, x: second, y: third, z: fourth, inDegrees: false, idInDoubt };
}

/** Under a heading that says nothing known, a first column of distinct words still names the motes. */
function findId(roles: Roles, setting: ColumnsSetting): number | undefined {
  // Beside an address or a label, the name is what people call the mote.
  const name = roles.headed('node').find((index) => stemOf(roles.heading(index)) === 'name');
  const id = roles.find('node', (index) => name === undefined || index === name);
  if (id !== undefined || setting.has('node') || roles.free()[0] !== 0) return id;
  const cells = roles.sampleOf(0);
  return !cells.some(isNumeral) && new Set(cells).size === cells.length ? 0 : undefined;
}
