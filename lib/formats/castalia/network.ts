import { MAX_MOTES } from '../../models/world/placement/deployment';
import type { ElementSpec } from '../../scenario/scenario';
import { Draft } from './scenario-builder';
import type { Rule } from './ini/lookup';
import { Module, type NodeModules, type Reading, type Settings } from './modules/module';
import { applications, macs, mobilityManagers, processes, routings } from './modules';
import { channel } from './modules/channel';
import { deploymentOf, populationsOf } from './modules/deployment';
import { radio } from './modules/radio';
import { battery, board } from './modules/resources';
import { sensors } from './modules/sensors';

const MAX_PROCESSES = 100;

/** All that a node is made of, but for its place. */
interface Build {
  readonly settings: Settings;
  readonly parts: readonly string[];
  readonly routing: string;
}

interface Shared {
  readonly draft: Draft;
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
  const { draft } = shared;
  const { communication } = modules;
  const chip = draft.share('wsn-radio', 'radio', radio(modules.radio, modules));
  const mac = communication.choice('MACProtocolName', macs, 'BypassMAC')(modules.mac, modules);
  const routing = communication.choice('RoutingProtocolName', routings, 'BypassRouting')(modules.routing, modules);
  const link = draft.share('wsn-mac', 'mac', { ...mac, radio: chip }, [shared.channel]);
  return draft.share('wsn-routing', 'routing', routing, [link]);
}

function buildOf(modules: NodeModules, shared: Shared): Build {
  const { draft } = shared;
  const { node } = modules;
  const { isSink, senses, settings } = node.choice('ApplicationName', applications)(modules.application, modules);
  const movement = node.choice('MobilityManagerName', mobilityManagers, 'NoMobilityManager')(modules.mobility, modules);
  const parts = [
    draft.share('wsn-app', 'app', settings),
    draft.share('wsn-battery', 'battery', battery(modules.resources)),
  ];
  if (movement) parts.push(draft.share('wsn-mobility', 'mobility', movement));
  const sensor = sensors(modules.sensors, shared.processes.length);
  if (senses && sensor) {
    const process = shared.processes[sensor.process]!();
    parts.push(draft.share('wsn-generator', 'sensor', sensor.settings, [], process));
    draft.wire(process, parts.at(-1)!);
  }
  return {
    settings: { role: isSink ? 'sink' : 'sensor', ...board(modules) },
    parts,
    routing: stackOf(modules, shared),
  };
}

function processesOf(reading: Reading, network: Module, draft: Draft): (() => string)[] {
  const mapping = network.choice('physicalProcessName', processes, 'CustomizablePhysicalProcess');
  const count = network.count('numPhysicalProcesses', 1, 0, MAX_PROCESSES);
  return reading.lookup.rulesByIndex(count).map((own, index) => {
    const module = new Module(reading, 'SN.physicalProcess[]', index, own);
    module.ignore('collectTraceInfo', 'description');
    const settings = mapping(module);
    let id: string | undefined;
    const add = (): string => (id ??= draft.add('wsn-process', `process ${index}`, settings));
    // Only the lone default process is left out where nothing senses it.
    if (count > 1 || network.has('physicalProcessName')) add();
    return add;
  });
}

/** Coordinates aside, nodes that the same lines single out are alike. */
const likenessOf = (own: readonly Rule[]): string =>
  own.flatMap(({ entry, rank }) => (/\]\.[xyz]Coor$/.test(entry.key) ? [] : rank)).join();

/** Castalia's network `SN` as palette elements. */
export function elementsOf(reading: Reading): ElementSpec[] {
  const draft = new Draft();
  const network = new Module(reading, 'SN');
  network.ignore('debugInfoFileName');
  network.choice('wirelessChannelName', { WirelessChannel: true }, 'WirelessChannel');
  const count = network.count('numNodes', undefined, 1, MAX_MOTES);
  const shared: Shared = {
    draft,
    channel: draft.add('wsn-channel', 'channel', channel(network.child('wirelessChannel'), network)),
    processes: processesOf(reading, network, draft),
  };

  const groupsByLikeness = new Map<string, Module[]>();
  const groups = new Map<string, { readonly build: Build; readonly nodes: Module[] }>();
  for (const [index, own] of reading.lookup.rulesByIndex(count).entries()) {
    const node = new Module(reading, 'SN.node[]', index, own);
    const likeness = likenessOf(own);
    if (!groupsByLikeness.has(likeness)) {
      const build = buildOf(modulesOf(node, network), shared);
      const content = JSON.stringify(build);
      if (!groups.has(content)) groups.set(content, { build, nodes: [] });
      groupsByLikeness.set(likeness, groups.get(content)!.nodes);
    }
    groupsByLikeness.get(likeness)!.push(node);
  }

  const deployment = deploymentOf(network);
  for (const { build, nodes } of groups.values()) {
    for (const { name, settings } of populationsOf(nodes, deployment)) {
      const id = draft.add('wsn-node', name, { ...build.settings, ...settings }, [build.routing]);
      for (const part of build.parts) draft.wire(part, id);
    }
  }
  return draft.elements();
}
