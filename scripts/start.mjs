// Opens Node-RED on 127.0.0.1 with this pack, the first example and an MQTT broker.
import { once } from 'node:events';
import { copyFileSync, existsSync, lstatSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { dirname, join, resolve } from 'node:path';
import { Aedes } from 'aedes';
import express from 'express';
import RED from 'node-red';
import { categories } from '../dist/nodes/palette/appearance.js';

const HOST = '127.0.0.1';
const PALETTE_ORDER = [...categories, 'subflows', 'common', 'function', 'network', 'sequence', 'parser', 'storage'];
const root = join(import.meta.dirname, '..');
const userDir = resolve(process.env.MOTEWIRE_HOME ?? join(root, '.node-red'));

/** Links the checkout in as an installed package, which is how Node-RED finds its examples and icons. */
function prepareUserDir() {
  const link = join(userDir, 'node_modules/@motewire/node-red-wsn');
  mkdirSync(dirname(link), { recursive: true });
  if (lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) rmSync(link);
  if (!existsSync(link)) symlinkSync(root, link, 'junction');
  if (!existsSync(join(userDir, 'package.json'))) {
    writeFileSync(
      join(userDir, 'package.json'),
      JSON.stringify({
        name: 'motewire-flows',
        private: true,
        dependencies: { '@motewire/node-red-wsn': `file:${root}` },
      }),
    );
  }
  if (!existsSync(join(userDir, 'flows.json')))
    copyFileSync(join(root, 'examples/first-network.json'), join(userDir, 'flows.json'));
}

/** Returns the port, or undefined after saying why it cannot be had. */
async function listen(server, what, variable, usual) {
  const port = process.env[variable] ?? usual;
  try {
    await once(server.listen(Number(port), HOST), 'listening');
    return server.address().port;
  } catch (error) {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
    console.error(`${what} cannot listen on port ${port}: ${cause}. Set ${variable} to choose another.`);
    return undefined;
  }
}

// The port is taken first, to fail early. A page that is opened at once waits until the flows have been read.
const flowsRead = new Promise((done) =>
  RED.events.on('runtime-event', ({ id, payload }) => id === 'runtime-state' && payload && done()),
);
const app = express().use((_request, _response, next) => void flowsRead.then(() => next()));
const web = createHttpServer(app);
const port = await listen(web, 'Node-RED', 'PORT', 1880);
if (port === undefined) process.exit(2);

// If the port is taken, the broker that has it most likely serves the examples just as well.
const broker = await Aedes.createBroker();
const mqttPort = await listen(createServer(broker.handle), 'The MQTT broker', 'MQTT_PORT', 1883);

prepareUserDir();
RED.init(web, {
  userDir,
  flowFile: 'flows.json',
  flowFilePretty: true,
  uiHost: HOST,
  uiPort: port,
  httpAdminRoot: '/',
  httpNodeRoot: '/',
  telemetry: { enabled: false, updateNotification: false },
  editorTheme: { tours: false, palette: { catalogues: [], categories: PALETTE_ORDER }, page: { title: 'Motewire' } },
  logging: { console: { level: 'warn' } },
});
app.use(RED.httpAdmin, RED.httpNode);
await RED.start();
console.log(`Motewire is at http://${HOST}:${port}/ and keeps its flows in ${userDir}`);
if (mqttPort !== undefined) console.log(`The MQTT broker is at mqtt://${HOST}:${mqttPort}`);

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void RED.stop().finally(() => process.exit(0)));
