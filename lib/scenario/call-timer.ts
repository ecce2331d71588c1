import type { Activity } from './supervision';

export const LOOK_EVERY_MS = 50;
/** How long one call of a user's code may last. */
const STUCK_AFTER_MS = 5000;

/** Times the calls of another thread's scripts. It counts looks and reads no clock, since a process may be suspended. */
export class CallTimer {
  private call = 0;
  private looks = 0;

  /** Call it every LOOK_EVERY_MS. */
  isStuck({ call }: Activity): boolean {
    this.looks = call !== 0 && call === this.call ? this.looks + 1 : 0;
    this.call = call;
    return this.looks * LOOK_EVERY_MS >= STUCK_AFTER_MS;
  }
}

/** `file` is that of the script, if it has one. */
export function stuckText({ line }: Activity, file = ''): string {
  const place = [file, line > 0 ? `line ${line}` : ''].filter(Boolean).join(', ');
  return `${place && `${place}: `}the script was stopped after ${STUCK_AFTER_MS / 1000} s in one call; look for a regular expression, an array or a number that takes too long to work on`;
}

/** `process.exit` would wait for a thread that is stuck. */
export const killProcess = (): void => void process.kill(process.pid, 'SIGKILL');
