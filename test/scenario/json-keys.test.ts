import assert from 'node:assert/strict';
import fc from 'fast-check';
import { catalogue } from '../../lib/models/catalogue';
import { listParameters, settingTitle } from '../../lib/report/parameters';
import { runScenario } from '../../lib/run/run';
import { withOverrides } from '../../lib/scenario/adjust';
import { jsonFaultIn, whyNotJson } from '../../lib/scenario/json-fault';
import { applyOverrides, idleOverrides, parseOverride } from '../../lib/scenario/overrides';
import { edited, scenarioOf } from '../support/flows';
import { row } from '../support/scripts';

const SETTINGS = { share: 0.05, on: false, mode: 'near', layer: 1, radio: { power: 0 }, steps: [1, 2], 'a.b': null };
const scenarioWith = (settings: unknown = SETTINGS, name = 'app') =>
  scenarioOf(
    edited(row({ app: 'mote.count("n", mote.settings.radio.power)' }), {
      app: { name, settings: typeof settings === 'string' ? settings : JSON.stringify(settings) },
    }),
  );
const after = (scenario, ...texts: string[]) =>
  JSON.parse(
    applyOverrides(scenario, texts.map(parseOverride), catalogue).elements.find(({ id }) => id === 'app')!.params
      .settings as string,
  );

describe("a script's settings", () => {
  for (const [text, change] of [
    ['app.settings.share=0.1', { share: 0.1 }],
    ['app.share=1e-2', { share: 0.01 }],
    ['app.on=yes', { on: true }],
    ['app.mode=5', { mode: '5' }],
    ['app.mode=a.b=c', { mode: 'a.b=c' }],
    ['app.settings.layer=2', { layer: 2 }],
    ['app.settings.radio.power=-7', { radio: { power: -7 } }],
    ['app.radio.power=-7', { radio: { power: -7 } }],
    ['app.settings.radio={"x":1}', { radio: { x: 1 } }],
    ['app.steps.1=5', { steps: [1, 5] }],
    ['app.steps=[3]', { steps: [3] }],
    ['app.a.b=3', { 'a.b': 3 }],
  ] as const)
    it(`take ${text}`, () => {
      assert.deepEqual(after(scenarioWith(), text), { ...SETTINGS, ...change });
      assert.deepEqual(idleOverrides(scenarioWith(), [parseOverride(text)], catalogue), []);
    });

  for (const [text, message] of [
    [
      'app.settings.shar=1',
      /no setting "shar"; its settings have share, on, mode, layer, radio.power, steps, a\.b\. To add a setting, .* settings\+=\{"shar":1\}$/,
    ],
    ['app.shar=1', /no parameter or setting "shar"; its settings have share, .*; it has layer/],
    ['app.settings.steps.length=1', /no setting "steps.length"/],
    ['app.settings.__proto__.x=1', /no setting "__proto__.x"/],
    ['app.share=many', /settings.share: "many" is not a number/],
    ['app.share=', /settings.share: it needs a value/],
    ['app.on=2', /is not true or false/],
    ['app.steps=3', /is not a list/],
    ['ap.settings.share=1', /no node is named "ap"/],
    ['m1.settings.share=1', /there is no parameter "settings.share"/],
  ] as const)
    it(`refuse ${text}`, () => assert.throws(() => after(scenarioWith(), text), message));

  it('are changed in the order given, also in a node with dots in its name', () => {
    const texts = ['v1.2.settings={"a":1,"b":1}', 'v1.2.a=2', 'v1.2.settings.b=3'];
    assert.deepEqual(after(scenarioWith({}, 'v1.2'), ...texts), { a: 2, b: 3 });
  });

  it("reach the script from the library's overrides", async () => {
    const scenario = withOverrides({ scenario: scenarioWith(), catalogue }, { 'app.settings.radio.power': 4 });
    assert.equal((await runScenario(scenario, { until: 1, onWarning() {} })).metrics['script.n'], 8);
  });

  it('are listed one by one, each with its key as its title', () => {
    const listed = listParameters(scenarioWith({ share: 0.05, radio: { power: 0 } }), catalogue);
    const app = listed.find(({ name }) => name === 'app')!;
    assert.deepEqual(
      app.values
        .filter(({ name }) => name.startsWith('settings'))
        .map((each) => [settingTitle(app, each), each.number]),
      [
        ['share', 0.05],
        ['radio.power', 0],
      ],
    );
  });

  it('stop the run at the place of a fault', () =>
    assert.rejects(
      runScenario(scenarioWith('{\n  "a": 1\n  "b": 2\n}'), { until: 1 }),
      /settings: line 3, column 3: a comma or }/,
    ));
});

describe('the place of a fault in JSON', () => {
  for (const [text, expected] of [
    ['{a: 1}', 'line 1, column 2: a key in double quotes is expected'],
    ['{"a": 1,\n}', 'line 2, column 1: the comma before } is one too many'],
    ['{"a": 5%}', 'line 1, column 7: a value is expected, such as 0.05, true or "text"'],
    ['{"a": 1 // one\n}', 'line 1, column 9: JSON has no comments'],
    ['{"a" 1}', 'line 1, column 6: a colon is expected after the key'],
    ['[1]]', 'line 1, column 4: nothing may follow the end of the JSON'],
  ])
    it(`is found in ${JSON.stringify(text)}`, () => assert.equal(whyNotJson(text!), expected));

  it('is found in just the texts that JSON.parse refuses', () => {
    const piece = fc.constantFrom(...'{}[],:"\\ \n\t-+.0eE1u/x'.split(''), '', 'true', 'null');
    const damaged = fc.tuple(fc.json({ maxDepth: 3 }), fc.nat(), fc.nat(2), piece).map(([text, at, length, put]) =>
      text
        .split('')
        .toSpliced(at % text.length, length, put)
        .join(''),
    );
    const parses = (text) => {
      try {
        JSON.parse(text);
        return true;
      } catch {
        return false;
      }
    };
    const texts = fc.oneof(damaged, fc.string({ unit: piece, maxLength: 8 }));
    fc.assert(
      fc.property(texts, (text) => parses(text) === (jsonFaultIn(text) === undefined)),
      { seed: 1, numRuns: 3000 },
    );
    assert.equal(jsonFaultIn('['.repeat(100_000))?.column, 100_001);
  });
});
