import assert from 'node:assert/strict';
import fc from 'fast-check';
import { loadFlow, runScenario, ScenarioBuilder } from '../../lib';
import { writeFlow } from '../../lib/formats/flow/write-flow';
import { catalogue } from '../../lib/models/catalogue';
import { applyOverrides, parseOverride } from '../../lib/scenario/overrides';
import { readParams } from '../../lib/scenario/read-params';
import { settingFindings } from '../../lib/scenario/setting-findings';
import { typeOf } from '../../lib/scenario/validate';
import { edited, node, scenarioOf, simulate } from '../support/flows';
import { examplePath, readExample } from '../support/system';

function found(type: string, params: object, ...overrides: string[]): string[] {
  const spec = { id: 'a', name: 'a', type, params: { ...params }, outputs: [] };
  const scenario = { settings: { ...spec, id: 'sim', name: 'sim' }, elements: [spec] };
  const [changed] = applyOverrides(scenario, overrides.map(parseOverride), catalogue).elements;
  return settingFindings(changed!, typeOf(catalogue, spec)).map(({ code, text }) => `${code}: ${text}`);
}

describe('a number with no unit', () => {
  it('as a capacity is a finding of the run, whether the flow has it as text or as a number', async () => {
    for (const capacity of ['2500', 2500]) {
      const { result } = await simulate(edited(readExample('first-network'), { battery: { capacity } }), 1);
      const message =
        'capacity 2500 was read as joules, but 2500 mAh may be meant; write the unit, or 2500 J to keep it';
      assert.deepEqual(
        result.findings.filter(({ code }) => code === 'doubtful-value'),
        [{ code: 'doubtful-value', node: 'battery', message }],
      );
    }
  });

  const doubted = [
    ['wsn-radio', 'rxDraw', '17.4', '17.4 mA or 17.4 mW'],
    ['wsn-radio', 'sleepDraw', '1', '1 mA or 1 mW'],
    ['wsn-radio', 'bitRate', '250', '250 kb/s'],
    ['wsn-radio', 'frequency', '2400', '2400 MHz'],
    ['wsn-radio', 'noiseBandwidth', '194', '194 kHz'],
    ['wsn-node', 'baselinePower', '6', '6 mW'],
    ['wsn-link', 'delay', '10', '10 ms'],
    ['wsn-link', 'bandwidth', '10', '10 Mb/s'],
    ['wsn-traffic', 'rate', '64', '64 kb/s'],
    ['wsn-mote-relay', 'processTime', '5', '5 ms'],
    ['wsn-mac', 'linkDelay', '1', '1 ms'],
  ] as const;
  for (const [type, name, text, meant] of doubted) {
    it(`is doubted in ${name} = ${text}`, () => {
      const [finding = '', ...others] = found(type, { [name]: text });
      assert.match(finding, new RegExp(`^doubtful-value: ${name} ${text} was read as .*, but ${meant} may be meant`));
      assert.deepEqual(others, []);
    });
  }

  it('is taken as it is where that is plausible', () => {
    const plausible = [
      ['wsn-battery', { capacity: '2' }],
      ['wsn-battery', { capacity: '18720' }],
      ['wsn-battery', { capacity: '2500 J' }],
      ['wsn-radio', { frequency: '868e6', bitRate: '19200', rxDraw: '0.062', sleepDraw: '0' }],
      ['wsn-link', { delay: '0.25', bandwidth: '9600' }],
      ['wsn-node', { reportInterval: '3600', spacing: '1000' }],
      ['wsn-camera', { minCaptureRate: '1' }],
    ] as const;
    for (const [type, params] of plausible) assert.deepEqual(found(type, params), []);
  });

  it('that is out of range has the unit suggested', () => {
    const refused = [
      ['wsn-radio', 'frequency', '868', '868 MHz'],
      ['wsn-radio', 'frequency', '2.4', '2.4 GHz'],
      ['wsn-radio', 'voltage', '3300', '3300 mV'],
      ['wsn-node', 'clockDrift', '30', '30 ppm'],
      ['wsn-battery', 'charge', '50', '50 %'],
      ['wsn-beam', 'wavelength', '940', '940 nm'],
    ] as const;
    for (const [type, name, text, meant] of refused) {
      const reading = readParams(typeOf(catalogue, { type }), { [name]: text }).find((each) => each.name === name);
      assert.ok(reading!.problem!.endsWith(`; ${meant} may be meant`), reading!.problem);
    }
  });

  it('gets only suggestions that its parameter accepts without doubt', () => {
    const declared = catalogue.elements
      .flatMap(({ params, variants }) => [params, ...(variants?.list ?? []).map((variant) => variant.params)])
      .flatMap((params) => Object.values<any>(params).filter((each) => 'quantity' in each));
    const read = (param, raw: string) =>
      readParams({ params: { value: { ...param, when: {}, needs: undefined } } }, { value: raw })[0]!;
    const withoutVoltage = declared.filter((param) => !/A/.test(param.default ?? ''));
    fc.assert(
      fc.property(fc.constantFrom(...withoutVoltage), fc.integer({ min: 1, max: 99_999 }), (param, tenths) => {
        const { problem, doubt } = read(param, String(tenths / 10));
        const [, meant] = /(?:but|;) ([^;,]+) may be meant/.exec(problem ?? doubt ?? '') ?? [];
        for (const text of meant?.split(' or ') ?? [])
          assert.equal(read(param, text).problem ?? read(param, text).doubt, undefined);
      }),
      { seed: 18, numRuns: 2000 },
    );
  });

  it('is in SI units on purpose in a program, and keeps them in the flow that is written from it', async () => {
    const builder = new ScenarioBuilder();
    builder.add('wsn-battery', 'battery', { capacity: 2500 }).to(builder.add('wsn-node', 'mote'));
    const built = builder.build();
    const isDoubt = ({ code }) => code === 'doubtful-value';
    assert.ok(!(await runScenario(built, { until: 1, onWarning() {} })).findings.some(isDoubt));
    const flow = writeFlow('x', { scenario: built.scenario, notes: [] }, catalogue);
    assert.equal(scenarioOf(flow).elements[0]!.params['capacity'], '2500 J');
  });
});

describe('a value that is out of use', () => {
  it('is a finding if the setting that would use it was never made', () => {
    assert.deepEqual(found('wsn-mac', { dutyCycle: '10 %' }), [
      'ignored-setting: dutyCycle is ignored, because protocol is not set; set that to tunable',
    ]);
    assert.match(found('wsn-node', { width: 100 })[0]!, /width is ignored, because placement .* uniform or grid/);
    assert.match(found('wsn-generator', { faultBias: 2 })[0]!, /interference is not set; set that to true/);
    assert.match(found('wsn-node', { encoding: 'latin1' })[0]!, /encoding is ignored, because positions/);
  });

  it('is a finding if it was written by hand beside a model that ignores it', () => {
    assert.deepEqual(found('wsn-mac', { protocol: 'csma', dutyCycle: '10 %' }), [
      'ignored-setting: dutyCycle is ignored, because protocol is csma; set that to tunable',
    ]);
    assert.match(found('wsn-channel', { model: 'disk', sigma: 8 })[0]!, /model is disk; set that to shadowing/);
  });

  it('is no finding at its default, or where it lingers from another choice', () => {
    assert.deepEqual(found('wsn-mac', { dutyCycle: '100 %' }), []);
    assert.deepEqual(found('wsn-mac', { protocol: 'csma', dutyCycle: '10 %', frameTime: '' }), []);
    assert.deepEqual(found('wsn-mac', { protocol: 'tunable', dutyCycle: '10 %' }, 'a.protocol=csma'), []);
    assert.deepEqual(found('wsn-node', { placement: 'point', spacing: 8 }), []);
    assert.deepEqual(found('wsn-mac', { acks: false }, 'a.protocol=tmac'), []);
    assert.deepEqual(found('wsn-node', { count: 9, spacing: 8 }, 'a.positions=motes.csv'), []);
  });

  it('is a finding where the form shows it, unless an override has overruled it', () => {
    const field = { placement: 'grid', spacing: 8 };
    assert.deepEqual(found('wsn-node', { ...field, width: 100 }), [
      'ignored-setting: spacing is ignored while width is set; change that, or leave spacing blank',
    ]);
    assert.deepEqual(found('wsn-node', field, 'a.width=100'), []);
    assert.deepEqual(found('wsn-node', { ...field, width: 100, placement: 'line' }), []);
    assert.equal(found('wsn-node', { placement: 'grid', width: 100 }, 'a.spacing=8').length, 1);
    assert.match(found('wsn-traffic', { window: 5 })[0]!, /window is ignored while transport is auto and model is cbr/);
    assert.match(found('wsn-mac', { protocol: 'tunable', listenInterval: '5 ms' })[0]!, /while dutyCycle is 1/);
  });

  it('is left to whoever applied the override that gave it', () => {
    assert.deepEqual(found('wsn-mac', {}, 'a.dutyCycle=10%'), []);
  });

  it("is a finding where a program's override gives it", async () => {
    const loaded = await loadFlow(examplePath('first-network'), { overrides: { 'mac.dutyCycle': '10 %' } });
    const { findings } = await runScenario(loaded, { until: 1, onWarning() {} });
    assert.deepEqual(
      findings.filter(({ code }) => code === 'ignored-setting').map(({ message }) => message),
      ['mac.dutyCycle changes nothing, because protocol is csma; set that to tunable'],
    );
  });

  it('is among the findings of the run', async () => {
    const { result } = await simulate([node('wsn-channel', 'air', { range: 30 })], 1);
    assert.ok(result.findings.some(({ code, node: name }) => code === 'ignored-setting' && name === 'air'));
  });
});
