import { Agent } from '../../../models/net/transport/agent';
import { bindFields, bindFixed, bindReadings, expect, INTEGER, nativeOf } from '../session/bindings';
import { CommandLog } from '../session/command-log';
import { readInteger } from '../numbers/conversions';
import { ownerAt, type NsModule, type Session } from '../session/session';
import { TclError, type TclObject } from '../tcl';
import { Topology, type NsNode } from '../topology/topology';

/** A script's agent. Its model joins the network only once there is one. */
export class NsAgent<Model extends Agent = Agent> {
  node: NsNode | undefined;
  port = -1;
  peer: NsAgent | undefined;

  constructor(
    ns: Session,
    readonly object: TclObject,
    readonly model: Model,
  ) {
    bindFields(object, model satisfies Agent, { fid_: ['flowId', INTEGER], class_: ['flowId', INTEGER] });
    bindFixed(ns, object, { ttl_: '32', prio_: '0' });
    bindReadings(ns, object, {
      agent_addr_: () => this.node?.id ?? -1,
      agent_port_: () => this.port,
      dst_addr_: () => this.peer?.node?.id ?? -1,
      dst_port_: () => this.peer?.port ?? -1,
    });
  }
}

export const agentNamed = (ns: Session, name: string): NsAgent => nativeOf<NsAgent>(ns, name, 'Agent', NsAgent);

function attach(ns: Session, agent: NsAgent, node: NsNode): void {
  const { object, model } = agent;
  agent.node = node;
  agent.port = node.ports++;
  object.set('node_', node.object);
  ns.withNetwork((network) => model.attach(network.get(node.id), ownerAt(object.createdAt, object.class.name)));
}

function point(ns: Session, from: NsAgent, to: NsAgent): void {
  if (!to.node) throw new TclError(`this ${to.object.class.name} must be attached to a node before it is connected`);
  from.peer = to;
  const address = to.node.id;
  ns.withNetwork(() => void (from.model.peer = { address, port: to.model.port }));
}

function connect(ns: Session, one: NsAgent, other: NsAgent): void {
  if (ns.hasBegun && one.peer && one.peer !== other) ns.leaveOut('connecting an agent anew during the run');
  point(ns, one, other);
  point(ns, other, one);
}

function attachApplication(ns: Session, agent: TclObject, type: string): TclObject {
  const application = ns.interp.objects.create(`Application/${type}`);
  application.call('attach-agent', [agent]);
  return application;
}

export const agents: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    const self = ({ name }: TclObject): NsAgent => agentNamed(ns, name);
    function send(object: TclObject, args: string[]): void {
      const bytes = readInteger(expect(args, 'send bytes ?flags?')[0]);
      ns.leaveOut('data that the script hands straight to an agent');
      const { model } = self(object);
      ns.withNetwork(() => model.sendMessage(bytes));
    }
    objects.defineClass('Agent', {
      defaults: { fid_: 0, ttl_: 32, prio_: 0 },
      methods: {
        'attach-node': (object, args) =>
          attach(ns, self(object), ns.shared(Topology).node(expect(args, 'attach-node node')[0])),
        'attach-app': (object, args) => attachApplication(ns, object, expect(args, 'attach-app type')[0]),
        'attach-source': (object, args) => attachApplication(ns, object, expect(args, 'attach-source type')[0]),
        port: (object) => self(object).port,
        'dst-port': (object) => self(object).peer?.port ?? -1,
        nodeid: (object) => self(object).node?.id ?? -1,
        send,
        sendmsg: send,
      },
    });
    objects.defineClass('Agent/Null', { construct: (object) => new NsAgent(ns, object, new Agent()) });
  },
  simulator: (ns) => ({
    'attach-agent'(_, args) {
      const [node, agent] = expect(args, 'attach-agent node agent');
      attach(ns, agentNamed(ns, agent), ns.shared(Topology).node(node));
    },
    'detach-agent'(_, args) {
      const agent = agentNamed(ns, expect(args, 'detach-agent node agent')[1]);
      ns.shared(CommandLog).note(agent, 'detach');
      ns.withNetwork(() => agent.model.detach());
    },
    connect(_, args) {
      const [one, other] = expect(args, 'connect agent agent');
      connect(ns, agentNamed(ns, one), agentNamed(ns, other));
      return one;
    },
    'simplex-connect'(_, args) {
      const [from, to] = expect(args, 'simplex-connect agent agent');
      point(ns, agentNamed(ns, from), agentNamed(ns, to));
      return from;
    },
    'create-connection': (_, args) => createConnection(ns, args)[0],
    'create-connection-list': (_, args) => createConnection(ns, args),
  }),
};

function createConnection(ns: Session, args: string[]): TclObject[] {
  const [sourceType, from, sinkType, to, flow] = expect(args, 'create-connection type node type node flow');
  function create(type: string, node: string): NsAgent {
    const agent = agentNamed(ns, ns.interp.objects.create(`Agent/${type}`).name);
    agent.object.set('fid_', flow);
    attach(ns, agent, ns.shared(Topology).node(node));
    return agent;
  }
  const [source, sink] = [create(sourceType, from), create(sinkType, to)];
  connect(ns, source, sink);
  return [source.object, sink.object];
}
