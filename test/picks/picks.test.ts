import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { catalogue } from '../../lib/models/catalogue';
import { METRIC_LABELS } from '../../lib/models/core/metric-labels';
import { pickedFields } from '../../lib/picks';
import { gaugeOptions } from '../../lib/picks/metrics';
import { ReferenceKeeper } from '../../lib/picks/references';
import { placesIn } from '../../lib/picks/saved-flow';
import { outlineOf } from '../../lib/picks/sweep-outline';
import { readArguments, writeArguments } from '../../lib/scenario/command-text';
import { config, edited, node, simulate, tab, timeline } from '../support/flows';
import { readExample, ROOT } from '../support/system';

const placeOf = (flow, id) => placesIn(flow, catalogue).get(id)!;
/** By the name of the parameter or the column; of a table, those of its last row. */
const offers = (flow, id): any =>
  Object.fromEntries(pickedFields(placeOf(flow, id)).map(({ name, cell, offer }) => [cell?.column ?? name, offer]));
const labels = ({ options }) => options.map(({ label }) => label);

const network = [
  tab(),
  config('wsn-sim', 'settings', { duration: '10 s' }),
  config('wsn-radio', 'radio'),
  node('wsn-battery', 'battery', {}, ['sensors']),
  node('wsn-generator', 'heat', {}, ['sensors']),
  node('wsn-node', 'sensors', { count: '4', sim: 'settings' }, ['mac']),
  node('wsn-node', 'sink', { role: 'sink' }, ['mac']),
  node('wsn-mac', 'mac', { protocol: 'csma', radio: 'radio' }, ['channel']),
  node('wsn-channel', 'channel'),
];
const sweep = (...rows) =>
  node('wsn-sweep', 'sweep', { vary: rows.map(([parameter, values]) => ({ parameter, values })) });
const sweepOffers = (...rows) => offers([...network, sweep(...rows)], 'sweep');

describe('the lists of a sweep', () => {
  it('have the nodes of its own simulation, with the radio and the simulation itself', () => {
    const elsewhere = [tab('other'), node('wsn-node', 'stranger', { z: 'other' })];
    const { parameter } = offers([...network, ...elsewhere, sweep(['mac.', ''])], 'sweep');
    assert.deepEqual(parameter.controls[0].options.map(({ value }) => value).toSorted(), [
      'battery',
      'channel',
      'heat',
      'mac',
      'radio',
      'sensors',
      'sim',
      'sink',
    ]);
  });

  it('have the parameters in use, and those that a varied choice brings into use', () => {
    const names = (...rows) =>
      sweepOffers(...rows, ['mac.', '']).parameter.controls[1].options.map(({ value }) => value);
    assert.ok(names().includes('protocol') && !names().includes('dutyCycle'));
    assert.ok(names(['mac.protocol', 'csma,tunable']).includes('dutyCycle'));
    assert.match(sweepOffers(['mac.dutyCycle', '0.1']).parameter.doubt, /changes nothing/);
  });

  it('have the varied values as baselines, with a name where two rows share one', () => {
    const varied = sweep(['mac.protocol', 'csma,tmac'], ['sensors.count', '5,10'], ['heat.interval', '10,20']);
    const offerFor = (baseline: string) => offers([...network, { ...varied, baseline }], 'sweep').baseline;
    const [list] = offerFor('').controls;
    assert.deepEqual(
      list.options.map(({ value }) => value),
      ['', 'csma', 'tmac', '5', 'sensors.count=10', 'heat.interval=10', '20'],
    );
    assert.deepEqual(list.options[2], { value: 'tmac', label: 'T-MAC', group: 'Protocol' });
    assert.equal(offerFor('mac.protocol = tmac').problem, undefined);
    assert.match(offerFor('smac').problem, /not among the varied values/);
    assert.match(offerFor('10').problem, /of several parameters/);
  });

  it('tell two nodes of one name apart, and store their ids', () => {
    const flow = [
      ...edited(network, { sensors: { name: 'motes' }, sink: { name: 'motes' } }),
      sweep(['motes.count', '2']),
    ];
    const { parameter } = offers(flow, 'sweep');
    assert.match(parameter.problem, /several nodes are named "motes"/);
    assert.deepEqual(
      parameter.controls[0].options.filter(({ label }) => label.startsWith('motes (')),
      [
        { value: 'sensors', label: 'motes (Role: Sensor)' },
        { value: 'sink', label: 'motes (Role: Sink)' },
      ],
    );
  });

  it('keep a saved value that they lack, with its fault', () => {
    const { values } = sweepOffers(['mac.protocol', 'tmac,xmac']);
    assert.deepEqual([values.controls[0].kind, values.controls[0].value], ['ticks', 'tmac,xmac']);
    assert.ok(labels(values.controls[0]).includes('xmac') && labels(values.controls[0]).includes('T-MAC'));
    assert.match(values.problem, /"xmac" is not one of/);
    assert.match(sweepOffers(['mack.protocol', 'tmac']).parameter.problem, /no node is named "mack"/);
    assert.match(sweepOffers(['mac.protokol', 'tmac']).parameter.problem, /mac has no parameter "protokol"/);
    assert.match(sweepOffers(['sim.seed', '1,2']).parameter.problem, /same seeds/);
  });

  it('check numbers in their unit and within their bounds', () => {
    assert.equal(sweepOffers(['sim.duration', '5..15:5, 1 min']).values.note, '4 values: 5 s, 10 s, 15 s, 1 min');
    assert.match(sweepOffers(['sim.duration', '5 m']).values.problem, /"5 m" is not a time/);
    assert.match(sweepOffers(['sensors.count', '0..900']).values.problem, /"0" is not a whole number from 1/);
  });

  it('refuse an address that no mote has, unless the addresses vary too', () => {
    const problem = (...rows) => sweepOffers(...rows).values.problem;
    assert.equal(problem(['sensors.destination', 'sink, 0, 4']), undefined);
    assert.match(problem(['sensors.destination', 'sink, 7']), /no mote has the address 7; there are 0 to 4/);
    assert.equal(problem(['sensors.count', '10, 20'], ['sensors.destination', '7']), undefined);
    const traffic = node('wsn-traffic', 'load', {}, ['sensors']);
    const outline = outlineOf(placeOf([...network, traffic, sweep(['load.destination', 'sink, snik'])], 'sweep'));
    assert.match(outline.problem!, /^Vary: row 1, no node is named "snik"/);
  });

  it('count the runs, and say what to do about a missing duration', () => {
    const outline = (flow, ...rows) => outlineOf(placeOf([...flow, sweep(...rows)], 'sweep'));
    const { size, durationAdvice } = outline(network, ['mac.protocol', 'csma,smac,tmac'], ['sensors.count', '5..20:5']);
    assert.deepEqual([size, durationAdvice], ['3 × 4 = 12 points, with 10 runs at each: 120 runs', undefined]);
    const endless = edited(network, { settings: { duration: '' } });
    assert.match(outline(endless).durationAdvice!, /600 s; set the simulation's Duration/);
    assert.equal(outline(endless, ['sim.duration', '1,2']).durationAdvice, undefined);
  });

  it('have a label for every metric', () =>
    assert.deepEqual([...METRIC_LABELS.keys()].toSorted(), catalogue.metrics.map(({ name }) => name).toSorted()));

  it('never throw, whatever was saved', () => {
    const piece = fc.constantFrom(
      'mac',
      '.',
      ',',
      'protocol',
      'sim',
      '..',
      '1',
      '"',
      '=',
      ' ',
      'constructor',
      'sleep',
      'mote',
      'sensors',
    );
    const text = fc.oneof(
      fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join('')),
      fc.jsonValue({ maxDepth: 1 }),
    );
    fc.assert(
      fc.property(text, text, text, (a, b, c) => {
        const flow = [
          ...network,
          { ...sweep([a, b]), metrics: c, precision: a, baseline: b },
          timeline([1, a, b, c]),
          node('wsn-probe', 'probe', { node: a, metric: b, mote: c }),
        ];
        const places = placesIn(flow, catalogue);
        for (const id of ['sweep', 'timeline', 'probe']) assert.ok(pickedFields(places.get(id)!).length > 0);
        outlineOf(places.get('sweep')!);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('the lists of probes and timelines', () => {
  it('find no fault in any example', () => {
    for (const file of readdirSync(`${ROOT}/examples`).filter((name) => name.endsWith('.json')))
      for (const placed of placesIn(readExample(file.slice(0, -5)), catalogue).values())
        for (const { offer } of pickedFields(placed)) assert.equal(offer.problem, undefined, file);
  });

  it('have the motes that the run then has', async () => {
    const flow = [...network, node('wsn-node', 'far', { address: '3', count: '2' }), node('wsn-probe', 'probe')];
    const { options } = offers(flow, 'probe').mote.controls[0];
    const { network: built } = await simulate(flow, 0);
    assert.deepEqual(
      options.slice(1).map(({ value, group }) => [Number(value), group]),
      built.motes.map(({ address, kind }) => [address, kind.name]).toSorted((a, b) => a[0] - b[0]),
    );
  });

  it('have the gauges that a link and each kind of traffic then have', async () => {
    const kinds = [
      { model: 'cbr' },
      { model: 'cbr', transport: 'reno' },
      { model: 'ftp' },
      { model: 'telnet', transport: 'udp' },
      { model: 'ping' },
      { model: 'pareto' },
    ];
    for (const settings of kinds) {
      const flow = [
        node('wsn-traffic', 'traffic', { ...settings, destination: 'b' }, ['a']),
        node('wsn-node', 'a', {}, ['link']),
        node('wsn-link', 'link', {}, ['b']),
        node('wsn-node', 'b'),
      ];
      const { simulation } = await simulate(flow, 0);
      for (const id of ['traffic', 'link']) {
        const { flow: around, subject } = placeOf(flow, id);
        const offered = gaugeOptions(around, subject).map(({ value }) => value);
        assert.deepEqual(offered.toSorted(), Object.keys(simulation.members.get(id).element.gauges).toSorted());
      }
    }
  });

  it('give each argument of a command a field', () => {
    const { data } = offers([...network, timeline([1, 'sensors', 'sleep', 'duration=10 s mote=1,3'])], 'timeline');
    assert.deepEqual(
      data.controls.map(({ label, value }) => `${label} ${value}`),
      ['Mote 1,3', 'Duration 10 s'],
    );
    assert.equal(data.join(['2', '']), 'mote=2');
  });

  it('read the arguments as they were written', () => {
    const value = fc.stringMatching(/^\d[\d ,.a-z-]{0,8}[\da-z]$/);
    fc.assert(
      fc.property(fc.dictionary(fc.constantFrom('mote', 'duration', 'x'), value, { noNullPrototype: true }), (given) =>
        assert.deepEqual(readArguments(writeArguments(Object.entries(given))), given),
      ),
      { seed: 1 },
    );
  });

  const late = (...entry) => timeline(['1 h', ...entry]);
  const faults: [string, any, RegExp][] = [
    [
      'a mote of another node',
      late('sensors', 'kill', 'mote=0'),
      /none of its motes has the address 0; they have 1 to 4/,
    ],
    ['a mote that a part is not on', late('heat', 'set', 'mote=9 threshold=1'), /none of its motes has the address 9/],
    ['a destination', late('sensors', 'send', 'destination=77'), /no mote has the address 77/],
    ['a command', late('sensors', 'slep', ''), /"slep"/],
    ['an argument', late('sensors', 'kill', 'mot=1'), /no argument "mot"/],
    ['a node', late('sensor', 'kill', ''), /no node is named "sensor"/],
    ['the mote of a probe', node('wsn-probe', 'probe', { mote: '5' }), /no mote has the address 5; there are 0 to 4/],
    ['a metric', node('wsn-probe', 'probe', { metric: 'delay' }), /"delay"/],
  ];
  for (const [what, faulty, pattern] of faults)
    it(`refuse ${what} in the form and before the run begins`, async () => {
      const flow = [...network, faulty];
      assert.match(
        Object.values<any>(offers(flow, faulty.id))
          .map(({ problem }) => problem)
          .join(),
        pattern,
      );
      await assert.rejects(simulate(flow, 0), pattern);
    });

  it('warn of a value for a mote that is not there', async () => {
    const field = node('wsn-process', 'field', { model: 'constant', values: [{ mote: 9, value: 1 }] }, ['heat']);
    const { warnings } = await simulate([...edited(network, { heat: { model: 'process' } }), field], 0);
    assert.ok(warnings.some((text) => text.startsWith('field: values: no mote has the address 9')));
  });

  it('have the nodes inside a subflow, under their ids when running', () => {
    const inner = [
      { id: 'box', type: 'subflow' },
      node('wsn-node', 'inner', { z: 'box', name: '', role: 'router' }),
      node('subflow:box', 'one'),
    ];
    const { target } = offers([...network, ...inner, timeline([1, '', '', ''])], 'timeline');
    assert.deepEqual(target.controls[0].options.find(({ label }) => label === 'Router').value, 'one-inner');
  });
});

describe('a pick while the flow is edited', () => {
  const picking = sweep(['mac.protocol', 'csma'], ['sim.duration', '1']);
  const parameters = (keeper, flow, own = picking) =>
    (keeper.changesFor(own, placeOf([...flow, own], own.id)).vary ?? own.vary).map(({ parameter }) => parameter);
  const named = network.map((each) => (each.id === 'mac' ? { ...each, id: 'm1' } : each));

  for (const [what, flow, expected] of [
    ['a new name', edited(named, { mac: { name: 'link.layer' }, settings: { name: 'day' } }), 'link.layer.protocol'],
    ['the loss of its name', edited(named, { mac: { name: '' } }), 'm1.protocol'],
    ['a second node of its name', [...named, node('wsn-mac', 'm2', { name: 'mac' })], 'm1.protocol'],
    ['a swap of names', edited(named, { mac: { name: 'channel2' }, channel: { name: 'mac' } }), 'channel2.protocol'],
  ] as const)
    it(`follows its node through ${what}`, () => {
      const keeper = new ReferenceKeeper();
      assert.deepEqual(parameters(keeper, named), ['mac.protocol', 'sim.duration']);
      assert.deepEqual(parameters(keeper, flow), [expected, 'sim.duration']);
    });

  it('follows the copy of a radio that a pasted MAC is given', () => {
    const keeper = new ReferenceKeeper();
    const [copy, mac] = [sweep(['shared.preset', 'cc2420']), node('wsn-mac', 'mac', { radio: 'shared' })];
    keeper.noteImport(
      new Map([
        ['s', copy],
        ['m', mac],
      ]),
      ({ type }) => catalogue.elements.find((each) => each.type === type),
    );
    assert.deepEqual(parameters(keeper, [{ ...mac, radio: 'own' }, config('wsn-radio', 'own')], copy), ['own.preset']);
  });

  it('follows the new id that an import gives', () => {
    const keeper = new ReferenceKeeper();
    const [copy, mac] = [sweep(['old.protocol', 'csma']), node('wsn-mac', 'new', { name: '' })];
    keeper.noteImport(
      new Map([
        ['s', copy],
        ['old', mac],
      ]),
      ({ type }) => catalogue.elements.find((each) => each.type === type),
    );
    assert.deepEqual(parameters(keeper, [mac], copy), ['new.protocol']);
  });
});
