import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readMovement } from '../../lib/formats/movement';
import { generateMovement, setdestParams } from '../../lib/formats/ns2/movement-generator';
import { generateTraffic } from '../../lib/formats/ns2/traffic-generator';
import { InputError } from '../../lib/kernel/errors';
import { readValues } from '../../lib/scenario/read-params';
import { assertNear, node, simulate } from '../support/flows';
import { motewire, requireProgram, scratchFile } from '../support/system';
import { runProgram } from '../support/programs';

const generate = (args: string) => motewire(['generate', ...args.split(' ')]);
const QUICK = { seed: 1, numRuns: 40 };

const script = (movement, traffic) => `
set ns_ [new Simulator]
$ns_ trace-all [open /dev/null w]
set area [new Topography]
$area load_flatgrid 300 200
set god_ [create-god 6]
$ns_ node-config -adhocRouting AODV -llType LL -macType Mac/802_11 -ifqType Queue/DropTail/PriQueue -ifqLen 50 \\
  -antType Antenna/OmniAntenna -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \\
  -channel [new Channel/WirelessChannel] -topoInstance $area
for {set k 0} {$k < 6} {incr k} { set node_($k) [$ns_ node]; $node_($k) random-motion 0 }
source ${movement}
source ${traffic}
$ns_ at 185 {$node_(5) log-movement; puts "at [$node_(5) set X_] [$node_(5) set Y_]"; exit 0}
$ns_ run
`;

describe('motewire generate', () => {
  for (const [moves, type] of [
    ['-s 10', 'cbr'],
    ['-v 2 -s 2 -m 1 -M 10 -P 2', 'tcp'],
  ]) {
    it(`writes ${moves} and ${type} for real ns, which puts a node where wsn-mobility does`, async function () {
      requireProgram(this, 'ns');
      const file = scratchFile('movement.tcl', generate(`movement -n 6 -p 2 -t 200 -x 300 -y 200 ${moves}`).stdout);
      const traffic = generate(`traffic -type ${type} -nn 6 -seed 1.0 -mc 2 -rate 4.0`).stdout;
      assert.match(traffic, /connections: 2/);
      const ns = runProgram('ns', [scratchFile('run.tcl', script(file, scratchFile('traffic.tcl', traffic)))]);
      assert.equal(ns.status, 0, ns.stderr);
      const [x, y] = /^at (\S+) (\S+)/m.exec(ns.stdout)!.slice(1).map(Number);
      const flow = [
        node('wsn-mobility', 'mobility', { model: 'file', file }, ['motes']),
        node('wsn-node', 'motes', { count: 6 }),
      ];
      const { position } = (await simulate(flow, 185)).network.get(6);
      assertNear(Math.hypot(position.x - x!, position.y - y!), 0, 1e-6);
    });
  }

  it('repeats with a seed, and names a bad option', () => {
    const [first, again, other] = [7, 7, 8].map(
      (seed) => generate(`movement -n 1 --seed ${seed}`).stdout.split('\n')[1],
    );
    assert.ok(first === again && first !== other);
    for (const [args, message] of [
      ['movement -n many', /-n: "many" is not a whole number/],
      ['movement -v 2', /-m: with -v 2/],
      ['traffic -nodes 3', /"-nodes" is not an option/],
    ] as const) {
      const { status, stderr } = generate(args);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });

  it('connects only different nodes that exist', () => {
    const holds = (nn, mc, seed) => {
      const pairs = [
        ...generateTraffic({ type: 'cbr', nn, mc, rate: 1, seed })
          .join('\n')
          .matchAll(/(\d+) connecting to (\d+)/g),
      ];
      return (
        pairs.length <= mc && pairs.every(([, from, to]) => from !== to && Math.max(Number(from), Number(to)) < nn)
      );
    };
    fc.assert(fc.property(fc.integer({ min: 2, max: 6 }), fc.integer({ min: 1, max: 20 }), fc.nat(), holds), QUICK);
  });

  it('writes movement that reads back, inside the field and the speeds', async () => {
    const holds = async (v, s, seed) => {
      const options = readValues(
        { params: setdestParams },
        { v, s: v === 2 ? s : '', n: 3, m: 2, M: 5, x: 40, y: 9, p: 1, t: 50, seed },
      );
      const { steps, width, height } = await readMovement(Buffer.from(generateMovement(options).join('\n')), 'file');
      assert.deepEqual([width, height, steps.length > 9], [40, 9, true]);
      return steps.every(
        ({ place: { x = 1, y = 1 }, speed = 2 }) => x > 0 && x < 40 && y > 0 && y < 9 && speed >= 2 && speed <= 5,
      );
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(1, 2), fc.constantFrom(1, 2), fc.nat(), holds), QUICK);
  });

  it('reads any bytes, or refuses them clearly', async () => {
    const holds = (bytes) =>
      readMovement(bytes, 'file').then(
        () => true,
        (error) => error instanceof InputError,
      );
    await fc.assert(fc.asyncProperty(fc.uint8Array(), holds), QUICK);
  });
});
