import assert from 'node:assert/strict';
import { edited, meanOf, simulate } from '../../support/flows';
import { deathsOf, framesOf } from '../../support/leach';
import { readExample } from '../../support/system';

const SEEDS = [1, 2, 3, 4, 5, 6];
/** Student's t for five degrees of freedom, at 99.9 % on both sides. */
const T = 6.869;

describe('LEACH as a MAC script', () => {
  const script = edited(readExample('script-leach-mac'), { sensors: { count: 20 }, battery: { capacity: 0.05 } });
  const builtIn = edited(script, {
    leach: { type: 'wsn-mac', protocol: 'leach', clusters: 4, round: 10, spreading: 1, wires: [['slm-channel']] },
  });
  const headsOf = (run) => run.metrics['script.heads'] ?? framesOf(run, 'advert').length;

  /** The mean difference on paired seeds must be within both what the seeds explain and a share of the value. */
  async function assertAgree(until: number, figures: Record<string, [(run) => number, share: number]>) {
    const runs: any[][] = [];
    for (const seed of SEEDS)
      runs.push(await Promise.all([script, builtIn].map((flow) => simulate(flow, until, { seed }))));
    for (const [name, [read, share]] of Object.entries(figures)) {
      const differences = runs.map(([own, other]) => read(own) - read(other));
      const [difference, value] = [meanOf(differences), meanOf(runs.map(([, other]) => read(other)))];
      const error = Math.sqrt(meanOf(differences.map((each) => (each - difference) ** 2)) / (SEEDS.length - 1));
      const isNear = Math.abs(difference) <= Math.min(T * error, share * value);
      assert.ok(isNear, `${name} differs by ${difference} ± ${error} from ${value}`);
    }
    return runs;
  }

  it('agrees with the built-in one in heads, energy and delivery over a cycle of five rounds', async () => {
    const runs = await assertAgree(49.9, {
      heads: [headsOf, 0],
      energy: [({ metrics }) => metrics['energy.consumed'], 0.03],
      delivery: [({ metrics }) => metrics['delivery.ratio'], 0.01],
    });
    assert.ok(runs.flat().every((run) => headsOf(run) === 20));
  });

  it('agrees with it in the first, the median and the last death', async () => {
    const death = (place: number) => (run) => deathsOf(run.network, 'sensors')[place]!;
    await assertAgree(600, { first: [death(0), 0.2], half: [death(9), 0.1], last: [death(19), 0.1] });
  });

  it('sleeps, and marks heads and members on the map', async () => {
    const { network, simulation, metrics } = await simulate(script, 9);
    const [lines, ...markers] = simulation.members
      .get('slm-leach')
      .element.shapes({ wants: (layer) => layer === 'Clusters' });
    const heads = metrics['script.heads'];
    assert.deepEqual([markers.length, lines.points.length / 4], [heads, 20 - heads]);
    assert.equal(network.motes.filter(({ interfaces }) => interfaces[0].radio.state === 'sleep').length, 20 - heads);
  });
});
