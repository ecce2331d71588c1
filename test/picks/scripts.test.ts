import assert from 'node:assert/strict';
import { catalogue } from '../../lib/models/catalogue';
import { namesInCode } from '../../lib/models/script/names-in-code';
import { pickedFields } from '../../lib/picks';
import { ReferenceKeeper } from '../../lib/picks/references';
import { placesIn } from '../../lib/picks/saved-flow';
import { edited, node, tab } from '../support/flows';
import { row } from '../support/scripts';

const declarations = { ...catalogue, scriptNames: (scripts) => scripts.map(({ params }) => namesInCode(params.code)) };
const settings = '{"share": 0.05, "on": true, "radio": {"power": 0}}';
const flowOf = (subject, code = 'mote.count("heads"); mote.measure("wait time", 1, "s")') => [
  tab(),
  ...edited(row({ app: code }), { app: { settings } }),
  subject,
];
function offers(subject, code?): any {
  const fields = pickedFields(placesIn(flowOf(subject, code), declarations).get(subject.id)!);
  return Object.fromEntries(fields.map(({ name, cell, offer }) => [cell?.column ?? name, offer]));
}
const sweep = (...rows) =>
  node('wsn-sweep', 'sweep', { vary: rows.map(([parameter, values]) => ({ parameter, values })) });
const inGroup = ({ options }, name) => options.filter(({ group }) => group === name).map(({ value }) => value);

describe('the lists of a form, with a script', () => {
  it('have the keys of its settings, each with values of its own type', () => {
    const { parameter, values } = offers(sweep(['app.settings.radio.power', '-7..0:7']));
    assert.deepEqual(inGroup(parameter.controls[1], 'Settings'), [
      'settings.share',
      'settings.on',
      'settings.radio.power',
    ]);
    assert.deepEqual([parameter.problem, parameter.doubt, values.problem], [undefined, undefined, undefined]);
    assert.equal(offers(sweep(['app.on', ''])).values.controls[0].kind, 'ticks');
    assert.match(offers(sweep(['app.share', '0.1, much'])).values.problem, /"much" is not a number/);
    assert.match(offers(sweep(['app.settings.shar', '1'])).parameter.problem, /have share, on, radio.power/);
    assert.match(offers(sweep(['app.share', '1'], ['app.settings.share', '2'])).parameter.problem, /varied twice/);
  });

  it('keep a varied key when the script is renamed', () => {
    const [keeper, subject] = [new ReferenceKeeper(), sweep(['sep.settings.radio.power', '1'])];
    const changesIn = (flow) => keeper.changesFor(subject, placesIn(flow, declarations).get('sweep')!);
    changesIn(edited(flowOf(subject), { app: { name: 'sep' } }));
    const { vary }: any = changesIn(edited(flowOf(subject), { app: { name: 'leach' } }));
    assert.equal(vary[0].parameter, 'leach.settings.radio.power');
  });

  it('have the metrics of a script on a tab that a sweep is compared with', () => {
    const subject = node('wsn-sweep', 'sweep', { z: 'other', flows: 'tab', metrics: 'script.heads' });
    const flow = [...flowOf(subject), tab('other'), node('wsn-node', 'stranger', { z: 'other' })];
    const { offer } = pickedFields(placesIn(flow, declarations).get('sweep')!).find(({ name }) => name === 'metrics')!;
    assert.deepEqual([inGroup(offer.controls[0]!, 'Scripts')[0], offer.doubt], ['script.heads', undefined]);
  });

  it('have the metrics that its code names', () => {
    const probe = (metric, code?) => offers(node('wsn-probe', 'probe', { metric }), code).metric;
    const all = ['script.heads', 'script.wait time', 'script.wait time.min', 'script.wait time.max'];
    assert.deepEqual(inGroup(probe('script.heads').controls[0], 'Scripts'), all);
    assert.match(probe('script.haeds').problem, /the scripts have script.heads/);
    const open = probe('script.round3', 'mote.count("round" + 3)');
    assert.deepEqual([open.problem, open.controls[0].kind], [undefined, 'text']);

    const asked = { metrics: 'script.wait time, script.haeds', precision: 'script.wait time=1 J' };
    const { metrics, precision } = offers(node('wsn-sweep', 'sweep', asked));
    assert.equal(metrics.controls[0].value, 'script.wait time,script.haeds');
    assert.match(metrics.doubt, /no metric "script.haeds"/);
    assert.match(precision.problem, /or in s$/);
  });
});
