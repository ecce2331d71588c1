import assert from 'node:assert/strict';
import fc from 'fast-check';
import { shapeRows } from '../../../lib/models/optical/array/shapes';
import { Routes } from '../../../lib/models/optical/array/topology';
import { assertNear, node, simulate } from '../../support/flows';
import { readExample } from '../../support/system';
import { bench, BYTE, HOP, loop, textOf } from './bench';

describe('messages in an array', () => {
  it('take 0.868 ms a hop', async () => {
    const { type, kernel, messages, array } = await bench({ shape: 'line' });
    const start = kernel.now;
    const reply = type('ping #007');
    assertNear(messages(0)[0].wsn.time - start, (10 + reply.length) * BYTE + 12 * HOP, 1e-7);
    assert.deepEqual(array.transmissions, { unicast: 12, broadcast: 0 });
  });

  for (const [shape, size] of [
    ['tiny', 7],
    ['ring', 20],
    ['sheet', 255],
    ['chain', 255],
  ] as const) {
    it(`reach all ${size} modules of a ${shape} in ${size - 1} broadcast transmissions`, async () => {
      const { type, array, warnings } = await bench({ shape, size });
      assert.equal(type('ping all').match(/Hi from/g)!.length, size);
      assert.deepEqual([array.transmissions.broadcast, warnings], [size - 1, []]);
    });
  }

  it('go to a group over the pruned tree', async () => {
    const { type, array } = await bench({ shape: 'line' });
    assert.equal(type('group g #004 #002'), '\n\rGroup g #004 #002\n\r');
    assert.equal(type('ping g'), '\n\rHi from Module #002\n\rHi from Module #004\n\r');
    assert.deepEqual(array.transmissions, { unicast: 1 + 3, broadcast: 3 });
  });

  it('stop at a streaming port, and ping all gives up after a second', async () => {
    const { type, wait, warnings } = await bench({ shape: 'line' });
    type('stream #003 p5 p1\ry');
    assert.equal(type('ping all', 1), '');
    assert.deepEqual(wait(0.01).match(/\d+/g), ['001', '002', '003']);
    assert.deepEqual(warnings, ['array: a message was lost: P5 of module 3 is streaming']);
  });
});

describe('the shapes', () => {
  it('tiny is the sample array', () => {
    const cells = shapeRows('tiny', 7, () => false).map(({ joints }) =>
      joints.flatMap((joint, index) => (joint ? [`${index + 1}=${joint.module}.${joint.port}`] : [])).join(' '),
    );
    // prettier-ignore
    assert.deepEqual(cells, ['1=6.4 2=5.5 3=4.6 4=3.1 5=2.2 6=7.3', '1=7.4 2=1.5 3=3.6', '1=1.4 2=4.5 6=2.3', '1=5.4 5=3.2 6=1.3', '4=4.1 5=1.2 6=6.3', '3=5.6 4=1.1 5=7.2', '2=6.5 3=1.6 4=2.1']);
  });

  it('a sheet of n hexagons has the most joints possible: 3n - ceil(sqrt(12n - 3))', () => {
    for (let size = 1; size <= 255; size++) {
      const ends = shapeRows('sheet', size, () => false).flatMap(({ joints }) => joints.filter(Boolean));
      assert.equal(ends.length / 2, 3 * size - Math.ceil(Math.sqrt(12 * size - 3)));
    }
  });

  it('a route round a ring takes the shorter side', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 255 }), fc.nat(), fc.nat(), (size, a, b) => {
        const [from, to] = [(a % size) + 1, (b % size) + 1];
        const apart = Math.abs(from - to);
        assert.equal(
          new Routes(shapeRows('ring', size, () => false)).path(from, to)!.length,
          Math.min(apart, size - apart),
        );
      }),
      { seed: 1 },
    );
  });

  it('refuse a transmitter that is not there', () =>
    assert.rejects(bench({ shape: 'ring', transmitters: '2,6-9' }), /transmitters: 6-9 is not within 1-7/));
});

describe('an array and its beams', () => {
  it('sees its own light', async () => {
    const { type } = await loop();
    assert.match(type('sample #002'), /: 23\n/);
    type('on #006');
    assert.match(type('sample all'), /\r493\t23\t23\t23\t/);
    type('set pdmode all digital\rset onelevel all 493');
    assert.match(type('sample all'), /\r1\t0\t0\t0\t/);
  });

  it('pulses for as long as asked, and makes PWM edges', async () => {
    const { type, messages } = await loop();
    const edges = () => messages(1).map(({ wsn }) => Math.round((wsn.time - messages(1)[0].wsn.time) * 1e6));
    type('pulse #006 300');
    assert.deepEqual(edges(), [0, 300_000]);
    type('pwm #006 1000 250', 0.02);
    assert.deepEqual(edges().slice(0, 5), [0, 250, 1000, 1250, 2000]);
    type('stop #006 pwm');
    assert.equal(messages(1).at(-1).payload, 0);
  });

  it('copies a receiver to linked transmitters', async () => {
    const { type, array } = await loop();
    const lit = () => array.modules.filter(({ led }) => led.on).map(({ id }) => id);
    type('link #002 #001 #007\ron #006');
    assert.deepEqual(lit(), [1, 6, 7]);
    type('unlink #002 #007\roff #006');
    assert.deepEqual(lit(), [7]);
  });

  it('joins unlisted nodes by name to modules by id', async () => {
    const others = ['b', 'a'].map((name) => node('wsn-beam', name, {}, ['array']));
    const { type } = await bench({ shape: 'line' }, { wires: [['debug'], ['b', 'a']], others });
    type('on #006');
    assert.match(type('sample all'), /\r23\t493\t23\t23\t/);
  });

  it('names a row or a wire that fits no module', async () => {
    await assert.rejects(
      loop({ beams: [{ module: 2, node: 'bean' }] }),
      /row 1, module 2 is a receiver, and no optical node named "bean"/,
    );
    await assert.rejects(loop({ beams: [{ module: 9, node: 'beam' }] }), /row 1, there is no module 9/);
    await assert.rejects(loop({ shape: 'tiny', beams: [] }), /no transmitter left for "beam"/);
  });

  it('runs its example', async () => {
    const { messages } = await simulate(readExample('optical-array'), 30);
    assert.match(
      textOf(messages('oa-array')),
      /Welcome[^]*Module #007[^]*hops = 3[^]*#002: 23\n[^]*#002: 493\n[^]*#002: 23\n/,
    );
  });
});
