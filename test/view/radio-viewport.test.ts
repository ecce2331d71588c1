import assert from 'node:assert/strict';
import fc from 'fast-check';
import { MARKS } from '../../lib/view/radio/protocol';
import { boxAt, boxesOf } from '../../nodes/editor/radio/boxes';
import { Restart } from '../../nodes/editor/radio/restart';
import { roundTime, Viewport } from '../../nodes/editor/radio/viewport';
import { assertNear } from '../support/flows';

const viewportOf = (latest, width = 1000) => Object.assign(new Viewport(), { latest, width });
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe('the viewport of the radio timeline', () => {
  it('follows the record until it is moved, and zooms about the pointer', () => {
    const viewport = viewportOf(100);
    assert.deepEqual([viewport.from, viewport.to], [98, 100]);
    viewport.zoom(4, 98.5);
    viewport.latest = 200;
    assert.deepEqual([viewport.from, viewport.to, viewport.x(98.5)], [98.375, 98.875, 250]);
    viewport.pan(500);
    assertNear(viewport.from, 98.125);
    viewport.follow();
    assert.deepEqual([viewport.from, viewport.to], [199.5, 200]);
  });

  it('shows a frame whole and wide enough to click, from any zoom', () => {
    fc.assert(
      fc.property(between(1e-4, 1e4), between(0, 1e4), between(1e-5, 1), (span, start, airtime) => {
        const viewport = viewportOf(1e4 + 1, 200);
        viewport.show(5000, span);
        viewport.reveal(start, start + airtime);
        const [left, right] = [viewport.x(start), viewport.x(start + airtime)];
        assert.ok(left > -0.01 && right < 200.01 && right - left > 5.99);
      }),
      { seed: 1 },
    );
  });

  it('rounds times as a clock does', () => {
    assert.deepEqual([0.0013, 0.3, 4, 6, 40, 700, 200_000].map(roundTime), [0.002, 0.5, 5, 10, 60, 900, 432_000]);
  });

  it('gives the shortest frame two pixels, and frames that overlap a lane each', () => {
    const label = (id) => ({ id, type: 'data', from: id, to: 0, bytes: 1 });
    const marks = [
      [0.1, 0.100001, MARKS.collided, 1, label(1)],
      [1, 1.2, MARKS.collided, 1, label(2)],
      [1.1, 1.3, MARKS.collided, 1, label(3)],
    ] as const;
    const boxes = boxesOf({ address: 0, population: '', states: [], marks }, viewportOf(2), 53);
    assert.equal(boxes[0]!.width, 2);
    assert.deepEqual(
      [boxAt(boxes, 54, 20), boxAt(boxes, 575, 15), boxAt(boxes, 575, 40), boxAt(boxes, 300, 20)].map(
        (box) => box?.mark[4]!.id,
      ),
      [1, 2, 3, undefined],
    );
  });

  it('restarts a paused run at full speed by three commands, each after the last was obeyed', () => {
    const sent: any[] = [];
    const restart = new Restart(({ command }: any) => sent.push(command));
    const poll = (epoch, state, factor) => {
      restart.follow({ epoch, progress: { state, factor } } as any);
      return sent.splice(0).join();
    };
    restart.begin();
    const polls = [
      ['a', 'paused', null],
      ['a', 'paused', null],
      ['a', 'paused', 1],
      ['a', 'paused', 1],
      ['b', 'building', 1],
      ['c', 'paused', 1],
      ['c', 'paused', 1],
    ];
    assert.deepEqual(
      polls.map(([epoch, state, factor]) => poll(epoch, state, factor)),
      ['speed', '', 'reset', '', '', 'start', ''],
    );
  });
});
