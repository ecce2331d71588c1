import assert from 'node:assert/strict';
import { writeFlow } from '../../lib/formats/flow/write-flow';
import { catalogue as builtIn } from '../../lib/models/catalogue';
import { defineElement } from '../../lib/scenario/element';
import { applyOverrides, parseOverride } from '../../lib/scenario/overrides';
import { param } from '../../lib/scenario/params';
import { readParams, readValues } from '../../lib/scenario/read-params';
import { fieldsOf } from '../../nodes/palette/fields';
import { referencePage } from '../../nodes/pages/help';
import { config, node, scenarioOf, simulate } from '../support/flows';

describe('defaults by node version', () => {
  const said = { label: 'Label', help: 'Help.' };
  const wait = param.number({ ...said, quantity: 'time', default: '1 s', since: { 2: '2 s', 4: '4 s' } });
  const seen: any[] = [];
  const part = defineElement({
    type: 'wsn-part',
    summary: '',
    isConfig: true,
    params: { wait },
    outputs: [],
    commands: {},
    create: () => ({}),
  });
  const user = defineElement({
    type: 'wsn-user',
    summary: '',
    params: {
      wait,
      curve: param.choice({ ...said, choices: { old: 'Old', new: 'New' }, default: 'old', since: { 2: 'new' } }),
      on: param.flag({ ...said, default: false, since: { 2: true } }),
      steps: param.rows({ ...said, columns: { wait } }),
      part: param.config({ ...said, type: part.type }),
    },
    outputs: [],
    commands: {},
    create(values, context) {
      seen.push([values.wait, context.config(part, values.part).wait]);
      return {};
    },
  });
  const catalogue = { ...builtIn, elements: [...builtIn.elements, part, user] };

  it('gives each version the latest default that is not newer', () => {
    const waits = [undefined, '', 'junk', 1, 2, '2', 3, 4].map((version) => readValues(user, { version }).wait);
    assert.deepEqual(waits, [1, 1, 1, 1, 2, 2, 2, 4]);
  });

  it('holds for choices, flags and rows, and yields to a given value', () => {
    const values = readValues(user, { version: 2, wait: '1 s', steps: [{}] });
    assert.deepEqual(values, { wait: 1, curve: 'new', on: true, steps: [{ wait: 2 }], part: '' });
  });

  it("shows the version's default in hints and errors", () => {
    const [reading]: any[] = readParams(user, { version: 2, wait: 'soon' });
    assert.equal(reading.param.default, '2 s');
    assert.match(reading.problem, /such as 2 s/);
  });

  it("gives a blank configuration the asking node's version, and a named one its own", async () => {
    const flow = [
      node('wsn-user', 'a'),
      node('wsn-user', 'b', { version: 2 }),
      node('wsn-user', 'c', { version: 2, part: 'old' }),
      config('wsn-part', 'old', { version: 1 }),
    ];
    await simulate(flow, 1, { catalogue });
    assert.deepEqual(seen.flat(), [1, 1, 2, 2, 2, 1]);
  });

  it('survives an override', () => {
    const scenario = scenarioOf([node('wsn-user', 'a', { version: 2, wait: 9 })], catalogue);
    const [spec] = applyOverrides(scenario, [parseOverride('a.wait=')], catalogue).elements;
    assert.equal(readValues(user, spec!.params).wait, 2);
  });

  it('is written to a flow as the scenario has it', async () => {
    const scenario = scenarioOf([node('wsn-user', 'a'), node('wsn-user', 'b', { version: 2 })], catalogue);
    const flow = writeFlow('x', { scenario, notes: [] }, catalogue);
    const versions = flow.filter(({ type }) => type === user.type).map(({ version }) => version);
    assert.deepEqual(versions, [1, 2]);
  });

  it('is left blank by the form, and listed in the reference', () => {
    const blank = fieldsOf(user).flatMap(({ name, varies }) => (varies ? name : []));
    assert.deepEqual(blank, ['wait', 'curve', 'on']);
    assert.ok(referencePage([[user, '']], []).includes('| 1 s; 2 s from version 2; 4 s from version 4 |'));
  });
});
