import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { importFile, importTexts } from '../../lib/run/import';
import { inspectCanvas } from '../support/canvas';
import { iniTexts, PAIR } from '../support/castalia';
import { scenarioOf, simulate } from '../support/flows';
import { ROOT } from '../support/system';

type Pair = readonly [number, number];

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
const ring = (count: number) => upTo(count).map((index): Pair => [index, (index + 1) % count]);
const chain = (count: number) => ring(count).slice(0, -1);
const star = (rays: number) => upTo(rays).map((index): Pair => [index + 1, 0]);
const grid = (side: number) =>
  upTo(side * side).flatMap((index): Pair[] => [
    ...((index + 1) % side > 0 ? [[index, index + 1] as const] : []),
    ...(index + side < side * side ? [[index, index + side] as const] : []),
  ]);

const importScript = async (text: string): Promise<any[]> => [...(await importTexts(new Map([['a.tcl', text]]))).nodes];

function wired(links: readonly Pair[], flows: readonly Pair[] = [], more = '') {
  return importScript(`set ns [new Simulator]
    for {set i 0} {$i <= ${Math.max(...links.flat())}} {incr i} { set n($i) [$ns node] }
    ${links.map(([from, to]) => `$ns duplex-link $n(${from}) $n(${to}) 1Mb 10ms DropTail`).join('\n')}
    ${flows
      .map(
        ([from, to], index) => `
          $ns attach-agent $n(${from}) [set udp [new Agent/UDP]]
          $ns attach-agent $n(${to}) [set null [new Agent/Null]]
          $ns connect $udp $null
          [set cbr${index} [new Application/Traffic/CBR]] attach-agent $udp
          $ns at 0.1 "$cbr${index} start"`,
      )
      .join('\n')}
    ${more}
    $ns at 1 "exit 0"
    $ns run`);
}

const canvasOf = (flow: any[]) => inspectCanvas(flow, ({ type }) => (type.startsWith('wsn-') ? ['0 sent'] : []));
const named = (flow: any[], name: string) => flow.find((node) => node.name === name);
const motesOf = (flow: any[], numbers: number[]) => numbers.map((number) => named(flow, `n(${number})`));
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function assertFits(flow: any[]) {
  const { overlaps, outside } = canvasOf(flow);
  assert.deepEqual([...overlaps, ...outside], []);
}

describe('an imported flow', () => {
  it('has a control node whose results go to a debug node', async () => {
    const flow = await wired(chain(2), [[0, 1]]);
    const [control, results] = [named(flow, 'control'), named(flow, 'results')];
    assert.deepEqual([control.type, results.type, control.wires], ['wsn-control', 'debug', [[], [results.id]]]);
    assert.equal((await simulate(flow, 1)).messages(control.id, 1)[0].topic, 'wsn/sim/results');
    assert.ok(flow.slice(1).every(({ z }) => z === flow[0].id));
  });

  it('leaves the name "control" to a node of the script', async () => {
    const flow = await wired(chain(2), [], 'set control [$ns node]');
    assert.deepEqual([named(flow, 'control').type, named(flow, 'control 2').type], ['wsn-node', 'wsn-control']);
  });

  for (const count of [3, 4, 5, 6, 7, 8, 9, 10]) {
    it(`shows a ring of ${count} going once round its middle, within the window`, async () => {
      const flow = await wired(ring(count), [[0, 2]]);
      const motes = motesOf(flow, upTo(count));
      const [x, y] = ['x', 'y'].map((axis) => motes.reduce((sum, mote) => sum + mote[axis], 0) / count);
      const angles = motes.map((mote) => Math.atan2(mote.y - y!, mote.x - x!));
      const turns = ring(count).map(([from, to]) => (angles[to]! - angles[from]! + 2 * Math.PI) % (2 * Math.PI));
      assert.equal(Math.round(turns.reduce((sum, turn) => sum + turn) / (2 * Math.PI)), 1);
      assertFits(flow);
    });
  }

  for (const side of [2, 3, 4]) {
    it(`shows a dumbbell of ${side} pairs with its routers in the middle, and traffic at each source`, async () => {
      const [sources, sinks] = [upTo(side).map((index) => 2 + index), upTo(side).map((index) => 2 + side + index)];
      const links = [[0, 1], ...sources.map((each) => [each, 0]), ...sinks.map((each) => [1, each])] as Pair[];
      const flow = await wired(
        links,
        sources.map((source): Pair => [source, source + side]),
      );
      const xs = (numbers: number[]) => motesOf(flow, numbers).map(({ x }) => x);
      assert.ok(Math.max(...xs(sources)) < Math.min(...xs([0, 1])) && Math.max(...xs([0, 1])) < Math.min(...xs(sinks)));
      for (const [index, source] of motesOf(flow, sources).entries())
        assert.ok(distance(named(flow, `cbr${index}`), source) <= 70);
      assertFits(flow);
    });
  }

  it('shows a star of 12 with its rays on both sides of the hub', async () => {
    const flow = await wired(star(12), [[1, 0]]);
    const [hub, ...rays] = motesOf(flow, upTo(13));
    assert.deepEqual([rays.filter(({ x }) => x < hub.x).length, rays.filter(({ x }) => x > hub.x).length], [6, 6]);
    assertFits(flow);
  });

  it('wraps a chain of 12 like lines of text', async () => {
    const flow = await wired(chain(12), [[0, 11]]);
    const motes = motesOf(flow, upTo(12));
    assert.deepEqual(
      motes.toSorted((a, b) => a.y - b.y || a.x - b.x),
      motes,
    );
    assertFits(flow);
  });

  it('takes two simplex links between the same motes for one hop of a chain', async () => {
    const simplex = '$ns simplex-link $n(1) $far 1Mb 1ms DropTail; $ns simplex-link $far $n(1) 2Mb 1ms DropTail';
    const flow = await wired(chain(2), [], `set far [$ns node]; ${simplex}`);
    assert.equal(new Set(flow.filter(({ type }) => type === 'wsn-node').map(({ y }) => y)).size, 1);
    assertFits(flow);
  });

  it('shows a grid unfolded: each row and each column runs one way', async () => {
    const motes = motesOf(await wired(grid(5)), upTo(25));
    const ways = grid(5).map(([from, to]) => {
      const [dx, dy] = [motes[to].x - motes[from].x, motes[to].y - motes[from].y];
      return `${to - from} ${Math.abs(dx) / 2 > Math.abs(dy) ? `x ${Math.sign(dx)}` : `y ${Math.sign(dy)}`}`;
    });
    assert.equal(new Set(ways).size, 2);
  });

  for (const [name, links] of Object.entries({ ring: ring(200), star: star(120), grid: grid(10) })) {
    it(`keeps a large ${name} compact`, async () => {
      const flow = await wired(links, [[1, 0]]);
      const { overlaps, width, height } = canvasOf(flow);
      assert.deepEqual(overlaps, []);
      // A node with its status takes about 170 x 70 px.
      assert.ok(width * height < 5 * flow.length * 170 * 70 && Math.max(width / height, height / width) < 3);
    });
  }

  const scripts = join(ROOT, 'test/reference/ns2');
  it('fits the window for each script of the comparisons with ns-2', async () => {
    const folders = readdirSync(scripts, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    const files = folders.map(({ name }) => join(scripts, name, 'scenario.tcl')).filter((file) => existsSync(file));
    assert.ok(files.length > 20);
    for (const file of files) assertFits([...(await importFile(file)).nodes]);
  });

  it('draws a wireless stack from left to right', async () => {
    const flow: any[] = [...(await importTexts(iniTexts(PAIR))).nodes];
    const xs = ['app', 'node', 'routing', 'mac', 'channel'].map(
      (type) => flow.find((node) => node.type === `wsn-${type}`).x,
    );
    assert.deepEqual(
      xs.toSorted((a, b) => a - b),
      xs,
    );
    assertFits(flow);
  });

  it('of any topology is the same each time, has no overlaps, and runs the same wherever its nodes are put', async () => {
    const pair = fc.tuple(fc.nat(14), fc.nat(14)).filter(([from, to]) => from !== to);
    const links = fc.uniqueArray(pair, {
      minLength: 1,
      maxLength: 24,
      size: 'max',
      selector: (each) => each.toSorted((a, b) => a - b).join(),
    });
    const tree = fc
      .array(fc.nat(), { minLength: 1, maxLength: 24, size: 'max' })
      .map((picks) =>
        picks.map((pick, index): Pair =>
          pick % 3 > 0 ? [pick % (index + 1), index + 1] : [index + 1, pick % (index + 1)],
        ),
      );
    await fc.assert(
      fc.asyncProperty(fc.oneof(links, tree), async (edges) => {
        const flow = await wired(edges, edges.slice(0, 4));
        assert.deepEqual(await wired(edges, edges.slice(0, 4)), flow);
        assert.deepEqual(canvasOf(flow).overlaps, []);
        assert.ok(flow.every(({ wires, x, y }) => !wires || (x > 0 && y > 0)));
        const turned = flow.map((node) => ({ ...node, x: 8000 - node.x, y: 8000 - node.y }));
        assert.deepEqual(scenarioOf(turned), scenarioOf(flow));
      }),
      { seed: 1, numRuns: Number(process.env['FUZZ_RUNS'] ?? 15) },
    );
  });
});
