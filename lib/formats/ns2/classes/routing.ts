import { expect } from '../session/bindings';
import type { NsModule } from '../session/session';
import { TclError } from '../tcl';
import { Topology } from '../topology/topology';

/** The variants of `wsn-routing`, by ns-2's names. */
const PROTOCOLS = new Map([
  ['Static', 'static'],
  ['Session', 'session'],
  ['DV', 'distance-vector'],
  ['LS', 'link-state'],
]);

class Routing {
  name = 'Static';
}

export const routing: NsModule = {
  define({ interp: { objects } }) {
    objects.defineClass('Agent/rtProto', { superclass: 'SplitObject' });
    for (const name of [...PROTOCOLS.keys(), 'Direct']) objects.defineClass(`Agent/rtProto/${name}`);
  },
  simulator: (ns) => ({
    rtproto(_, args) {
      ns.beforeRun('rtproto');
      const [name] = expect(args, 'rtproto protocol ?node...?');
      if (!PROTOCOLS.has(name))
        throw new TclError(
          `unknown routing protocol "${name}"`,
          `Supported protocols: ${[...PROTOCOLS.keys()].join(', ')}`,
        );
      if (args.length > 1) ns.warn('the list of nodes has no effect: all nodes run this protocol', 'ignored-setting');
      ns.shared(Routing).name = name;
    },
  }),
  describe(ns, builder) {
    if (ns.shared(Topology).links.size === 0) return;
    builder.add('wsn-routing', 'routing', { protocol: PROTOCOLS.get(ns.shared(Routing).name), allLinked: true });
  },
};
