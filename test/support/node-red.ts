import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder, waitFor } from './system';

/** A user folder with this checkout and the named node packs. It needs `dist`, which `npm test` builds first. */
export function linkedUserDir(...packs: string[]) {
  const userDir = scratchFolder();
  mkdirSync(join(userDir, 'node_modules/@motewire'), { recursive: true });
  symlinkSync(ROOT, join(userDir, 'node_modules/@motewire/node-red-wsn'), 'junction');
  for (const pack of packs)
    symlinkSync(join(ROOT, 'node_modules', pack), join(userDir, 'node_modules', pack), 'junction');
  const dependencies = Object.fromEntries(['@motewire/node-red-wsn', ...packs].map((pack) => [pack, '*']));
  writeFileSync(join(userDir, 'package.json'), JSON.stringify({ dependencies }));
  return userDir;
}

/** Starts Node-RED on a free port of 127.0.0.1. `installDir` holds node-red, and `execPath` is the Node to run it. */
export async function startNodeRed({
  installDir = ROOT,
  userDir = linkedUserDir(),
  execPath = process.execPath,
  execArgv = [] as string[],
  env = {},
  settings = {},
} = {}) {
  const child = fork(join(__dirname, 'node-red-server.cjs'), [JSON.stringify({ installDir, userDir, settings })], {
    execPath,
    execArgv,
    env: { ...process.env, ...env },
    serialization: 'advanced',
    stdio: ['inherit', 'pipe', 'inherit', 'ipc'],
  });
  child.stdout!.on('data', (chunk) => process.stdout.write(chunk));
  const events: any[] = [];
  const replies = new Map();
  let serial = 0;
  child.on('message', (event: any) => (event.kind === 'reply' ? replies.get(event.serial)(event) : events.push(event)));
  const request = (name, ...args) =>
    new Promise<any>((resolve, reject) => {
      replies.set(++serial, ({ value, error }) => (error ? reject(new Error(error)) : resolve(value)));
      child.send({ serial, name, args });
    });
  const ofKind = (kind) => events.filter((event) => event.kind === kind);
  const { port, version } = await waitFor('Node-RED to start', () => ofKind('ready')[0], 60_000);

  return {
    port,
    pid: child.pid!,
    version,
    userDir,
    url: `http://127.0.0.1:${port}`,
    request,
    /** `type` is full, flows or nodes, as on the Deploy button. */
    deploy: (flows, type = 'full') => request('deploy', flows, type),
    send: (id, msg) => request('send', id, msg),
    /** The msgs that have reached the debug node of this name or id. */
    messages: (node) =>
      ofKind('debug')
        .filter((event) => event.node === node)
        .map(({ msg }) => msg),
    statuses: (id) =>
      ofKind('status')
        .filter((event) => event.id === id && event.status.text)
        .map(({ status }) => status),
    /** Warnings and errors. */
    log: () => ofKind('log'),
    forget: () => void events.splice(0),
    isUp: () => child.exitCode === null && child.signalCode === null,
    /** Its simulations share its stdout, which closes when the last of them has kept its results. */
    async stop() {
      if (child.kill()) await once(child, 'close');
    },
  };
}
