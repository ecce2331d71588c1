import assert from 'node:assert/strict';
import {
  drawIdealNetwork,
  drawNetwork,
  MACS,
  RADIOS,
  REMEDIES,
  ROUTINGS,
  runDrawn,
  type DrawnNetwork,
} from '../support/drawn-networks';

const DRAWS = Number(process.env['FUZZ_RUNS'] ?? 60);
/** In %. Findings begin at half, and chance on a few packets may leave a run a little under that. */
const DELIVERS = 40;
/** A remedy that raises the delivery by this many points has proved its cause. */
const CLEAR_GAIN = 15;
const MOST_REMEDIES = 8;

/** Does what the findings say until the network delivers. Gives that network, the settings that it took, and those that plainly helped. */
async function mend(drawn: DrawnNetwork) {
  const changed = new Set<string>();
  const proven = new Set<string>();
  let last: { setting: string; ratio: number } | undefined;
  for (let step = 0; step <= MOST_REMEDIES; step++) {
    const { ratio, findings, metrics } = await runDrawn(drawn);
    if (last && ratio > last.ratio + CLEAR_GAIN) proven.add(last.setting);
    if (ratio >= DELIVERS) return { mended: drawn, ratio, changed, proven };
    const state = `${JSON.stringify(drawn)} delivers ${ratio} %, with ${JSON.stringify(findings)}`;
    const finding = findings.find(({ code }) => code in REMEDIES);
    assert.ok(finding, `no finding names a cause: ${state}`);
    const change = REMEDIES[finding.code]!(drawn, finding);
    const [setting] = Object.keys(change);
    assert.notEqual(change[setting!], drawn[setting!], `the finding outlasts its remedy: ${state}`);
    // The ledger proves this one, even where only a few packets were too large.
    if (finding.code === 'packet-too-large' && metrics['drops.too-large']! > 0) proven.add(setting!);
    changed.add(setting!);
    last = { setting: setting!, ratio };
    drawn = { ...drawn, ...change };
  }
  return assert.fail(`no remedy helps ${JSON.stringify(drawn)}`);
}

describe('networks drawn over all radios, MACs, routings and sleep settings', function () {
  this.timeout(DRAWS * 10_000);

  it('deliver, or have findings whose remedies are needed and enough', async () => {
    const seen = new Set<string>();
    let failing = 0;
    for (let seed = 1; seed <= DRAWS; seed++) {
      const drawn = drawNetwork(seed);
      const { mended, ratio, changed, proven } = await mend(drawn);
      // Where another fault hid the effect of a remedy, the mended network must do worse with that setting put back.
      for (const setting of changed) {
        if (proven.has(setting)) continue;
        const undone = await runDrawn({ ...mended, [setting]: drawn[setting] });
        assert.ok(undone.ratio < ratio, `${setting} was no cause in ${JSON.stringify(drawn)}`);
      }
      if (changed.size > 0) failing++;
      for (const each of [`radio ${drawn.radio}`, `mac ${drawn.mac}`, `routing ${drawn.routing}`]) seen.add(each);
    }
    assert.equal(seen.size, RADIOS.length + MACS.length + ROUTINGS.length);
    assert.ok(failing > DRAWS / 5 && failing < (4 * DRAWS) / 5, `${failing} of ${DRAWS} networks fail`);
  });
});

describe('networks drawn on the ideal link and the round models', function () {
  this.timeout(DRAWS * 10_000);

  it('deliver, or have findings whose remedies are enough', async () => {
    for (let seed = 1; seed <= DRAWS / 5; seed++) await mend(drawIdealNetwork(seed));
  });

  it('blame a lost broadcast on its distance, and never on a collision', async () => {
    const drawn = { ...drawIdealNetwork(138), mac: 'ideal', routing: 'rings', destination: '100', spacing: 100 };
    const { findings } = await runDrawn(drawn);
    assert.deepEqual(
      findings.map(({ code }) => code),
      ['out-of-range'],
    );
  });
});
