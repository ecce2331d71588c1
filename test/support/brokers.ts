import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { requireProgram, scratchFile, waitFor } from './system';

const HOST = '127.0.0.1';

async function listen(server): Promise<number> {
  await once(server.listen(0, HOST), 'listening');
  return server.address().port;
}

export async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

export async function startAedes() {
  const { Aedes } = await import('aedes');
  const broker = await Aedes.createBroker();
  const server = createServer(broker.handle);
  return {
    port: await listen(server),
    async stop() {
      await new Promise<void>((resolve) => broker.close(resolve));
      server.close();
    },
  };
}

/** Give the port of one that was stopped, to bring it back. */
export async function startMosquitto(test?: Mocha.Context, formerPort?: number) {
  const program = requireProgram(test, 'mosquitto');
  const port = formerPort ?? (await freePort());
  const settings = scratchFile('mosquitto.conf', `listener ${port} ${HOST}\nallow_anonymous true\n`);
  const child = spawn(program, ['-c', settings], { stdio: 'ignore' });
  const stop = async () => {
    if (child.kill()) await once(child, 'exit');
  };
  const accepts = () =>
    new Promise((resolve) => {
      const socket = connect(port, HOST, () => resolve(socket.destroy())).on('error', () => resolve(false));
    });
  try {
    await waitFor('mosquitto to listen', accepts);
  } catch (error) {
    await stop();
    throw error;
  }
  return { port, stop };
}
