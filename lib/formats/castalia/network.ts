import { MAX_MOTES } from '../../models/world/placement/deployment';
import type { ElementSpec } from '../../scenario/scenario';
import { ScenarioBuilder } from './scenario-builder';
import type { Rule } from './ini/lookup';
import { Module, type NodeModules, type IniContext, type Settings } from './modules/module';
import { applications, macs, mobilityManagers, processes, routings } from './modules';
import { channel } from './modules/channel';
import { deploymentOf, populationsOf } from './modules/deployment';
import { radio } from './modules/radio';
import { battery, board } from './modules/resources';
import { sensors } from './modules/sensors';

const MAX_PROCESSES = 100;

/** All that a node is made of, but for its place. */
interface NodeElements {
  readonly settings: Settings;
  readonly parts: readonly string[];
  readonly routing: string;
}

interface Shared {
  readonly builder: ScenarioBuilder;
  readonly channel: string;
  /** Adds the physical process with this index, on first use. */
  readonly processes: readonly (() => string)[];
}

function modulesOf(node: Module, network: Module): NodeModules {
  const communication = node.child('Communication');
  return {
    network,
    channel: network.child('wirelessChannel'),
    node,
    communication,
    application: node.child('Application'),
    routing: communication.child('Routing'),
    mac: communication.child('MAC'),
    radio: communication.child('Radio'),
    resources: node.child('ResourceManager'),
    sensors: node.child('SensorManager'),
    mobility: node.child('MobilityManager'),
  };
}

function stackOf(modules: NodeModules, shared: Shared): string {
  const { builder } = shared;
  const { communication } = modules;
  const chip = builder.share('wsn-radio', 'radio', radio(modules.radio, modules));
  const mac = communication.choice('MACProtocolName', macs, 'BypassMAC')(modules.mac, modules);
  const routing = communication.choice('RoutingProtocolName', routings, 'BypassRouting')(modules.routing, modules);
  const link = builder.share('wsn-mac', 'mac', { ...mac, radio: chip }, [shared.channel]);
  return builder.share('wsn-routing', 'routing', routing, [link]);
}

function nodeElementsOf(modules: NodeModules, shared: Shared): NodeElements {
  const { builder } = shared;
  const { node } = modules;
  const { isSink, senses, settings } = node.choice('ApplicationName', applications)(modules.application, modules);
  const movement = node.choice('MobilityManagerName', mobilityManagers, 'NoMobilityManager')(modules.mobility, modules);
  const parts = [
    builder.share('wsn-app', 'app', settings),
    builder.share('wsn-battery', 'battery', battery(modules.resources)),
  ];
  if (movement) parts.push(builder.share('wsn-mobility', 'mobility', movement));
  const sensor = sensors(modules.sensors, shared.processes.length);
  if (senses && sensor) {
    const process = shared.processes[sensor.process]!();
    parts.push(builder.share('wsn-generator', 'sensor', sensor.settings, [], process));
    builder.wire(process, parts.at(-1)!);
  }
  return {
    settings: { role: isSink ? 'sink' : 'sensor', ...board(modules) },
    parts,
    routing: stackOf(modules, shared),
  };
}

function processesOf(context: IniContext, network: Module, builder: ScenarioBuilder): (() => string)[] {
  const mapping = network.choice('physicalProcessName', processes, 'CustomizablePhysicalProcess');
  const count = network.count('numPhysicalProcesses', 1, 0, MAX_PROCESSES);
  return context.lookup.rulesByIndex(count).map((own, index) => {
    const module = new Module(context, 'SN.physicalProcess[]', index, own);
    module.ignore('collectTraceInfo', 'description');
    const settings = mapping(module);
    let id: string | undefined;
    const add = (): string => (id ??= builder.add('wsn-process', `process ${index}`, settings));
    // Only the lone default process is left out where nothing senses it.
    if (count > 1 || network.has('physicalProcessName')) add();
    return add;
  });
}

/** Coordinates aside, nodes that the same lines single out are alike. */
const rulesKeyOf = (own: readonly Rule[]): string =>
  own.flatMap(({ entry, rank }) => (/\]\.[xyz]Coor$/.test(entry.key) ? [] : rank)).join();

/** Castalia's network `SN` as palette elements. */
export function elementsOf(context: IniContext): ElementSpec[] {
  const builder = new ScenarioBuilder();
  const network = new Module(context, 'SN');
  network.ignore('debugInfoFileName');
  network.choice('wirelessChannelName', { WirelessChannel: true }, 'WirelessChannel');
  const count = network.count('numNodes', undefined, 1, MAX_MOTES);
  const shared: Shared = {
    builder,
    channel: builder.add('wsn-channel', 'channel', channel(network.child('wirelessChannel'), network)),
    processes: processesOf(context, network, builder),
  };

  const groupsByRules = new Map<string, Module[]>();
  const groups = new Map<string, { readonly elements: NodeElements; readonly nodes: Module[] }>();
  for (const [index, own] of context.lookup.rulesByIndex(count).entries()) {
    const node = new Module(context, 'SN.node[]', index, own);
    const rulesKey = rulesKeyOf(own);
    if (!groupsByRules.has(rulesKey)) {
      const elements = nodeElementsOf(modulesOf(node, network), shared);
      const content = JSON.stringify(elements);
      if (!groups.has(content)) groups.set(content, { elements, nodes: [] });
      groupsByRules.set(rulesKey, groups.get(content)!.nodes);
    }
    groupsByRules.get(rulesKey)!.push(node);
  }

  const deployment = deploymentOf(network);
  for (const { elements, nodes } of groups.values()) {
    for (const { name, settings } of populationsOf(nodes, deployment)) {
      const id = builder.add('wsn-node', name, { ...elements.settings, ...settings }, [elements.routing]);
      for (const part of elements.parts) builder.wire(part, id);
    }
  }
  return builder.elements();
}
