import assert from 'node:assert/strict';
import { ANY_SINK } from '../../lib/models/core/packet';
import { simulate } from '../support/flows';
import { pair } from '../support/radio-pair';
import { runPlainly } from '../support/rounds';

/** Mote 1 holds packets that have made 0, 1 and 2 hops. */
async function holding() {
  const { network, packets } = await simulate(pair(), 1);
  const { ledger } = network;
  const content = { flow: network.flow('test'), kind: 'data', destination: ANY_SINK, size: 10, body: {} };
  const held = [0, 1, 2].map((hops) => {
    let packet = ledger.open(1, content, network.get(1).statistics);
    for (let hop = 0; hop < hops; hop++) packet = ledger.moveTo(packet, 1);
    return packet;
  });
  const fuse = (parts) => ledger.fuse(1, parts, { size: 12, body: {} });
  const account = () => [ledger.sent, ledger.delivered, ledger.dropped, ledger.pending];
  return { ledger, held, fuse, account, packets, head: network.get(1), sink: network.get(0) };
}

describe('a fused packet', () => {
  it('delivers each part once, with its own hops and size, though it arrives twice', async () => {
    const { ledger, held, fuse, account, head, sink } = await holding();
    const fused = fuse(held);
    assert.deepEqual(account(), [3, 0, 0, 3]);
    sink.deliver(ledger.copyAt(fused, 0));
    sink.deliver(ledger.copyAt(fused, 0));
    head.drop(fused, 'no-ack');
    assert.deepEqual(account(), [3, 3, 0, 0]);
    assert.deepEqual([ledger.meanHops, ledger.deliveredBytes, sink.counts.received], [2, 30, 3]);
  });

  it('loses each part for its own reason, when its last copy ends', async () => {
    const { ledger, held, fuse, account, head, sink } = await holding();
    const fused = fuse(held);
    const copy = ledger.copyAt(fused, 0);
    head.release(fused);
    assert.deepEqual(account(), [3, 0, 0, 3]);
    sink.drop(copy, 'queue-full');
    assert.deepEqual([account(), ledger.drops.get('queue-full'), sink.counts.dropped], [[3, 0, 3, 0], 3, 3]);
  });

  it('is fused again at each of 20,000 hops without copying its parts, or overflowing the stack', async () => {
    const { network } = await runPlainly(pair(), 1);
    const { ledger } = network;
    const content = { flow: network.flow('test'), kind: 'data', destination: ANY_SINK, size: 10, body: {} };
    let chain = ledger.open(1, content);
    for (let count = 1; count < 20_000; count++)
      chain = ledger.fuse(1, [ledger.moveTo(chain, 1), ledger.open(1, content)], { size: 10, body: {} });
    assert.deepEqual([chain.parts.count, chain.parts.mostHops], [20_000, 19_999]);
    network.get(0).deliver(ledger.moveTo(chain, 0));
    // They have made 1, 2, ... 20,000 hops.
    assert.deepEqual([ledger.delivered, ledger.pending, ledger.meanHops], [20_000, 0, 10_000.5]);
  });

  it('adds nothing when a repeat of it is fused', async () => {
    const { ledger, held, fuse, account, sink } = await holding();
    const fused = fuse(held);
    const again = fuse([ledger.copyAt(fused, 1), ledger.moveTo(fused, 1)]);
    assert.equal(again.parts.count, 3);
    sink.deliver(again);
    assert.deepEqual(account(), [3, 3, 0, 0]);
  });

  it('can be fused again, and traces show only its parts', async () => {
    const { ledger, held, fuse, account, packets, sink } = await holding();
    const again = fuse([ledger.moveTo(fuse(held.slice(0, 2)), 1), held[2]]);
    sink.deliver(ledger.moveTo(again, 0));
    assert.deepEqual(account(), [3, 3, 0, 0]);
    const hops = packets.filter(({ type }) => type === 'delivered').map(({ packet }) => packet.hops);
    assert.deepEqual(hops, [2, 3, 3]);
    assert.deepEqual(new Set(packets.map(({ packet }) => packet.id)), new Set(held.map(({ id }) => id)));
  });
});
