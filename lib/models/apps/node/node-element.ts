import { breathe } from '../../../kernel/breathe';
import { InputError } from '../../../kernel/errors';
import { defineElement, type ElementContext, type Message, type Status } from '../../../scenario/element';
import type { Values } from '../../../scenario/params';
import { readValues } from '../../../scenario/read-params';
import { formatValue } from '../../../scenario/units';
import { versionOf } from '../../../scenario/versions';
import { Clusters } from '../clusters/clusters';
import { checkMotes, readDestination, selectMotes } from '../../core/addressing';
import { MoteGroup, PacketInlet, PartTemplate, type Hop } from '../../core/layers';
import type { Mote } from '../../core/mote';
import type { Role } from '../../core/mote-kind';
import { Network } from '../../core/network';
import { BROADCAST, type Packet } from '../../core/packet';
import { holdsRequest } from '../queries/query';
import { ONLY_SINKS_ASK, Requests } from '../queries/requests';
import { ReadingCounts } from '../sensing/readings';
import { readingsDelivered, Reporter } from '../sensing/reporter';
import { selfTest } from '../sensing/self-test';
import { Deployment } from '../../world/placement/deployment';
import { readPlaces } from '../../world/placement/listed-places';
import { readPositionsFile } from '../../world/placement/positions-file';
import { contentOf, emitReceived, eventMessage, stateMessage } from './messages';
import { nodeCommands, nodeParams } from './node-params';
import { isWiredOnly, stackOf, type Stack } from '../../net/stack';

const NETWORK = 0;
const DATA = 1;
const EVENTS = 2;

type NodeValues = Values<typeof nodeParams>;

/** Gives each mote a function that returns where its reports go. */
function destinations({ role, destination }: NodeValues, { simulation }: ElementContext): (mote: Mote) => () => number {
  const clusters = simulation.shared(Clusters);
  if (role === 'cluster-head' && ['head', 'broadcast'].includes(destination))
    throw new InputError(`destination: a cluster head reports to sink or to an address, not to ${destination}`);
  if (destination === 'head') {
    if (clusters.heads.length === 0) throw new InputError('destination: no wsn-node has the role cluster head');
    return (mote) => clusters.nearestTo(mote);
  }
  const address = readDestination(destination, simulation.shared(Network));
  return () => () => address;
}

function checkHeads(heads: readonly Mote[], context: ElementContext): void {
  const clusters = context.simulation.shared(Clusters);
  // It refuses heads that report to one another in a circle.
  for (const head of heads) clusters.endOfChain(head);
  const addresses = new Set(heads.map(({ address }) => address));
  if (!heads[0]!.network.motes.some((mote) => addresses.has(Reporter.of(mote).destination())))
    context.warn("no mote reports to it: set the sensors' destination to head, or to a head's address", 'not-wired');
}

async function installApplicationsAndStack(
  motes: readonly Mote[],
  values: NodeValues,
  routing: Stack,
  context: ElementContext,
): Promise<void> {
  const network = context.simulation.shared(Network);
  const parts = context.upstream(PartTemplate);
  const clusters = context.simulation.shared(Clusters);
  const requests = context.simulation.shared(Requests);
  const destinationOf = destinations(values, context);
  const emitData = (build: () => Message): void => context.emit(DATA, build);
  const readings = context.simulation.shared(ReadingCounts);
  let senses = false;

  function receive(packet: Packet, mote: Mote): void {
    for (const reading of readingsDelivered(packet, mote)) readings.count('delivered', reading);
    if (context.isWired(DATA)) emitReceived(packet, mote, emitData);
    clusters.receive(mote, packet);
    requests.receive(mote, packet);
  }

  for (const mote of motes) {
    const reporter = new Reporter(mote, values, destinationOf(mote), context);
    mote.addApplication(reporter);
    for (const part of parts) part.fit(mote);
    senses ||= reporter.samplesOnItsOwn && !reporter.hasScript;
    mote.install(routing.attach(mote));
    mote.addApplication({ owner: context.owner, receive: (packet) => receive(packet, mote) });
    context.connect(mote.stateChanges, () => context.emit(EVENTS, () => stateMessage(mote)));
    await breathe();
  }
  if (!senses || values.role === 'sink') return;
  if (motes[0]!.interfaces.length === 0)
    context.warn('its readings go nowhere: wire output 1 to a wsn-routing or a wsn-mac', 'not-wired');
  else if (values.destination === 'sink' && network.sinks.length === 0) {
    context.warn('there is no sink, so its readings go nowhere: add a wsn-node with the role sink', 'no-sink');
  }
}

/** A packet at the end of a one-way stream goes to the mote it is addressed to, if that is one of these. */
function arrive({ packet, to, via, headers }: Hop, motes: readonly Mote[], { ledger }: Network): void {
  const addressed = motes.filter(({ address }) => to === address || to === BROADCAST);
  for (const mote of addressed) {
    const copy = ledger.copyAt(packet, mote.address);
    if (mote.state === 'awake') mote.router!.receive({ packet: copy, from: packet.source, via, headers, signal: 1 });
    else mote.drop(copy, mote.state);
  }
  if (addressed.length > 0) ledger.release(packet, packet.source);
  else ledger.drop(packet, packet.source, 'no-route');
}

function statusOf(motes: readonly Mote[], role: Role, clusters: Clusters): Status {
  const total = (of: (mote: Mote) => number): number => motes.reduce((sum, mote) => sum + of(mote), 0);
  const counts = {
    sent: total((mote) => mote.counts.sent),
    received: total((mote) => mote.counts.received),
    children: role === 'cluster-head' ? total((mote) => clusters.childrenOf(mote).length) : 0,
    asleep: total((mote) => Number(mote.state === 'asleep')),
    dead: total((mote) => Number(mote.state === 'dead')),
  };
  const always = role === 'sink' ? 'received' : 'sent';
  const shown = Object.entries(counts).filter(([name, count]) => count > 0 || name === always);
  const text = [
    ...(motes.length > 1 ? [`${motes.length} motes`] : []),
    ...shown.map(([name, count]) => `${count} ${name}`),
  ];
  return { level: counts.dead > 0 ? 'warning' : counts.asleep === motes.length ? 'idle' : 'ok', text: text.join(', ') };
}

function describe(motes: readonly Mote[]): string[] {
  const ends = motes.length > 1 ? [motes[0]!, motes.at(-1)!] : motes;
  const places = ends.map(({ address, hierarchicalAddress, position: { x, y, z } }) => {
    return `mote ${address}${hierarchicalAddress ? ` (${hierarchicalAddress})` : ''} at (${[x, y, z].map((value) => formatValue(value, '', 6)).join(', ')}) m`;
  });
  return motes.length > 1 ? [`${motes.length} motes`, ...places] : places;
}

export const nodeElement = defineElement({
  type: 'wsn-node',
  label: 'motes',
  labelledBy: 'role',
  summary: 'One mote, or a whole population of like motes.',
  params: nodeParams,
  input: { label: 'parts, links, data to send, commands', accepts: ['part', 'link', 'messages'] },
  outputs: [
    { label: 'network', carries: 'packets' },
    { label: 'data received', carries: 'messages' },
    { label: 'events', carries: 'messages' },
  ],
  commands: nodeCommands,
  async create(values, context) {
    const { simulation, owner } = context;
    const network = simulation.shared(Network);
    const clusters = simulation.shared(Clusters);
    const deployment = simulation.shared(Deployment);
    const table = values.positions === '' ? undefined : await readPositionsFile(values.positions, values, context);
    const name = context.spec.name || `${values.role}s`;
    const motes: Mote[] = [];
    let stack: Stack;
    deployment.add({
      kind: { ...values, owner, name },
      version: versionOf(context.spec.params),
      layout: values,
      firstAddress: values.address,
      firstExtendedAddress: values.extendedAddress === '' ? undefined : BigInt(`0x${values.extendedAddress}`),
      firstHierarchicalAddress: values.hierarchicalAddress || undefined,
      rows: table?.rows ?? (values.placement === 'listed' ? readPlaces(values.places) : undefined),
      warn: (text) => context.warn(text),
      isWiredOnly: () => isWiredOnly(context, NETWORK),
      motes,
    });

    function send({ mote, destination }: Values<typeof nodeCommands.send.params>, message: Message): void {
      const usual = values.role === 'sink' && values.destination === 'sink' ? 'broadcast' : values.destination;
      const sender = selectMotes(motes, mote)[0]!;
      const wanted = destination || usual;
      const address = wanted === 'head' ? Reporter.of(sender).destination() : readDestination(wanted, network);
      sender.send(contentOf(message, network.flow(`${name}, msgs`), address));
    }

    const ask = (message: Message): void => simulation.shared(Requests).ask(motes, message);

    return {
      offers: [new MoteGroup(motes), new PacketInlet((hop) => arrive(hop, motes, network))],
      async link() {
        await deployment.deploy();
        stack = stackOf(context, NETWORK);
        await installApplicationsAndStack(motes, values, stack, context);
      },
      async start() {
        if (values.role === 'cluster-head') checkHeads(motes, context);
        await stack.prepare();
        for (const mote of motes) {
          mote.boot();
          await breathe();
        }
      },
      receive(message) {
        if (values.role === 'sink' && holdsRequest(message)) ask(message);
        else send(readValues(nodeCommands.send, message), message);
      },
      checkCommand(command, args) {
        const { destination } = args;
        checkMotes(motes, args);
        if (typeof destination === 'string' && destination !== '') readDestination(destination, network);
        if (command === 'request' && values.role !== 'sink') throw new InputError(ONLY_SINKS_ASK);
      },
      commands: {
        send,
        request: (_, message) => ask(message),
        'self-test'({ mote }) {
          for (const each of selectMotes(motes, mote)) {
            const result = selfTest(each);
            context.emit(EVENTS, () => eventMessage(each, 'self-test', result));
          }
        },
        start: ({ mote }) => selectMotes(motes, mote).forEach((each) => Reporter.of(each).setRunning(true)),
        stop: ({ mote }) => selectMotes(motes, mote).forEach((each) => Reporter.of(each).setRunning(false)),
        sleep: ({ mote, duration }) => selectMotes(motes, mote).forEach((each) => each.sleep(duration)),
        wake: ({ mote }) => selectMotes(motes, mote).forEach((each) => each.wake()),
        kill: ({ mote }) => selectMotes(motes, mote).forEach((each) => each.kill()),
        move({ mote, x, y, z, speed }, message) {
          for (const each of selectMotes(motes, mote)) {
            const target = { x: x ?? each.position.x, y: y ?? each.position.y, z: z ?? each.position.z };
            if (speed === undefined) each.moveTo(target);
            else each.travelTo(target, speed);
            if (message['dragged'] === true) deployment.dragged.set(each, target);
          }
        },
      },
      status: () => statusOf(motes, values.role, clusters),
      shapes: (request) => clusters.shapes(motes, request),
      describe: () => describe(motes),
      table: () => table?.summary(motes),
    };
  },
});
