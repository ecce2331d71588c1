import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { connectAsync } from 'mqtt';
import { EXAMPLES, examplesAt, getJson } from '../support/installed';
import { readExample, ROOT, scratchFolder, waitFor } from '../support/system';
import { Editor, launchBrowser } from '../support/browser';
import { freePort } from '../support/brokers';
import { runProgram } from '../support/programs';

const script = join(ROOT, 'scripts/start.mjs');
const envWith = (PORT) => ({ ...process.env, PORT, MQTT_PORT: '0', MOTEWIRE_HOME: scratchFolder() });

describe('npm start', function () {
  this.timeout(90_000);
  let child, url, brokerUrl;

  before(async () => {
    child = spawn(process.execPath, [script], { env: envWith('0'), stdio: ['ignore', 'pipe', 'inherit'] });
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    [brokerUrl] = await waitFor('the addresses', () => /mqtt:\/\/127\.0\.0\.1:\d+(?=\s)/.exec(output), 60_000);
    [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output)!;
  });
  after(async () => {
    if (child.kill()) await once(child, 'exit');
  });

  it('opens on the first example, running, with the pack at the top of the palette', async function () {
    const browser = await launchBrowser(this);
    try {
      const editor = await Editor.open(browser, url);
      assert.deepEqual(await getJson(`${url}/flows`), readExample('first-network'));
      await (await editor.onCanvas('sink')).getByText(/^[1-9]\d* received/).waitFor();
      assert.equal(await editor.page.locator('.red-ui-palette-header:visible').first().innerText(), 'Motewire network');
      await editor.page.locator('#wsn-view .wsn-pace', { hasText: /running|late/ }).waitFor();
      assert.deepEqual(editor.errors, []);
    } finally {
      await browser.close();
    }
  });

  it('answers a page that is opened while it starts, and logs no error', async () => {
    const PORT = await freePort();
    const early = spawn(process.execPath, [script], { env: envWith(String(PORT)) });
    let output = '';
    for (const stream of [early.stdout, early.stderr]) stream.on('data', (text) => (output += text));
    try {
      const ask = () => fetch(`http://127.0.0.1:${PORT}/flows`).catch(() => undefined);
      const answer = await waitFor('the port to open', ask, 60_000);
      assert.deepEqual(await answer.json(), readExample('first-network'));
      assert.doesNotMatch(output, /error/i);
    } finally {
      if (early.kill()) await once(early, 'exit');
    }
  });

  it('lists the examples', async () => {
    assert.deepEqual(await examplesAt(url), EXAMPLES);
  });

  it('runs a broker that passes messages on', async () => {
    const client = await connectAsync(brokerUrl);
    try {
      const heard: string[] = [];
      client.on('message', (_topic, payload) => heard.push(String(payload)));
      await client.subscribeAsync('greeting');
      await client.publishAsync('greeting', 'hello');
      assert.equal(await waitFor('the message', () => heard[0]), 'hello');
    } finally {
      await client.endAsync();
    }
  });

  it('says what to set when its port is taken', () => {
    const env = envWith(new URL(url).port);
    const { status, stderr } = runProgram(process.execPath, [script], { env, timeout: 60_000 });
    assert.equal(status, 2);
    assert.match(stderr, /it is in use\. Set PORT/);
  });
});
