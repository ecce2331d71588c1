import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'acorn';
import { Rounds } from '../../../lib/models/core/rounds';
import { assertNear, edited, node, simulate } from '../../support/flows';
import { assertSameMean, runsOf } from '../../support/script-leach';
import { guideCode, row } from '../../support/scripts';
import { motewire, readExample, ROOT, scratchFolder } from '../../support/system';

/** What a reader has after these blocks: a function replaces an earlier one of its name. */
function statementsOf(blocks: string[]): string[] {
  const statements = new Map<string, string>();
  for (const block of blocks) {
    for (const statement of parse(block, { ecmaVersion: 2023 }).body) {
      const text = block.slice(statement.start, statement.end);
      statements.set(statement.type === 'FunctionDeclaration' ? statement.id.name : text, text);
    }
  }
  return [...statements.values()];
}

function guide(page: string, example: string, script: string) {
  const blocks = guideCode('js', page);
  const changes = (count: number) => ({ [script]: { code: statementsOf(blocks.slice(0, count)).join('\n') } });
  return {
    changes,
    /** The metrics after so many of the page's blocks. */
    run: async (count: number, until: number) => (await runsOf(example, changes(count), 1, until))[0],
    final: statementsOf(blocks),
    shipped: statementsOf([readExample(example).find(({ name }) => name === script).code]),
  };
}

describe('the guide to a routing protocol', function () {
  this.timeout(30_000);
  const { run, changes, final, shipped } = guide('own-routing', 'script-routing', 'routing');

  it('delivers from one mote in 25 at first', async () => {
    const { metrics, warnings } = await simulate(edited(readExample('script-routing'), changes(1)), 300);
    assertNear(metrics['delivery.ratio'], 4, 0.2);
    assert.match(warnings.join(), /^sq-routing: .*sends to a mote that its frames do not reach/);
  });

  it('takes x + y + 1 hops, greedily and by beacons', async () => {
    for (const count of [2, 4]) {
      const metrics = await run(count, 300);
      assert.ok(metrics['delivery.ratio'] > 99);
      assertNear(metrics['hops.mean'], 5, 0.05);
      if (count === 2) assert.equal(metrics['hops.max'], 9);
      else assertNear(metrics['script.beacons'], 280, 20);
    }
  });

  it('loses the motes behind the one that fails, until it repairs its routes', async () => {
    assert.ok((await run(4, 600))['delivery.ratio'] < 95);
    assert.ok((await run(6, 600))['delivery.ratio'] > 99);
  });

  it('ends in its example', () => {
    assert.deepEqual(new Set(final.filter((text) => !text.startsWith('function nextHop'))), new Set(shipped));
  });
});

describe('the guide to a clustering protocol', function () {
  this.timeout(30_000);
  const { run, final, shipped } = guide('own-clustering', 'script-leach', 'leach');

  it('first sends directly, and loses its first mote in the round in which the round model does', async () => {
    const [direct] = await runsOf('leach-textbook', { mac: { protocol: 'direct-rounds' } }, 1, 105);
    assert.equal(Math.floor((await run(1, 105))['lifetime.first']), direct['lifetime.first']);
    assertNear(direct['lifetime.first'], 0.5 / (4000 * (50e-9 + 0.0013e-12 * 180 ** 4)), 2);
  });

  it('makes each mote a head once in 20 rounds', async () => {
    assert.equal((await run(2, 20))['script.heads'], 100);
  });

  it('does worse with heads that do not fuse', async () => {
    const metrics = await run(3, 80);
    assertNear(metrics['hops.mean'], 1.95, 0.03);
    assert.ok(metrics['nodes.dead'] > 0);
  });

  it('ends in its example', () => {
    assert.deepEqual(new Set(final), new Set(shipped));
  });

  it('ends in a command that draws the motes alive against the round', () => {
    const page = readFileSync(join(ROOT, 'docs/own-clustering.md'), 'utf8');
    const words = /^motewire (sweep .*) --runs 20 --out leach$/m.exec(page)![1]!.split(' ');
    const args = words.map((word) => (word.startsWith('examples/') ? join(ROOT, word) : word));
    const out = join(scratchFolder(), 'leach');
    const small = ['--set', 'sensors.count=20', '--set', 'battery.capacity=0.02J', '--runs', '2'];
    const { status, stderr } = motewire([...args, ...small, '--out', out]);
    assert.equal(status, 0, stderr);
    assert.match(readFileSync(join(out, 'plots/alive.svg'), 'utf8'), />Round</);
  });
});

describe('the example script-leach', function () {
  this.timeout(60_000);
  const flow = readExample('script-leach');

  it('agrees with the round model in its deaths and its energy, within what the seeds explain', async () => {
    const small = { sensors: { count: 40 }, battery: { capacity: '0.1 J' } };
    const both = (until) =>
      Promise.all(['script-leach', 'leach-textbook'].map((name) => runsOf(name, small, 6, until)));
    const [whole, early] = [await both(600), await both(40.999)];
    for (const [runs, name] of [
      [whole, 'lifetime.first'],
      [whole, 'lifetime.half'],
      [whole, 'lifetime.last'],
      [early, 'energy.consumed'],
    ] as const) {
      const [ours, theirs] = runs.map((each) => each.map((metrics) => metrics[name]));
      assertSameMean(name, ours!, theirs!);
    }
  });

  it("spends in a round what the paper's formulas give for the clusters on its map", async () => {
    const { simulation, network } = await simulate(flow, 1.9999);
    const shapes = simulation.members.get('sl-leach').element.shapes({ wants: (layer) => layer === 'Clusters' });
    const lengthsOf = (key) => {
      const { points } = shapes.find((shape) => shape.key === key);
      return Array.from({ length: points.length / 4 }, (_, line) => {
        const [x1, y1, x2, y2] = points.slice(4 * line, 4 * line + 4);
        return Math.hypot(x2 - x1, y2 - y1);
      });
    };
    const [toHeads, toSink] = [lengthsOf('to its head'), lengthsOf('onward')];
    const sending = [...toHeads, ...toSink].map((d) => 50e-9 + Math.max(10e-12 * d ** 2, 0.0013e-12 * d ** 4));
    const expected = 4000 * (sending.reduce((sum, each) => sum + each) + toHeads.length * 50e-9 + 100 * 5e-9);
    const sensors = network.motes.filter(({ isSink }) => !isSink);
    assert.deepEqual([sending.length, shapes.filter(({ sign }) => sign === 'head').length], [100, toSink.length]);
    assertNear(
      sensors.reduce((sum, { energy }) => sum + energy.consumed, 0),
      expected,
    );
    assert.equal(simulation.shared(Rounds).length, 1);
  });

  it('loses nothing over CSMA', async () => {
    const { metrics } = await simulate(
      edited(flow, { link: { protocol: 'csma' }, sensors: { reportSize: 100 } }),
      5.9999,
    );
    assert.deepEqual([metrics['packets.sent'], metrics['readings.delivered']], [500, 500]);
  });
});

describe('the page on what a script can use', () => {
  const [app, mac] = guideCode('js', 'script-interface');

  for (const layers of [{ app }, { app: ';', mac }]) {
    it(`fuses two readings into one frame in ${layers.mac ? 'a MAC' : 'an application'}`, async () => {
      const reporting = { reporting: 'continuous', stagger: false };
      const { metrics, frames } = await simulate(
        [
          ...edited(row({ ...layers, motes: 3 }), { m1: reporting, m2: reporting }),
          node('wsn-generator', 'sensor', { interval: 1 }, ['m1', 'm2']),
        ],
        3.5,
      );
      const toSink = frames.filter(({ type, to }) => type === 'data' && to === 0);
      assert.deepEqual([metrics['readings.delivered'], toSink.length], [6, 3]);
    });
  }

  it('names every member and event', async () => {
    const page = readFileSync(join(ROOT, 'docs/script-interface.md'), 'utf8');
    const types = readFileSync(join(ROOT, 'lib/models/script/api.ts'), 'utf8');
    const bodies = types.matchAll(
      /^export interface (?:Mote|Radio|Holder|(?:Application|Routing|Mac)(?:Events)?) .*?^}/gms,
    );
    const names = [...bodies].flatMap(([body]) =>
      [...body.matchAll(/^ {2}(?:readonly )?(\w+)[(:]/gm)].map(([, name]) => name),
    );
    assert.ok(names.length > 60);
    assert.deepEqual(
      names.filter((name) => !page.includes(`\`${name}\``)),
      [],
    );
  });
});
