import { setTimeout as sleep } from 'node:timers/promises';
import { CHROMIUM, Editor, launchBrowser } from '../support/browser';
import { edited } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { findProgram, readExample, waitFor } from '../support/system';
import { megabytesOfChildren } from './measure';

const HOUR = 3600;
const SPELL_MS = 2000;
const PAIRS = 13;
/** A little longer than the host goes on recording after the last poll. */
const LEASE_MS = 4500;

/** Without its debug nodes, whose sidebar would be measured too. */
const network = (count, sim) =>
  edited(readExample('first-network'), {
    sensors: { count },
    // A dead network would race ahead.
    battery: { capacity: '2400000 mAh' },
    sink: { wires: [['fn-routing'], [], []] },
    sim: { duration: '', ...sim },
  });
const percentile = (values: number[], share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))]!;
const command = (red, message) => red.send('fn-control', message);
const progress = async (red) => (await (await fetch(`${red.url}/wsn/runs/fn-sim/view`)).json()).progress;
const reaches = (red, time) =>
  waitFor(
    `${time} s`,
    () =>
      sleep(300)
        .then(() => progress(red))
        .then((now) => now.state === 'paused' && now.time >= time),
    600_000,
  );
const showLarge = (editor: Editor) => editor.page.evaluate('RED.actions.invoke("motewire:show-large-view")');

/** The times between frames, in ms, while the map is left alone or zoomed in every frame, which redraws all of it. */
const frameTimes = (editor: Editor, zooms: boolean): Promise<number[]> =>
  editor.page.evaluate(`(async () => {
    const [map, times] = [document.querySelector('.wsn-moving'), []];
    const { x, y, width, height } = map.getBoundingClientRect();
    for (let last = await new Promise(requestAnimationFrame); times.length < 150; ) {
      const wheel = { deltaY: times.length % 2 ? 5 : -5, clientX: x + width / 2, clientY: y + height / 2 };
      if (${zooms}) map.dispatchEvent(new WheelEvent('wheel', wheel));
      const now = await new Promise(requestAnimationFrame);
      times.push(now - last);
      last = now;
    }
    return times;
  })()`);

async function largeField(red, editor: Editor) {
  const startedAt = performance.now();
  const since = () => `${(performance.now() - startedAt).toFixed(0)} ms`;
  await red.deploy(
    edited(network(5000, { factor: 1, autostart: false }), {
      routing: { protocol: 'static' },
      temperature: { interval: '1 s' },
    }),
  );
  const deployed = since();
  await editor.page.locator('.wsn-total-alive', { hasText: '5,001' }).waitFor();
  console.log(`5,000 motes, view open: deployed in ${deployed}, on the map after ${since()}`);
  await command(red, { command: 'step', duration: 10 });
  await reaches(red, 10);
  await command(red, { command: 'start' });
  for (const zooms of [false, true]) {
    const times = await frameTimes(editor, zooms);
    console.log(
      `  frame time ${zooms ? 'while zooming' : 'while watching'}, without a GPU: ` +
        `median ${percentile(times, 0.5).toFixed(1)} ms, 95th percentile ${percentile(times, 0.95).toFixed(1)} ms`,
    );
  }
}

/** Each spell runs from time 0. A machine's speed drifts, so an open spell is compared with the closed one just before. */
async function speed(red, editor: Editor, count, page = 'Map') {
  await red.deploy(network(count, { clock: 'full-speed', autostart: false }));
  const spell = async () => {
    await command(red, { command: 'reset' });
    await sleep(800);
    await command(red, { command: 'start' });
    const startedAt = performance.now();
    await sleep(SPELL_MS);
    await command(red, { command: 'pause' });
    const wall = (performance.now() - startedAt) / 1000;
    const { time } = await progress(red);
    return time / wall;
  };
  const pairs: any[] = [];
  while (pairs.length < PAIRS) {
    await editor.page.keyboard.press('Escape');
    await editor.showSidebar('info');
    await sleep(LEASE_MS);
    const closed = await spell();
    await showLarge(editor);
    await editor.page.locator('#wsn-view nav').getByText(page).click();
    pairs.push({ closed, open: await spell() });
  }
  const kept = pairs.map(({ open, closed }) => (100 * open) / closed);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => percentile(kept, share).toFixed(0));
  console.log(
    `${count} motes, speed kept with the ${page} page open: median ${median} %, quartiles ${low} and ${high} (goal: 70 %)`,
  );
}

async function memory(red, editor: Editor) {
  await red.deploy(network(36, { clock: 'full-speed', autostart: false }));
  await reaches(red, 0);
  const devTools = await editor.page.context().newCDPSession(editor.page);
  const heapsAfter = async (hours, from) => {
    await command(red, { command: 'step', duration: (hours - from) * HOUR });
    await reaches(red, hours * HOUR);
    await editor.page.locator('.wsn-time', { hasText: `${hours}:00:00` }).waitFor();
    await devTools.send('HeapProfiler.collectGarbage');
    return [megabytesOfChildren(red.pid), (await devTools.send('Runtime.getHeapUsage')).usedSize / 1e6];
  };
  const [early, late] = [await heapsAfter(1, 0), await heapsAfter(10, 1)];
  for (const [index, name] of ["The simulation's process", "The browser's heap"].entries()) {
    console.log(
      `${name}, view open: ${early[index]!.toFixed(1)} MB after 1 h, ${late[index]!.toFixed(1)} MB after 10 h, ` +
        `${(100 * (late[index]! / early[index]! - 1)).toFixed(1)} % more (goal: within 20 %)`,
    );
  }
}

export async function view() {
  if (!findProgram(...CHROMIUM)) return console.log('skipped: chromium is not installed');
  const browser = await launchBrowser();
  const red = await startNodeRed();
  try {
    const editor = await Editor.open(browser, red.url);
    await showLarge(editor);
    await largeField(red, editor);
    for (const count of [36, 1000]) await speed(red, editor, count);
    await memory(red, editor);
    await speed(red, editor, 36, 'Radio');
    await speed(red, editor, 1000, 'Results');
  } finally {
    await Promise.all([browser.close(), red.stop()]);
  }
}
