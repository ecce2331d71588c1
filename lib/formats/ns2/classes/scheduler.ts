import { expect } from '../session/bindings';
import { readReal, realText } from '../numbers/conversions';
import type { NsModule } from '../session/session';
import { TclError } from '../tcl';

const PACKET_HEADER_COMMANDS = ['remove-all-packet-headers', 'remove-packet-header', 'add-packet-header'];

/** The clock: `at`, `now`, `run` and `halt`. */
export const scheduler: NsModule = {
  define({ interp }) {
    // These only save ns-2 some memory.
    for (const name of PACKET_HEADER_COMMANDS) interp.defineCommand(name, () => '');
    interp.defineCommand('ns-version', () => '2.35');
  },
  simulator(ns) {
    const { interp } = ns;
    const pending = new Map<number, () => void>();
    let events = 0;
    function schedule(time: number, script: string): number {
      const id = ++events;
      const where = interp.location;
      const run = (): void => {
        pending.delete(id);
        interp.eval(script, where);
      };
      pending.set(id, ns.at(time, run));
      return id;
    }
    return {
      at(_, args) {
        const [time, script] = expect(args, 'at time script');
        return schedule(readReal(time), script);
      },
      'at-now': (_, args) => schedule(ns.now, expect(args, 'at-now script')[0]),
      after(_, args) {
        const [delay, script] = expect(args, 'after delay script');
        return schedule(ns.now + readReal(delay), script);
      },
      cancel(_, args) {
        const id = Number(expect(args, 'cancel event')[0]);
        pending.get(id)?.();
        pending.delete(id);
      },
      now: () => realText(ns.now),
      halt: () => ns.halt(),
      run() {
        if (ns.hasRun) throw new TclError('a script can run its simulation only once');
        ns.hasRun = true;
        interp.hold();
      },
      // All of ns-2's schedulers give the same order of events.
      'use-scheduler'(_, [kind]) {
        if (kind === 'RealTime') ns.warn('the RealTime scheduler has no effect; use --realtime');
      },
    };
  },
};
