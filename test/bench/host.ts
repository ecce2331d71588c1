import { setTimeout as sleep } from 'node:timers/promises';
import { edited } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { examplePath, motewire, readExample, waitFor } from '../support/system';
import { againstBudget } from './budget';
import { megabytesOfChildren } from './measure';
import { fieldOf } from './scale';

const MOTES = 100_000;
const STALL_BUDGET_MS = 50;
const LOOP_DURATION = 20_000;
const EVERYTHING = encodeURIComponent(JSON.stringify({ parts: ['map', 'charts', 'packets'] }));

const secondsOf = async (work) => {
  const startedAt = performance.now();
  await work();
  return (performance.now() - startedAt) / 1000;
};

/** From the deploy, through the build and some of the run with the view open, to the results and the next deploy. */
async function stalls(red) {
  const longestStall = async (work) => {
    await red.request('longestStall');
    await sleep(100);
    await work();
    return Math.round(await red.request('longestStall'));
  };
  const idle = await longestStall(() => sleep(8000));
  const busy = await longestStall(async () => {
    await red.deploy(edited(fieldOf(MOTES), { sim: { clock: 'full-speed', duration: '10 s' } }));
    while (red.messages('results').length === 0 && !red.log().some(({ level }) => level === 20)) {
      await (await fetch(`${red.url}/wsn/runs/fn-sim/view?query=${EVERYTHING}`)).arrayBuffer();
      await sleep(2000);
    }
    await red.deploy([]);
  });
  const [results] = red.messages('results');
  if (!results) return console.log(`skipped: ${red.log().at(-1).text}`);
  console.log(
    `Longest stall of Node-RED with ${results.payload.metrics['nodes.count']} motes: ${busy} ms ${againstBudget(busy, STALL_BUDGET_MS, ' ms')}; idle: ${idle} ms`,
  );
}

async function startUp(red) {
  const seconds = await secondsOf(async () => {
    await red.deploy(edited(readExample('first-network'), { sim: { clock: 'full-speed', duration: '1 s' } }));
    await waitFor('the results', () => red.messages('results').length > 0);
  });
  console.log(
    `From a deploy to the results of a short run: ${seconds.toFixed(2)} s; its process holds ${megabytesOfChildren(red.pid).toFixed(0)} MB`,
  );
}

/** Each msg crosses to Node-RED and back while the clock waits. The command runs both in one thread. */
async function loop(red) {
  const example = 'function-in-the-loop';
  const hosted = await secondsOf(async () => {
    await red.deploy(edited(readExample(example), { sim: { clock: 'full-speed', duration: LOOP_DURATION } }));
    await waitFor('the results', () => red.messages('results').length > 0, 600_000);
  });
  const command = await secondsOf(() => motewire(['run', examplePath(example), '--until', String(LOOP_DURATION)]));
  const readings = red.messages('results')[0].payload.metrics['readings.sensed'];
  console.log(
    `A function node in the loop, ${readings} readings: ${hosted.toFixed(1)} s, ${(hosted / command).toFixed(2)} times the command's time`,
  );
}

export async function host() {
  const red = await startNodeRed();
  try {
    for (const part of [startUp, loop, stalls]) {
      red.forget();
      await part(red);
    }
  } finally {
    await red.stop();
  }
}
