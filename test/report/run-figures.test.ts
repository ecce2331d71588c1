import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { recordRunDetails } from '../../lib/report/run-details';
import { formatValue } from '../../lib/scenario/units';
import { assertNear, edited, simulate } from '../support/flows';
import { rowsIn, textIn } from '../support/sweeps';
import { examplePath, motewire, readExample, scratchFolder } from '../support/system';

async function ratesIn(flow, until): Promise<number[]> {
  let details: any;
  await simulate(flow, until, { onBuilt: (simulation) => void (details = recordRunDetails(simulation)) });
  return details()
    .charts.filter(({ unit }) => unit === 'b/s')
    .flatMap(({ series }) => series.flatMap(({ values }) => values));
}

describe('throughput over a bottleneck of 1 Mb/s', () => {
  const tcp = readExample('wired-tcp');
  for (const [what, flow, until] of [
    ['under TCP, which holds segments back after a loss', tcp, 20],
    ['in intervals shorter than a packet', edited(tcp, { throughput: { interval: '3 ms' } }), 2],
    ['on the link itself', edited(tcp, { throughput: { node: 'bottleneck', interval: '30 ms' } }), 5],
    ['behind a faster link', edited(tcp, { access: { bandwidth: '1 Mb/s' }, bottleneck: { bandwidth: '10 Mb/s' } }), 5],
    ['for two flows', readExample('wired-fair-queue'), 5],
  ] as const) {
    it(`reaches that and no more, ${what}`, async () => {
      assert.equal(Math.max(...(await ratesIn(flow, until))), 1e6);
    });
  }

  it('loses no bit: the rates of a probe add up to all that arrived', async () => {
    const flow = readExample('wired-fair-queue').map((each) =>
      each.type === 'wsn-probe' && each.metric === 'throughput' ? { ...each, wires: [['debug']] } : each,
    );
    const { emissions, metrics } = await simulate([...flow, { id: 'debug', type: 'debug', z: flow[0].id }], 5);
    const rates = emissions.filter(({ message }) => message.wsn?.unit === 'b/s');
    const bits = rates.reduce((sum, { message }) => sum + 0.25 * message.payload, 0);
    assertNear(bits, 8 * metrics['bytes.delivered'], 0.01);
  });
});

describe("a traffic node's losses", () => {
  it('leave out packets that were overtaken: 8 in the ring, as in ns-2', async () => {
    const { simulation } = await simulate(readExample('wired-ring'), 5);
    assert.equal(simulation.statusOf('wired-ring-cbr').text, '801 sent, 793 received, 8 lost');
  });

  it('include those after which nothing arrives', async () => {
    const entries = [{ at: 0, target: 'link01', command: 'down' }];
    const flow = edited(readExample('wired-ring'), { routing: { protocol: 'static' }, failure: { entries } });
    assert.equal(
      (await simulate(flow, 5)).simulation.statusOf('wired-ring-cbr').text,
      '801 sent, 0 received, 801 lost',
    );
  });
});

it('a small value is shown without an exponent', () => {
  assert.equal(formatValue(2.5e-7, '%'), '0.00000025 %');
});

describe('the files of a run', function () {
  this.timeout(120_000);

  it('have one AGT reception for each delivered packet, though the sink gets some twice', () => {
    const trace = join(scratchFolder(), 'out.tr');
    const flow = join(__dirname, '../release/fixtures/examples/first-network.json');
    const { stdout } = motewire(['run', flow, '--until', '10min', '--trace', trace, '--json']);
    const count = (pattern) => readFileSync(trace, 'utf8').match(pattern)!.length;
    const delivered = JSON.parse(stdout).runs[0].metrics['packets.delivered'];
    assert.ok(count(/^r \S+ _0_ MAC +--- \d+ report/gm) > delivered);
    assert.equal(count(/^r \S+ _\d+_ AGT/gm), delivered);
  });

  it('name the units of runs.csv, keep its bare names, and show delivery for each mote', () => {
    const out = scratchFolder();
    const { stdout } = motewire(['run', examplePath('wired-ring'), '--out', out]);
    const [run] = rowsIn(out);
    assert.deepEqual([run['delay.mean [s]'], run['simulatedTime [s]']], [run['delay.mean'], '5']);
    assertNear(Number(rowsIn(out, 'motes.csv')[0]['delivery [%]']), (100 * 793) / 801);
    assert.match(textIn(out, 'report.html'), /<th>Delivery \(%\)<\/th>/);
    assert.doesNotMatch(stdout, /^(Frames|Radio on)/m);
  });
});
