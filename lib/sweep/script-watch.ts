// A script that is stuck in a built-in cannot stop itself, so the thread that gave out its run watches it.
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { sourceNameOf } from '../models/script/source';
import { CallTimer, LOOK_EVERY_MS, stuckText } from '../scenario/call-timer';
import { ownerOf, type Scenario } from '../scenario/scenario';
import { readActivity, threadCells } from '../scenario/supervision';

/** The labels and the files are those of the scenario's elements. */
interface Watched {
  readonly cells: Int32Array;
  readonly labels: readonly string[];
  readonly files: readonly (string | undefined)[];
}

/** Call in the thread that is about to run the scenario. */
export function offerToWatch(port: MessagePort, { elements }: Scenario): void {
  if (!elements.some(({ type }) => type === 'wsn-script')) return;
  const labels = elements.map((spec) => ownerOf(spec).label);
  port.postMessage({ cells: threadCells, labels, files: elements.map(sourceNameOf) } satisfies Watched, []);
}

/** Watches one run, whose thread is given `port`. */
export class ScriptWatch {
  private readonly channel = new MessageChannel();
  private readonly stuck = new AbortController();
  private interval: NodeJS.Timeout | undefined;
  readonly port = this.channel.port2;
  /** Its reason is the run's error, as text. */
  readonly signal = this.stuck.signal;

  constructor() {
    this.channel.port1.once('message', (watched: Watched) => this.watch(watched));
  }

  close(): void {
    clearInterval(this.interval);
    this.channel.port1.removeAllListeners('message').close();
  }

  private watch({ cells, labels, files }: Watched): void {
    const timer = new CallTimer();
    this.interval = setInterval(() => {
      const activity = readActivity(cells);
      const { element } = activity;
      if (timer.isStuck(activity)) this.stuck.abort(`${labels[element]}: ${stuckText(activity, files[element])}`);
    }, LOOK_EVERY_MS);
  }
}
