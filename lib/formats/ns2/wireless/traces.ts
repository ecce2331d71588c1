import { expect, outputChannel } from '../session/bindings';
import { Tracing } from '../classes/traces';
import { realText } from '../numbers/conversions';
import type { NsModule } from '../session/session';
import type { Channel } from '../tcl';
import { Topology } from '../topology/topology';
import { namPlace, NamRadioFormat } from '../trace/nam-radio-format';
import { NewRadioFormat, OldRadioFormat } from '../trace/ns-radio-format';
import { watchRadios, type RadioFormat } from '../trace/radio-events';
import { HopCounts } from '../topology/field';
import { Movements } from '../topology/movements';

class RadioTracing {
  usesNewFormat = false;
}

/** Scripts give /dev/null because ns-2 insists on a trace. */
const isKept = (channel: Channel | undefined): channel is Channel => !!channel && channel.path !== '/dev/null';

/** The wireless lines of both kinds of trace. */
export const radioTraces: NsModule = {
  simulator(ns) {
    const tracing = ns.shared(Tracing);
    return {
      'use-newtrace': () => void (ns.shared(RadioTracing).usesNewFormat = true),
      'namtrace-all-wireless'(simulator, args) {
        const [name, width, height] = expect(args, 'namtrace-all-wireless channel width height');
        if (tracing.all.nam !== outputChannel(ns, name)) simulator.call('namtrace-all', [name]);
        tracing.field = { width, height };
      },
      initial_node_pos(_, args) {
        const [name, size] = expect(args, 'initial_node_pos node size');
        const node = ns.shared(Topology).node(name);
        const colour = node.radio?.joules === undefined ? node.colour : 'green';
        tracing.all.nam?.write(namPlace(node.id, ns.shared(Movements).positionOf(node), size, colour));
      },
      'nam-end-wireless': (_, [time = realText(ns.now)]) => tracing.all.nam?.write(`W -t ${time}\n`),
    };
  },
  start(ns, network) {
    const { nodes } = ns.shared(Topology);
    const { ns: trace, nam } = ns.shared(Tracing).all;
    const formats: RadioFormat[] = [];
    const Format = ns.shared(RadioTracing).usesNewFormat ? NewRadioFormat : OldRadioFormat;
    if (isKept(trace)) formats.push(new Format((text) => trace.write(text), ns.shared(HopCounts)));
    if (isKept(nam)) formats.push(new NamRadioFormat((text) => nam.write(text)));
    if (formats.length > 0) watchRadios(network, formats, ({ address }) => nodes[address]!.radio!.traced);
  },
};
