import { DROP_REASONS, dropReasons } from '../observe/drop-reasons';
import { Tally } from '../observe/statistics';
import type { Metric } from '../scenario/element';
import type { Simulation } from '../scenario/simulation';
import { ENERGY_STATES } from './core/energy-consumer';
import { gatewayMetrics } from './bridge/gateway/counts';
import type { Mote } from './core/mote';
import { Network } from './core/network';
import type { PacketCounts } from './core/packet-counts';
import { ReadingCounts } from './apps/sensing/readings';
import { videoMetrics } from './video/metrics';

type Value = number | null;

function ofNetwork(name: string, unit: string, help: string, read: (network: Network) => Value): Metric {
  return { name, unit, help, read: (simulation) => read(simulation.shared(Network)) };
}

function ofReadings(name: string, help: string, read: (counts: ReadingCounts) => Value): Metric {
  return { name, unit: '', help, read: (simulation) => read(simulation.shared(ReadingCounts)) };
}

/** A metric of all the motes, or of one if asked. */
function ofMotes(name: string, unit: string, help: string, read: (motes: readonly Mote[]) => Value): Metric {
  const pick = (simulation: Simulation, address: number | undefined): readonly Mote[] => {
    const network = simulation.shared(Network);
    return address === undefined ? network.motes : [network.get(address)];
  };
  return { name, unit, help, perMote: true, read: (simulation, address) => read(pick(simulation, address)) };
}

/** A metric of all packets, or of those whose source is one mote. */
function ofPackets(name: string, unit: string, help: string, read: (counts: PacketCounts) => Value): Metric {
  const pick = (simulation: Simulation, address: number | undefined): PacketCounts => {
    const network = simulation.shared(Network);
    return address === undefined ? network.ledger : network.get(address).statistics;
  };
  return { name, unit, help, perMote: true, read: (simulation, address) => read(pick(simulation, address)) };
}

function tallyOf(motes: readonly Mote[], of: (mote: Mote) => Value): Tally {
  const tally = new Tally();
  for (const mote of motes) {
    const value = of(mote);
    if (value !== null) tally.add(value);
  }
  return tally;
}

const isInfrastructure = (mote: Mote): boolean => mote.isSink || mote.isGateway || mote.station === mote;

const total =
  (of: (mote: Mote) => number) =>
  (motes: readonly Mote[]): number =>
    motes.reduce((sum, mote) => sum + of(mote), 0);

function deathTimes(motes: readonly Mote[]): number[] {
  return motes.flatMap(({ diedAt }) => diedAt ?? []).toSorted((a, b) => a - b);
}

const onBattery = (motes: readonly Mote[]): Mote[] => motes.filter(({ energy }) => energy.hasBattery);

/** Every run reports all of these, in this order. */
// prettier-ignore
export const metrics: readonly Metric[] = [
  ofNetwork('nodes.count', '', 'Motes, sinks included.', ({ motes }) => motes.length),
  ofMotes('nodes.alive', '', 'Motes that are awake or asleep.', total(({ state }) => Number(state !== 'dead'))),
  ofMotes('nodes.dead', '', 'Motes that ran out of energy or were killed.', total(({ state }) => Number(state === 'dead'))),
  ofMotes('nodes.restarts', '', 'Times that a mote started again on a recharged battery.', total(({ restarts }) => restarts)),
  ofNetwork('lifetime.first', 's', 'Time of the first death.', ({ motes }) => deathTimes(motes)[0] ?? null),
  ofNetwork('lifetime.half', 's', 'Time by which half of the motes with a battery had died.', ({ motes }) => {
    const mortal = onBattery(motes);
    return deathTimes(mortal)[Math.ceil(mortal.length / 2) - 1] ?? null;
  }),
  ofNetwork('lifetime.last', 's', 'Time by which every mote with a battery had died.', ({ motes }) => {
    const mortal = onBattery(motes);
    return deathTimes(mortal)[mortal.length - 1] ?? null;
  }),
  ofNetwork('lifetime.cutOff', 's', 'Time of the first death that left no living sink with a good link to a living mote, whatever the routing.', ({ sinkWatch }) => sinkWatch.cutOffAt ?? null),
  ofNetwork('lifetime.estimate', 's', 'When the first battery will be empty, if each goes on at its mean load so far.', ({ motes, kernel }) => {
    const soonest = onBattery(motes).reduce(
      (least, { energy, diedAt }) => Math.min(least, energy.charge && diedAt !== undefined ? diedAt : energy.lifeAtPaceOf(diedAt ?? kernel.now)),
      Infinity,
    );
    return soonest === Infinity ? null : soonest;
  }),
  ofReadings('readings.sensed', 'Readings taken.', ({ sensed }) => sensed.count),
  ofReadings('readings.delivered', 'Readings that reached their destination.', ({ delivered }) => delivered),
  ofReadings('readings.overwritten', 'Readings pushed out of a full buffer.', ({ overwritten }) => overwritten),
  ofReadings('readings.mean', 'Mean of the values sensed.', ({ sensed }) => sensed.mean),
  ofReadings('readings.min', 'Least value sensed.', ({ sensed }) => sensed.min),
  ofReadings('readings.max', 'Greatest value sensed.', ({ sensed }) => sensed.max),
  ofPackets('packets.sent', '', 'Unicast application packets, each counted once at its source.', ({ sent }) => sent),
  ofPackets('packets.delivered', '', 'Those that reached their destination.', ({ delivered }) => delivered),
  ofPackets('packets.dropped', '', 'Those that were lost.', ({ dropped }) => dropped),
  ofPackets('packets.pending', '', 'Those still on their way.', ({ pending }) => pending),
  ofPackets('delivery.ratio', '%', 'Packets delivered, of those sent.', ({ deliveryRatio }) => deliveryRatio),
  ofNetwork('delivery.worst', '%', 'The same, for the mote that fares worst among those that sent any.', ({ motes }) => tallyOf(motes, ({ statistics }) => statistics.deliveryRatio).min),
  ofNetwork('delay.mean', 's', 'From sending a packet to its delivery.', ({ ledger }) => ledger.delay.mean),
  ofNetwork('delay.max', 's', 'The longest such delay.', ({ ledger }) => ledger.delay.max),
  ofPackets('hops.mean', '', 'Hops made by a delivered packet.', ({ meanHops }) => meanHops),
  ofNetwork('hops.max', '', 'The most hops made by one.', ({ ledger }) => (ledger.delivered > 0 ? ledger.mostHops : null)),
  ofNetwork('bytes.delivered', 'B', 'Application data delivered.', ({ ledger }) => ledger.deliveredBytes),
  ofNetwork('throughput.mean', 'b/s', 'Application data delivered, over the time so far.', ({ ledger, kernel }) => (kernel.now > 0 ? (8 * ledger.deliveredBytes) / kernel.now : null)),
  ofNetwork('broadcasts.sent', '', 'Application packets sent to all neighbours.', ({ ledger }) => ledger.broadcastsSent),
  ofNetwork('broadcasts.received', '', 'Receptions of those.', ({ ledger }) => ledger.broadcastsReceived),
  ofNetwork('frames.sent', '', 'Radio transmissions, with retries, ACKs and beacons.', ({ framesSent }) => framesSent),
  ofMotes('frames.collided', '', 'Frames lost at their addressee to interference. A broadcast has no addressee.', total(({ statistics }) => statistics.collided)),
  ofMotes('frames.retried', '', 'Retransmissions: the attempts to send a packet over one hop, after the first.', total(({ statistics }) => statistics.retries)),
  ofMotes('radio.dutyCycle', '%', 'Share of its living time for which a radio is on; the mean over the motes that are not sinks or gateways.', (motes) => {
    const field = motes.length === 1 ? motes : motes.filter((mote) => !isInfrastructure(mote));
    return tallyOf(field, ({ dutyCycle, kernel }) => dutyCycle.at(kernel.now)).mean;
  }),
  ofNetwork('routing.packets', '', 'Packets of the routing protocols themselves, counted at every hop.', ({ routingPackets }) => routingPackets),
  ...dropReasons.map((reason) =>
    ofNetwork(`drops.${reason}`, '', `Packets lost because ${DROP_REASONS[reason]}.`, ({ ledger }) => ledger.drops.get(reason) ?? 0),
  ),
  ...gatewayMetrics,
  ...videoMetrics,
  ofMotes('energy.consumed', 'J', 'Used by all motes, those on mains power too.', total(({ energy }) => energy.consumed)),
  ...ENERGY_STATES.map((state) =>
    ofMotes(`energy.${state}`, 'J', `The part of that booked under ${state}.`, total(({ energy }) => energy.consumedIn(state))),
  ),
  ofMotes('energy.harvested', 'J', 'Brought in by harvesting.', total(({ energy }) => energy.charge?.harvested ?? 0)),
  ofMotes('energy.spilled', 'J', 'The part of that for which a full battery had no room.', total(({ energy }) => energy.charge?.spilled ?? 0)),
  ofMotes('energy.selfDischarge', 'J', 'Lost within the batteries.', total(({ energy }) => energy.charge?.leaked ?? 0)),
  ofMotes('energy.remaining', 'J', 'Left in the batteries.', (motes) => {
    const mortal = onBattery(motes);
    return mortal.length > 0 ? total(({ energy }) => energy.remaining)(mortal) : null;
  }),
];
