import { MAX_MOTES } from '../../../models/world/placement/deployment';
import type { RawValues } from '../../../scenario/params';
import { expect } from '../session/bindings';
import { fieldPositions } from '../topology/field-layout';
import { readInteger } from '../numbers/conversions';
import type { NsModule } from '../session/session';
import { TclError } from '../tcl';
import { NsNode, Topology } from '../topology/topology';
import { readAddress } from '../topology/addresses';
import { Movements } from '../topology/movements';
import { NodeConfig } from '../topology/node-config';
import { Tracing } from './traces';

/** Gives the settings of a `wsn-node` for this node alone. `otherwise` is its place if the script gave none. */
export function nodeParams({ id, address, place }: NsNode, otherwise = { x: 0, y: 0 }): RawValues {
  const { x, y } = place ?? otherwise;
  const point = { placement: 'point', east: `${x} m`, north: `${y} m`, up: place?.z ? `${place.z} m` : undefined };
  return { role: 'router', address: id, hierarchicalAddress: address, ...point };
}

export const nodes: NsModule = {
  define(ns) {
    const all = ns.shared(Topology).nodes;
    const tracing = ns.shared(Tracing);
    const addresses = new Set<string | undefined>();
    const marks = new Map<string, string>();
    ns.interp.objects.defineClass<NsNode>('Node', {
      construct(object, [dotted]) {
        ns.beforeRun('making a node');
        if (all.length >= MAX_MOTES) throw new TclError(`a simulation holds at most ${MAX_MOTES} nodes`);
        const address = dotted === undefined ? undefined : readAddress(dotted);
        if (address && addresses.has(address)) throw new TclError(`another node has the address ${address}`);
        addresses.add(address);
        const node = new NsNode(ns, object, all.length, address);
        all.push(node);
        object.set('id_', node.id);
        object.set('address_', node.packedAddress);
        ns.shared(Movements).bindCoordinates(object, node);
        return node;
      },
      methods: {
        id: ({ native }) => native.id,
        'node-addr': ({ native }) => native.address ?? native.id,
        neighbors: ({ native }) =>
          [...ns.shared(Topology).links.values()].filter(({ from }) => from === native).map(({ to }) => to.object),
        color({ native }, args) {
          const [colour] = expect(args, 'color name');
          const old = native.colour;
          if (ns.hasRun) tracing.animate('n', `-s ${native.id} -S COLOR -c ${colour} -o ${old} -i ${colour} -I ${old}`);
          native.colour = colour;
        },
        shape: ({ native }, args) => void (native.shape = expect(args, 'shape name')[0]),
        label({ native }, args) {
          const [label] = expect(args, 'label text');
          tracing.animate('n', `-s ${native.id} -S DLABEL -l "${label}" -L "${native.label}"`);
          native.label = label;
        },
        'label-color': ({ native }, args) =>
          tracing.animate('n', `-s ${native.id} -S DCOLOR -e "${expect(args, 'label-color name')[0]}" -E ""`),
        'label-at': ({ native }, args) =>
          tracing.animate('n', `-s ${native.id} -S DIRECTION -p "${expect(args, 'label-at side')[0]}" -P ""`),
        'add-mark'({ native }, args) {
          const [name, colour, shape] = expect(args, 'add-mark name colour ?shape?');
          const mark = `-s ${native.id} -n ${name} -c ${colour} -h ${shape || 'circle'}`;
          marks.set(`${native.id} ${name}`, mark);
          tracing.animate('m', mark);
        },
        'delete-mark'({ native }, args) {
          const mark = marks.get(`${native.id} ${expect(args, 'delete-mark name')[0]}`);
          if (mark) tracing.animate('m', `${mark} -X`);
        },
        attach: (node, args) =>
          ns.interp.objects.get(expect(args, 'attach agent ?port?')[0], 'Agent').call('attach-node', [node]),
        reset: () => '',
      },
    });
  },
  simulator: (ns) => ({
    node(_, args) {
      const config = ns.shared(NodeConfig);
      const [address] = expect(args, 'node ?address?');
      // With flat addresses a number may be given, which ns-2 ignores.
      const isDotted = address.includes('.') || config.get('addressType') === 'hierarchical';
      const wireless = config.isOn('sensorNode') ? 'Node/MobileNode/SensorNode' : 'Node/MobileNode';
      return ns.interp.objects.create(config.isWireless ? wireless : 'Node', isDotted ? args : []);
    },
    'get-node-by-id'(_, args) {
      const [id] = expect(args, 'get-node-by-id id');
      const node = ns.shared(Topology).nodes[readInteger(id)];
      if (!node) throw new TclError(`there is no node ${id}`);
      return node.object;
    },
    'get-number-of-nodes': () => ns.shared(Topology).nodes.length,
  }),
  async describe(ns, builder) {
    const topology = ns.shared(Topology);
    const wired = topology.nodes.filter(({ radio }) => !radio);
    if (wired.length === 0) return;
    const edges = topology.pairs().map((link) => {
      const { from, to, orientation } = topology.withReverse(link).find((each) => each.orientation) ?? link;
      return { from: from.id, to: to.id, orientation };
    });
    // Only a flow has a map to look at.
    const places = ns.options.isImport ? await fieldPositions(topology.nodes.length, edges) : [];
    for (const node of wired) {
      const params = nodeParams(node, places[node.id]);
      builder.add('wsn-node', builder.variableOf(node.object) ?? `node${node.id}`, params, [node]);
    }
  },
};
