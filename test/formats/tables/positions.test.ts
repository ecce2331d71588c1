import assert from 'node:assert/strict';
import { positions, refused, type Settings } from './read';

const MOTES = [
  { id: '1', x: 1.5, y: -2, z: 0 },
  { id: '2', x: 1200.25, y: 4, z: 0 },
];

describe('readPositions', () => {
  const spellings: Record<string, string> = {
    commas: 'id,x,y\n1,1.5,-2\n2,1200.25,4\n',
    'no header': '1 1.5 -2\n2 1200.25 4',
    'semicolons and decimal commas': 'id;x;y\r\n1;1,5;-2\r\n2;1.200,25;4\r\n',
    'spaces and decimal commas': '1 1,5 -2\n2 1200,25 4\n',
    'tabs, CR and trailing separators': 'id\tx\ty\t\r1\t1.5\t-2\t\r2\t1200.25\t4\t\r',
    'a Markdown table': '| id | x | y |\n|---|---|---|\n| 1 | 1.5 | -2 |\n| 2 | 1200.25 | 4 |\n',
    'aligned columns under headings of several words':
      'Mote ID   X (m)   Y (m)\n   1       1.5     -2\n   2   1200.25      4\n',
    'uneven tabs that only align': '1\t1.5\t\t-2\n2\t1200.25\t4\n',
    'tabs mixed with spaces': '1\t1.5 -2\n2\t1200.25 4\n',
    'remarks on some rows': 'id x y role\n1 1.5 -2 sink\n2 1200.25 4\n',
    'long headings': 'moteid x_location y_location\n1 1.5 -2\n2 1200.25 4\n',
    'quotes, padding and a line break in a note':
      'id, x, y, note\n"1", "1.5", -2, "by the\n""door"""\n2, "1,200.25", 4, 5" pipe\n',
    'quoted decimal commas': 'id,x,y\n1,"1,5",-2\n2,"1200,25",4\n',
    'a sep line': 'sep=;\nid;x;y\n1;1,5;-2\n2;1200,25;4\n',
    'titles, units and empty rows': 'Site plan 2024;;\nMotes;2;\n;;\nid;x;y\n;m;m\n1;1,5;-2\n\n2;1200,25;4\n',
    'a title and no header': 'Survey of the north field\n1 1.5 -2\n2 1200.25 4\n',
    'a header in a comment': '# survey\n# y x id\n-2 1.5 1\n4 1200.25 2 # moved\n',
    '# over the ids': '#,x,y\n1,1.5,-2\n2,1200.25,4\n',
    'a repeated header': 'id,x,y\n1,1.5,-2\nid,x,y\n2,1200.25,4\n',
    "pandas' index": ',id,x,y\n0,1,1.5,-2\n1,2,1200.25,4\n',
    "R's row numbers": '"id" "x" "y"\n"1" 1 1.5 -2\n"2" 2 1200.25 4\n',
    'a leading empty column': ',1,1.5,-2\n,2,1200.25,4\n',
    'reordered and extra columns': 'Y,room,Node,X\n-2,Lab 1234 A,1,1.5\n4,Lab 5678 B,2,1200.25\n',
    'typeset numbers': 'id;x;y\n1;\u00a01,5;\u22122\n2;1\u202f200,25;+4\n',
    exponents: '1 15e-1 -2E0\n2 1.20025e+03 4\n',
    'other units of length': 'id,x_cm,y [mm]\n1,150,-2000\n2,120025,4000\n',
  };
  for (const [name, file] of Object.entries(spellings)) {
    it(`reads ${name}`, async () => assert.deepEqual(await positions(file), { rows: MOTES, warnings: [] }));
  }

  it('gives unnamed columns their roles by count and content', async () => {
    const first = async (file: string): Promise<unknown> => (await positions(file)).rows[0];
    assert.deepEqual(await first('1,5\n2,6'), { id: undefined, x: 1, y: 5, z: 0 });
    assert.deepEqual(await first('a,5,7\nb,6,8'), { id: 'a', x: 5, y: 7, z: 0 });
    assert.deepEqual(await first('Room 101\t5\t7\nRoom 102\t6\t8'), { id: 'Room 101', x: 5, y: 7, z: 0 });
    assert.deepEqual(await first('1,5,7\n1,6,8'), { id: undefined, x: 1, y: 5, z: 7 });
    assert.deepEqual(await first('1.5,5,7\n2,6,8'), { id: undefined, x: 1.5, y: 5, z: 7 });
    assert.deepEqual(await first('9,1,5,7\n8,1,6,8'), { id: '9', x: 1, y: 5, z: 7 });
  });

  it('takes columns by heading or by number', async () => {
    const file = 'b,tag,a\n-2,1,1.5\n4,2,1200.25';
    assert.deepEqual((await positions(file, { columns: 'id=Tag, x=a, y=1' })).rows, MOTES);
  });

  it('reads three unnamed columns as x, y and z when told there are no ids', async () => {
    assert.deepEqual((await positions('1 5 7', { columns: 'id=none' })).rows, [{ id: undefined, x: 1, y: 5, z: 7 }]);
  });

  it('counts the rows that it skips', async () => {
    assert.deepEqual(await positions('id,x,y\n7,,3\n1,1.5,-2\n8,NaN,1\n2,1200.25,4\nTotal,1201.75,2\nEnd of list'), {
      rows: MOTES,
      warnings: [
        'unused-data: skipped 2 rows with a missing value, the first at line 2 (motes.csv)',
        'skipped 1 row of totals, at line 6 (motes.csv)',
        'skipped 1 row below the table, at line 7 (motes.csv)',
      ],
    });
  });

  it('projects degrees to metres', async () => {
    // On WGS 84 at 45°, a degree of latitude is 111,132 m and one of longitude 78,847 m.
    const { rows, warnings } = await positions('name,lat,lon\na,44.995,179.995\nb,45.005,-179.995');
    assert.deepEqual(
      rows.map(({ x, y }) => [x.toFixed(1), y.toFixed(1)]),
      [
        ['0.0', '0.0'],
        ['788.5', '1111.3'],
      ],
    );
    assert.deepEqual(warnings, []);
  });

  it('reads 1,250 as the decimal setting says', async () => {
    assert.equal((await positions('x;y\n1,250;3', { decimal: 'comma' })).rows[0]?.x, 1.25);
    assert.equal((await positions('x;y\n1,250;3', { decimal: 'point' })).rows[0]?.x, 1250);
  });

  const faults: [name: string, file: string, message: RegExp, settings?: Settings][] = [
    ['an empty file', ' \n', /^motes.csv: the file is empty/],
    ['a header alone', 'id,x,y\n', /no rows of numbers/],
    ['a damaged workbook', 'PK\x03\x04rest', /damaged/],
    ['a repeated id', 'id,x,y\na,1,2\n\na,3,4', /line 4: the id "a" is already at line 2/],
    ['a typing error', 'id,x,y\n1,1,2\n2,3o,4\n3,5,6', /line 3: "3o" in column 2 \("x"\) is not a number/],
    ['a typing error in the first row', '1,3o,4\n2,1,2\n3,5,6', /line 1: "3o"/],
    ['a typing error in the last row', 'x,y\n1,2\n3,4\n3o,4', /line 4: "3o"/],
    ['a comma that may group thousands', 'x;y\n1,250;3', /line 2: "1,250" .* 1.250 or 1250. Set decimal/],
    ['mixed decimal marks', 'x;y\n1,5;3\n2.5;4', /line 3: "2.5" .* decimal comma/],
    ['unquoted decimal commas between commas', 'x,y\n1,5,2,5\n3,5,4,5', /header has 2 cells/],
    ['one row with a cell too many', 'x,y\n1,2\n3,5,4\n5,6', /line 3: "3,5,4" has 3 cells/],
    ['a quote left open', 'id,x,y\n"a,1,2\nb,3,4', /line 2: .* never closed/],
    ['five unnamed columns', '1 2 3 4 5', /Set columns, such as id=1,x=2,y=3/],
    ['a heading that is not there', 'x,y\n1,2', /x=east is not among the headings: "x", "y"/, { columns: 'x=east' }],
    ['a column that is not there', 'x,y\n1,2', /columns are 1 to 2/, { columns: 'z=3' }],
    ['an unknown role', 'x,y\n1,2', /cannot use "w=1"/, { columns: 'w=1' }],
    ['an unknown encoding', 'x,y\n1,2', /^motes.csv: encoding "utf-9"/, { encoding: 'utf-9' }],
  ];
  for (const [name, file, message, settings] of faults) {
    it(`refuses ${name}`, () => refused(positions(file, settings), message));
  }
});
