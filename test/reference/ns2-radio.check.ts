import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { field, runCbr, WPAN } from '../support/ns2-radio';

function figuresOf(events) {
  const sent = events.filter(({ type }) => type === 'sent').length;
  const arrivals = events.filter(({ type }) => type === 'delivered');
  const delays = arrivals.map(({ time, packet }) => time - packet.createdAt);
  return {
    sent,
    received: arrivals.length,
    delivery: arrivals.length / sent,
    meanDelay: delays.reduce((sum, delay) => sum + delay, 0) / delays.length,
    minDelay: Math.min(...delays),
    firstReceive: arrivals[0]?.time,
    lastReceive: arrivals.at(-1)?.time,
  };
}

const circle = Array.from({ length: 24 }, (_, index) => index + 1);

// The two 802.11 scripts route with AODV. These go straight to the neighbour, with AODV's 20 bytes in the packet.
const CASES = {
  'wireless-saturated-link': [field([50, 150]), [{ from: 0, to: 1, gap: 0.003, start: 1, stop: 20 }], 21],
  'wireless-range-edge': [
    field([300, 51, 551]),
    [
      { from: 0, to: 1, gap: 0.1, start: 1, stop: 29.05 },
      { from: 0, to: 2, gap: 0.5, start: 2.03, stop: 29.05 },
    ],
    30,
  ],
  'wireless-wpan25-star': [
    field([0, ...circle.map((k) => [7 * Math.cos((k * Math.PI) / 12), 7 * Math.sin((k * Math.PI) / 12)])], WPAN),
    circle.map((k) => ({ from: k, to: 0, size: 60, gap: 0.25, start: 1 + 0.1 * k, stop: 39, jitters: true })),
    40,
  ],
};

/** In ns-2 the fastest packet of the saturated link is the first, which waits for AODV to find the route. */
const needsRouting = (name, figure) =>
  figure === 'routingPackets' || (name === 'wireless-saturated-link' && figure === 'minDelay');

describe('the radio layers against ns-2', () => {
  for (const [name, [flow, streams, until]] of Object.entries<any>(CASES)) {
    for (const seed of [1, 2, 3]) {
      it(`${name} is within ns-2's bands with seed ${seed}`, async () => {
        const { accept } = JSON.parse(readFileSync(join(__dirname, 'ns2', name, 'expected.json'), 'utf8'));
        const { packets } = await runCbr(flow, streams, until, { seed });
        for (const [group, bands] of Object.entries<any>(accept)) {
          const figures = figuresOf(
            packets.filter(
              ({ packet }) => group === 'totals' || group === `cbr ${packet.source}>${packet.destination}`,
            ),
          );
          for (const [figure, [low, high]] of Object.entries<any>(bands)) {
            const value = figures[figure];
            if (!needsRouting(name, figure))
              assert.ok(value >= low && value <= high, `${group} ${figure}: ${value} is outside ${low} to ${high}`);
          }
        }
      });
    }
  }
});
