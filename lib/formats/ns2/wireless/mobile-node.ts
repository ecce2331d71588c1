import { bindFields, expect, INTEGER } from '../session/bindings';
import { Generators } from '../classes/rng';
import { readBoolean, readInteger, readReal } from '../numbers/conversions';
import type { NsModule, Session } from '../session/session';
import { TclError, type TclObject } from '../tcl';
import { Topology, type NsNode } from '../topology/topology';
import { describeRadios, describeMoves } from './elements';
import { Movements } from '../topology/movements';
import { NodeConfig, NsRadio } from '../topology/node-config';

/** Mobile IP's registration agent and the end of its tunnel hold the first ports. */
const MOBILE_IP_PORTS = 2;
const RANDOM_MOTION = { turnEvery: 30, topSpeed: 5 };

/** ns-2's own random motion: from a random place, and towards a new one at every turn. */
function moveAtRandom(ns: Session, node: NsNode): void {
  const movements = ns.shared(Movements);
  const { width, height } = node.radio!.area;
  const upTo = (most: number): number => most * ns.shared(Generators).standard.unit();
  function turn(): void {
    const speed = upTo(RANDOM_MOTION.topSpeed);
    movements.send(node, upTo(width), upTo(height), speed);
    ns.at(ns.now + RANDOM_MOTION.turnEvery, turn);
  }
  movements.put(node, { x: upTo(width), y: upTo(height), z: 0 });
  turn();
}

function addRadio(ns: Session, object: TclObject<NsNode>): void {
  const node = object.native;
  const radio = (node.radio = new NsRadio(ns, ns.shared(NodeConfig)));
  for (const name of ['ll', 'mac', 'netif'] as const) object.set(`${name}_(0)`, radio.parts[name].object);
  if (!radio.hasMobileIp) return;
  node.ports = MOBILE_IP_PORTS;
  const agent = ns.interp.objects.create('Agent/MIPMH');
  bindFields(agent, radio, { home_agent_: ['station', (text, name) => stationAt(ns, INTEGER(text, name))] });
  object.set('regagent_', agent);
}

function stationAt(ns: Session, address: number): number {
  ns.beforeRun('choosing a base station');
  if (ns.shared(Topology).nodes.some(({ packedAddress }) => packedAddress === address)) return address;
  throw new TclError(`no node has the address ${address}`, 'Give [AddrParams addr2id [$station node-addr]]');
}

/** Wireless nodes. */
export const mobileNodes: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    objects.defineClass('Agent/MIPMH');
    objects.defineClass<NsNode>('Node/MobileNode', {
      construct: (object) => addRadio(ns, object),
      methods: {
        setdest({ native }, args) {
          const [x, y, speed] = expect(args, 'setdest x y speed');
          ns.shared(Movements).send(native, readReal(x), readReal(y), readReal(speed));
        },
        'random-motion': ({ native }, args) =>
          void (native.radio!.movesAtRandom = readBoolean(expect(args, 'random-motion flag')[0])),
        start: ({ native }) => (native.radio!.movesAtRandom ? moveAtRandom(ns, native) : ''),
        'base-station': ({ native }, args) =>
          void (native.radio!.station = stationAt(ns, readInteger(expect(args, 'base-station address')[0]))),
        energy({ native: { id, radio } }) {
          if (radio!.joules === undefined) throw new TclError(`node ${id} was made with no -energyModel`);
          return (ns.network?.get(id).energy.remaining ?? radio!.joules).toFixed(6);
        },
        getMac: ({ native }) => native.radio!.parts.mac.object,
        sscs: () =>
          ns.warn('sscs has no effect: 802.15.4 runs without beacons or association, from time 0', 'model-limit'),
        NodeLabel: (object, args) => object.call('label', [args.join(' ')]),
        NodeClr: (object, args) => object.call('color', args),
        topography: () => '',
        'log-movement': () => '',
      },
    });
  },
  simulator: (ns) => ({ 'node-config': (_, args) => ns.shared(NodeConfig).set(args) }),
  describe: describeRadios,
  start(ns, network) {
    for (const { id, radio } of ns.shared(Topology).nodes)
      if (radio?.hasMobileIp) network.get(id).agents.length = MOBILE_IP_PORTS;
  },
  describeImport: describeMoves,
};
