import type { SavedNode } from '../formats/flow/flow-file';
import { nameOf } from '../formats/flow/saved-nodes';
import { InputError, messageOf } from '../kernel/errors';
import { isRecord } from '../scenario/read-params';

export const START_WITHIN_MS = 20_000;

/** When a flow cannot start, Node-RED prints the stack of the error, and goes on as if it had. */
const START_FAULT = /^\w*Error: (.*)\n(?![^]*Function node)[^]*runtime[\\/]lib[\\/]flows[\\/]/;
const CIRCLE = /^Circular config node dependency detected: (.*)$/;

function explained(cause: string, flows: readonly SavedNode[]): string {
  const id = CIRCLE.exec(cause)?.[1];
  const node = flows.find((each) => id !== undefined && each['id'] === id);
  if (!node) return cause;
  const property = Object.keys(node).find((name) => name !== 'id' && node[name] === id);
  return property === undefined
    ? `${cause}; configuration nodes must not refer to each other in a circle`
    : `${cause}; the ${property} of ${nameOf(node)} is the same as its id, so it is taken to refer to itself: change one of them`;
}

/** Waits for the flows that `deploy` sets, and rejects with an InputError in each of the ways in which they fail. */
export async function awaitStart(
  events: NodeJS.EventEmitter,
  flows: readonly SavedNode[],
  deploy: () => Promise<unknown>,
): Promise<void> {
  const { log } = console;
  const faults: string[] = [];
  let end!: (fault?: string) => void;
  const ended = new Promise<void>((resolve) => {
    end = (fault): void => {
      if (fault !== undefined) faults.push(fault);
      resolve();
    };
  });
  const onStarted = (): void => end();
  function onState({ id, payload }: Record<string, unknown>): void {
    if (id === 'runtime-state' && isRecord(payload) && payload['error'])
      end(`${messageOf(payload['error'])} ${JSON.stringify(payload['modules'] ?? payload['types'] ?? [])}`);
  }
  const timer = setTimeout(() => end(`it had not started after ${START_WITHIN_MS / 1000} s`), START_WITHIN_MS);
  events.on('flows:started', onStarted).on('runtime-event', onState);
  console.log = (...args: unknown[]): void => {
    const cause = typeof args[0] === 'string' ? START_FAULT.exec(args[0])?.[1] : undefined;
    if (cause === undefined) log(...args);
    else faults.push(explained(cause, flows));
  };
  try {
    await Promise.all([ended, deploy()]);
  } catch (error) {
    faults.push(messageOf(error));
  } finally {
    console.log = log;
    clearTimeout(timer);
    events.off('flows:started', onStarted).off('runtime-event', onState);
  }
  if (faults.length > 0) throw new InputError(`Node-RED could not start the flow: ${faults[0]}`);
}
