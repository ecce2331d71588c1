import assert from 'node:assert/strict';
import { NeighbourTable } from '../../lib/models/net/routing/tree/neighbour-table';

const [radio, other] = [{ name: 'radio' }, { name: 'other' }] as any[];

/** Each neighbour is [address, its cost], over a perfect link, heard at time 0. */
function tableOf(...neighbours) {
  const table = new NeighbourTable();
  for (const [address, cost] of neighbours) table.update(address, radio, cost, 1, 0);
  return table;
}

const chosen = (table, ownCost = Infinity, ceiling = Infinity) => [
  table.chooseParent(ownCost, ceiling),
  table.parent?.to,
];

describe("the tree's neighbour table", () => {
  it('takes the cheapest way, and of equals the one first heard', () => {
    assert.deepEqual(chosen(tableOf([7, 3], [8, 2], [9, 2])), [3, 8]);
  });

  it('keeps its parent unless a rival is half a transmission cheaper', () => {
    const table = tableOf([7, 2]);
    chosen(table);
    table.update(8, radio, 1.6, 1, 0);
    assert.deepEqual(chosen(table), [3, 7]);
    table.update(8, radio, 1.4, 1, 0);
    assert.deepEqual(chosen(table), [2.4, 8]);
  });

  it('takes no new parent that is as far out as the mote, and none over the ceiling', () => {
    assert.deepEqual(chosen(tableOf([7, 2]), 2), [Infinity, undefined]);
    assert.deepEqual(chosen(tableOf([7, 2]), Infinity, 2.9), [Infinity, undefined]);
  });

  it('counts each missed ACK as a transmission, until an ACK comes', () => {
    const table = tableOf([7, 1], [8, 2.2]);
    assert.deepEqual([table.noteFailure(7), table.noteFailure(7), table.noteFailure(9)], [1, 2, 0]);
    assert.deepEqual(chosen(table), [3.2, 8]);
    table.noteAck(7, 1);
    assert.deepEqual(chosen(table), [2, 7]);
  });

  it('knows its parent still when those before it are forgotten', () => {
    const table = tableOf([5, 9], [6, 9], [7, 2]);
    chosen(table);
    table.noteAck(7, 50);
    table.update(8, radio, 1.8, 1, 50);
    table.forget(5);
    table.forgetSilent(30, 60);
    assert.deepEqual([table.noteFailure(6), ...chosen(table)], [0, 3, 7]);
  });

  it('holds 16, and drops the dearest but never the parent', () => {
    const table = tableOf([100, 50]);
    chosen(table);
    for (let address = 1; address <= 15; address++) table.update(address, radio, address, 1, 0);
    table.update(20, radio, 20, 1, 0);
    table.update(21, radio, 14.5, 1, 0);
    assert.deepEqual(
      [100, 14, 15, 20, 21].map((address) => table.noteFailure(address)),
      [1, 1, 0, 0, 1],
    );
  });

  it('reaches its parent by the interface on which it last heard it', () => {
    const table = tableOf([7, 2], [8, 5]);
    chosen(table);
    table.update(7, other, 2, 1, 0);
    assert.deepEqual(table.parent, { to: 7, via: other });
    table.forget(7);
    chosen(table);
    assert.deepEqual(table.parent, { to: 8, via: radio });
  });
});
