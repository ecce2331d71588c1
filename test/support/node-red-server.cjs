// A real Node-RED in a child process, which tells the test what reaches debug nodes, statuses and the log.
const { createServer } = require('node:http');
const { createRequire } = require('node:module');
const path = require('node:path');
const { monitorEventLoopDelay } = require('node:perf_hooks');

const { installDir, userDir, settings } = JSON.parse(process.argv[2]);
const load = createRequire(path.join(installDir, 'index.js'));
const RED = load('node-red');
const express = createRequire(load.resolve('node-red'))('express');

const app = express();
const server = createServer(app);
const tell = (event) => process.connected && process.send(event);
const log = () => (entry) => tell({ kind: 'log', level: entry.level, id: entry.id, text: String(entry.msg) });

RED.init(server, {
  userDir,
  flowFile: 'flows.json',
  uiHost: '127.0.0.1',
  httpAdminRoot: '/',
  httpNodeRoot: false,
  credentialSecret: false,
  telemetry: { enabled: false, updateNotification: false },
  editorTheme: { tours: false, palette: { catalogues: [] } },
  logging: { test: { level: 'warn', handler: log } },
  ...settings,
});
app.use(RED.settings.httpAdminRoot, RED.httpAdmin);

RED.hooks.add('postReceive.test', ({ destination, msg }) => {
  if (destination.node.type === 'debug') tell({ kind: 'debug', node: destination.node.name || destination.id, msg });
});
RED.events.on('node-status', ({ id, status }) => tell({ kind: 'status', id, status }));

const stalls = monitorEventLoopDelay({ resolution: 1 });
stalls.enable();
const started = () => new Promise((resolve) => RED.events.once('flows:started', resolve));

const requests = {
  async deploy(flows, deploymentType) {
    await Promise.all([started(), RED.runtime.flows.setFlows({ flows: { flows }, deploymentType })]);
  },
  send: (id, msg) => void RED.nodes.getNode(id).receive(msg),
  /** For a flow that will not start. */
  save: (flows, deploymentType) => RED.runtime.flows.setFlows({ flows: { flows }, deploymentType }),
  listeners: () => RED.events.listenerCount('flows:started'),
  allListeners: () => RED.events.eventNames().map((name) => [String(name), RED.events.listenerCount(name)]),
  hasHook: (name) => RED.hooks.has(name),
  /** In ms, since it was last asked for. */
  longestStall() {
    setTimeout(() => stalls.reset(), 20);
    return stalls.max / 1e6;
  },
};

process.on('message', async ({ serial, name, args }) => {
  try {
    tell({ kind: 'reply', serial, value: await requests[name](...args) });
  } catch (error) {
    tell({ kind: 'reply', serial, error: String(error.stack) });
  }
});
process.on('disconnect', () => process.exit(0));

server.listen(0, '127.0.0.1', async () => {
  await Promise.all([started(), RED.start()]);
  tell({ kind: 'ready', port: server.address().port, version: RED.version() });
});
