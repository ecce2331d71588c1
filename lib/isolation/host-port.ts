import { parentPort } from 'node:worker_threads';
import { messageOf } from '../kernel/errors';
import { Batcher } from './batcher';
import { CLOSE } from './supervisor-protocol';
import type { FromTask } from './thread-task';

/** What a supervised thread does. */
export interface Service<Incoming> {
  receive(message: Incoming): void;
  /** The thread exits afterwards. */
  close(): void | Promise<void>;
}

/** A supervised thread's way to the Node-RED that started it. */
export const hostPort = <Outgoing>(): Batcher<Outgoing> => new Batcher((batch) => parentPort!.postMessage(batch));

/** Sends what the work gives, or why it failed. */
export async function sendAnswer<Result>(port: Batcher<FromTask<Result>>, work: () => Promise<Result>): Promise<void> {
  try {
    port.add({ result: await work() });
  } catch (error) {
    port.add({ error: messageOf(error) });
  }
}

export function serve<Incoming>(service: Service<Incoming>): void {
  parentPort!.on('message', (batch: readonly Incoming[] | typeof CLOSE) => {
    if (batch !== CLOSE) for (const message of batch) service.receive(message);
    else void Promise.resolve(service.close()).finally(() => process.exit());
  });
}
