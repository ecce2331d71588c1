import assert from 'node:assert/strict';
import { idealProtocols } from '../../lib/models/link/ideal-protocols';
import { checkInvariants } from '../support/invariants';
import { randomIdealFlow } from '../support/random-flows';

const FLOWS = Number(process.env['FUZZ_RUNS'] ?? 6);

describe('random flows on the ideal link and the round models', function () {
  this.timeout(FLOWS * 5000);

  it('keep their books, watched or not, or are refused', async () => {
    let delivering = 0;
    for (let seed = 1; seed <= FLOWS; seed++) {
      const { name } = idealProtocols[seed % idealProtocols.length]!;
      const { metrics, cameToRest } = await checkInvariants(randomIdealFlow(seed, name)).catch((cause) => {
        throw new Error(`randomIdealFlow(${seed}, '${name}'): ${cause.message}`, { cause });
      });
      if (metrics?.['packets.delivered'] > 0 && cameToRest) delivering++;
    }
    assert.ok(delivering >= FLOWS / 3, `only ${delivering} flows carry packets`);
  });
});
