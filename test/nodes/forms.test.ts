import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { catalogue } from '../../lib/models/catalogue';
import { canvasLabel } from '../../lib/scenario/labels';
import { paramNames, readParams } from '../../lib/scenario/read-params';
import { editorHelp } from '../../nodes/pages/help';
import { appearances, categories } from '../../nodes/palette/appearance';
import { isFolded, unitBeside } from '../../nodes/palette/fields';
import { foldsOf } from '../../nodes/palette/folds';
import { ROOT } from '../support/system';

const typeNamed = (type: string) => catalogue.elements.find((each) => each.type === type)!;
const forms = catalogue.elements.flatMap((type) =>
  (type.variants?.list ?? [{ name: '' }]).map(({ name }) => {
    const readings = readParams(type, { version: 2, [type.variants?.selector ?? 'name']: name });
    const inUse = readings.filter((each) => each.inUse);
    const folded = inUse.filter((each) => isFolded(each, readings));
    return {
      title: `${type.type} ${name}`,
      type,
      readings,
      folded,
      upFront: inUse.filter((each) => !folded.includes(each)),
    };
  }),
);

describe('the forms', () => {
  it('open on at most seven settings', () =>
    assert.deepEqual(
      forms.filter(({ upFront }) => upFront.length > 7).map(({ title }) => title),
      [],
    ));

  it('leave at most seven rare settings outside the titled folds', () => {
    const untitled = ({ type, folded }) =>
      folded.filter(({ name }) => ![...foldsOf(type.type).values()].flat().includes(name));
    assert.deepEqual(
      forms.filter((form) => untitled(form).length > 7).map(({ title }) => title),
      [],
    );
  });

  it('list in their folds only settings that they have, and each once', () => {
    for (const type of catalogue.elements) {
      const listed = [...foldsOf(type.type).values()].flat();
      assert.deepEqual(
        listed,
        [...new Set(listed)].filter((name) => paramNames(type).includes(name)),
        type.type,
      );
    }
  });

  it('know of every path whether it is read or written', () => {
    const unknown = forms.flatMap(({ title, readings }) =>
      readings
        .filter(({ param }) => param.kind === 'text' && param.file && !param.reads === !param.writes)
        .map(({ name }) => `${title} ${name}`),
    );
    assert.deepEqual(unknown, []);
  });

  for (const [type, name, typed, expected] of [
    ['wsn-node', 'spacing', '20', 'm'],
    ['wsn-node', 'spacing', '20 ft', ''],
    ['wsn-node', 'spacing', '', ''],
    ['wsn-node', 'count', '', 'mote'],
    ['wsn-node', 'count', '0x10', 'motes'],
    ['wsn-node', 'reportSize', '', ''],
    ['wsn-node', 'reportJitter', '0.25', '= 25 %'],
    ['wsn-battery', 'capacity', '2400', 'J'],
    ['wsn-battery', 'capacity', '', '= 25.92 kJ'],
    ['wsn-radio', 'rxDraw', '20 µA', '= 66 µW'],
    ['wsn-sim', 'duration', '', 's'],
  ] as const) {
    it(`show "${expected}" behind "${typed}" as ${name}`, () =>
      assert.equal(
        unitBeside(
          readParams(typeNamed(type), { [name]: typed }).find((each) => each.name === name)!,
          typed,
        ),
        expected,
      ));
  }
});

describe('the palette', () => {
  it('labels a new probe in words, and tells a script from the node of its layer', () =>
    assert.deepEqual(
      ['wsn-probe', 'wsn-script'].map((type) => canvasLabel(typeNamed(type), {})),
      ['Delivery ratio', 'Application script'],
    ));

  it('has help and hints that name no node by its type', () => {
    for (const type of catalogue.elements) {
      const help = editorHelp(type, readFileSync(join(ROOT, 'nodes/help', `${type.type}.md`), 'utf8'));
      assert.doesNotMatch(help, /\bwsn-[a-z]/, type.type);
    }
    for (const { readings } of forms) for (const { param } of readings) assert.doesNotMatch(param.help, /\bwsn-[a-z]/);
  });

  it('has every node in one group, and no colour in two groups', () => {
    assert.deepEqual(Object.keys(appearances).toSorted(), catalogue.elements.map(({ type }) => type).toSorted());
    const groupsOf = (shade) => Object.values(appearances).filter(({ colour }) => colour === shade);
    for (const { colour, category } of Object.values(appearances))
      assert.ok(categories.includes(category) && groupsOf(colour).every((each) => each.category === category), colour);
  });
});
