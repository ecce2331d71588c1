import assert from 'node:assert/strict';
import { node, simulate } from '../support/flows';
import { sensing } from '../support/sensing';
import { scratchFile } from '../support/system';

/** What each address sensed, and the findings about the file. */
async function replay(table: string, motes: object) {
  const { messages, result } = await sensing(
    { reporting: 'continuous', ...motes },
    { file: scratchFile('log.csv', table), kind: 'temperature' },
    200,
  );
  const sensed: Record<number, number[]> = {};
  for (const { payload, wsn } of messages('b', 1)) (sensed[wsn.source] ??= []).push(payload);
  return { sensed, findings: result.findings.map(({ code, message }) => `${code}: ${message}`) };
}

const ROOMS = 'time,node,temperature\n0,kitchen,21\n0,cellar,9\n0,attic,27\n60,Kitchen,22\n60,cellar,10\n60,attic,28';

describe('the names in a table of readings', () => {
  it('go to the motes in the order of the file', async () =>
    assert.deepEqual(await replay(ROOMS, { count: 3 }), {
      sensed: { 1: [21, 22], 2: [9, 10], 3: [27, 28] },
      findings: [],
    }));

  it('go to the motes that a positions file names so', async () => {
    const positions = scratchFile('places.csv', 'id,x,y\nattic,1,1\ncellar,2,2\nkitchen,3,3');
    assert.deepEqual((await replay(ROOMS, { positions })).sensed, { 1: [27, 28], 2: [9, 10], 3: [21, 22] });
  });

  it('are not given to motes that have other names', async () => {
    const { sensed, findings } = await replay(ROOMS, {
      positions: scratchFile('places.csv', 'id,x,y\nattic,1,1\nceller,2,2'),
    });
    assert.deepEqual(sensed, { 1: [27, 28] });
    assert.match(
      findings.join(),
      /^unused-data: 4 of the file's 6 .*\(kitchen, cellar\); give them the names of the positions file/,
    );
  });

  it('go by the number in them, or in the order of those numbers', async () => {
    assert.deepEqual((await replay('time,mote3,mote1\n0,30,10', { count: 3 })).sensed, { 1: [10], 3: [30] });
    assert.deepEqual((await replay('time,mote1,mote0\n0,10,0', { count: 2 })).sensed, { 1: [0], 2: [10] });
  });

  it('may be serial numbers that are too long for an address', async () => {
    const table = 'time,device,value\n0,89490200001234567890,1\n0,89490200001234567891,2';
    assert.deepEqual((await replay(table, { count: 2 })).sensed, { 1: [1], 2: [2] });
  });

  it('are told of if there are more or fewer than motes', async () => {
    assert.match(
      (await replay(ROOMS, { count: 2 })).findings.join(),
      /^unused-data: 2 of .*\(attic\); raise the count to 3/,
    );
    assert.match(
      (await replay(ROOMS, { count: 4 })).findings.join(),
      /^conflicting-settings: the file has no rows for 1 of the 4 motes \(4\)/,
    );
  });
});

describe('positions files in degrees', () => {
  it('share one map', async () => {
    const at = (id: string, place: string) =>
      node('wsn-node', id, { positions: scratchFile('a.csv', `lat,lon\n${place}`) });
    const { network } = await simulate([at('a', '47,8'), at('b', '47.0003,7.9996')], 0);
    // At 47°, a degree of longitude is 76,056 m and one of latitude 111,171 m.
    const [a, b] = network.motes.map(({ position }) => position);
    assert.deepEqual([(b.x - a.x).toFixed(1), (b.y - a.y).toFixed(1)], ['-30.4', '33.4']);
  });
});

describe('a harvest file', () => {
  const findingsWith = async (table: string, battery = {}) => {
    const flow = [
      node('wsn-battery', 'battery', { harvest: 'file', file: scratchFile('sun.csv', table), ...battery }, ['a']),
      node('wsn-node', 'a'),
    ];
    const { findings } = (await simulate(flow, 1)).result;
    return findings.filter(({ code }) => ['table-doubt', 'unused-data'].includes(code)).map(({ message }) => message);
  };

  it('has findings as other tables do', async () =>
    assert.match((await findingsWith('time,power\n0,1\n5,\n9,2')).join(), /^skipped 1 row with a missing value/));

  it('has a doubt if its unit is not that of the scale', async () => {
    assert.match(
      (await findingsWith('time,power (mW)\n0,1')).join(),
      /in mW, but each 1 counts as 1 W; set scale to 1 mW/,
    );
    assert.deepEqual(await findingsWith('time,power (mW)\n0,1', { scale: '1 mW' }), []);
  });
});
