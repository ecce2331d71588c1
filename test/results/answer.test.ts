import assert from 'node:assert/strict';
import { lifetimeAdvice } from '../../lib/results/advice';
import { answerOf, remarksOf } from '../../lib/results/answer';
import { cardsOf } from '../../lib/results/cards';
import { energyOfMote, lossesOf } from '../../lib/results/shares';
import { shareText, spanText } from '../../lib/results/text';
import { parseQuantity } from '../../lib/scenario/units';
import { assertNear, config, edited, node, timeline } from '../support/flows';
import { readExample } from '../support/system';
import { recordOf, steadyPair } from './records';

const card = (record, id) => cardsOf(record).find((each) => each.id === id)!;
const titles = (record) => cardsOf(record).map(({ title }) => title);
/** A second mote, on the other side of the sink. */
const other = (capacity, east = -10) => [
  node('wsn-node', 'c', { address: 2, placement: 'point', east, reporting: 'continuous' }, ['mac']),
  node('wsn-generator', 'more', { model: 'constant', interval: 1 }, ['c']),
  node('wsn-battery', 'cell', { capacity }, ['c']),
];

describe('the answer of a run', () => {
  it('counts in rounds where the protocol does: 0.5 J at 12.5 mJ a round last 40 rounds of 10 s', async () => {
    const code = `app.on('start', () => mote.everyRound(10, (round) => round > 0 && mote.spend(0.0125 + 1e-9)));`;
    const flow = [
      node('wsn-node', 'a', { baselinePower: '0 W' }),
      node('wsn-script', 'work', { layer: 'application', code }, ['a']),
      node('wsn-battery', 'cell', { capacity: '0.5 J' }, ['a']),
    ];
    const record = await recordOf(flow, 500);
    assert.match(answerOf(record)[1]!, /^The first battery ran out after 40 rounds/);
    const { value, notes } = card(record, 'lifetime');
    assert.deepEqual([value, notes[0]], ['40 rounds', '400 s until the first battery is empty']);
    assert.match(notes[1]!, /^Half dead after 40 rounds, all dead after 40 rounds/);
    assert.match(lifetimeAdvice(record).join(' '), /^One seed .* sweep node/);
  });

  it('names no delay for the round model, whose packets take no time', async () => {
    assert.match(
      answerOf(await recordOf(readExample('leach-textbook'), 3))[0]!,
      /^The network delivered all \d+ packets\.$/,
    );
  });

  it('estimates 51,840 J at 60 mW as 10 days, for the mote with the smaller battery', async () => {
    const record = await recordOf(steadyPair({ capacity: '100 kJ' }, ...other('51840 J')), 100);
    assert.match(
      answerOf(record)[1]!,
      /^At this load the first battery will run out after about 10 days: that of mote 2 \(c\), which spent .* on listening and receiving\.$/,
    );
    const { value, badge, mote } = card(record, 'lifetime');
    assert.deepEqual([badge, mote], ['estimated', 2]);
    assertNear(parseQuantity('time', value), 864_000, 8640);
  });

  it('measures 3 J at 60 mW as 50 s, and accounts for all 3 J', async () => {
    const record = await recordOf(steadyPair({ capacity: '3 J' }, ...other('100 J')), 100);
    const { value, badge, mote, notes } = card(record, 'lifetime');
    assert.deepEqual([badge, mote], ['measured', 1]);
    assertNear(parseQuantity('time', value), 50, 0.5);
    assert.doesNotMatch(notes.join(), /switched off/);
    const { weakest } = record.figures!;
    assertNear(
      Object.values(weakest!.byState).reduce((sum, joules) => sum + joules),
      3,
    );
    assert.equal(energyOfMote(weakest!, 0)[0]!.label, 'Listening and receiving');
  });

  it('does not take a mote that was killed for an empty battery', async () => {
    const flow = steadyPair({ capacity: '1 kJ' }, ...other('51840 J'), timeline([10, 'a', 'kill']));
    const { badge, mote, notes } = card(await recordOf(flow, 100), 'lifetime');
    assert.deepEqual([badge, mote], ['estimated', 2]);
    assert.ok(notes.includes('Mote 1 (a) was switched off at 10 s'), notes.join());
  });

  it('gives no lifetime after too short a run, but a duration that tells it', async () => {
    const flow = edited(steadyPair({ capacity: '1 kJ' }), { mac: { sleeps: true }, source: { interval: 60 } });
    const record = await recordOf(flow, 100);
    const { lifetime } = record.summary as any;
    assert.equal(card(record, 'lifetime').value, 'Not known');
    assert.ok(answerOf(record).join().includes(`a duration of about ${lifetime.runFor}`));
    assert.equal((await recordOf(flow, parseQuantity('time', lifetime.runFor))).summary.lifetime!.kind, 'estimated');
  });

  it('names the mote that is out of range, and says why its packets were lost', async () => {
    const record = await recordOf(steadyPair({}, ...other('1 kJ', -100)), 100);
    const { value, notes, mote, tone } = card(record, 'delivery');
    assert.deepEqual([value, notes[1], mote, tone], ['50 %', 'Worst: mote 2 (c), with 0 % of 100 packets', 2, 'bad']);
    const [loss, ...rest] = lossesOf(record.figures!);
    assert.deepEqual([loss!.label, loss!.share, rest], ['No acknowledgement came, after every retry', 1, []]);
  });

  it('leaves out the warm-up, and says so', async () => {
    const flow = [...edited(steadyPair(), { a: { sim: 'sim' } }), config('wsn-sim', 'sim', { warmUp: 40 })];
    const record = await recordOf(flow, 100);
    assert.match(answerOf(record)[0]!, /^The network delivered all 60 packets/);
    assert.match(remarksOf(record)[0]!, /leave out a warm-up of 40 s/);
    assert.deepEqual(answerOf(await recordOf(flow, 20)), ['Nothing is measured in the warm-up, which lasts 40 s.']);
  });

  it('shows what applies to mains-powered, wired, video and optical networks', async () => {
    assert.equal(card(await recordOf(steadyPair(), 10), 'lifetime').value, 'Mains power');
    assert.deepEqual(titles(await recordOf(readExample('wired-tcp'), 3)), ['Delivery', 'Delay', 'Throughput']);
    const video = await recordOf(readExample('video-intrusion'), 20);
    assert.equal(titles(video)[0], 'Coverage');
    assert.ok(!titles(video).includes('Delivery'));
    assert.match(answerOf(video)[0]!, /^The cameras covered [\d.]+ % of the field/);
    const optical = await recordOf(readExample('optical-fog'), 10);
    assert.deepEqual(titles(optical), []);
    assert.ok(optical.figures!.statuses.length > 0);
  });

  it('gives long times in days or years, and never rounds a share up to all', () => {
    assert.deepEqual(
      [90, 7200, 3 * 86_400, 1095 * 86_400].map((seconds) => spanText(seconds)),
      ['90 s', '2 hours', '3 days', '3 years'],
    );
    assert.deepEqual([shareText(99.999), shareText(100), shareText(99.7, 2)], ['over 99.99 %', '100 %', 'over 99 %']);
  });
});
