import { DROP_REASONS, dropReasons } from '../observe/drop-reasons';
import { Tally } from '../observe/statistics';
import type { Metric } from '../scenario/element';
import { asTotal, fromTally } from '../scenario/metric-kinds';
import type { Simulation } from '../scenario/simulation';
import { ENERGY_STATES } from './core/energy-consumer';
import { gatewayMetrics } from './bridge/gateway/counts';
import type { Mote } from './core/mote';
import { MoteFigures } from './core/mote-figures';
import { Network } from './core/network';
import type { PacketAccount } from './core/packet-account';
import type { PacketCounts } from './core/packet-counts';
import { ReadingCounts } from './apps/sensing/readings';
import { estimateLifetime } from './diagnosis/lifetime-estimate';
import { videoMetrics } from './video/metrics';

type Value = number | null;

function ofNetwork(name: string, unit: string, help: string, read: (network: Network) => Value): Metric {
  return { name, unit, help, read: (simulation) => read(simulation.shared(Network)) };
}

function ofSensed(name: string, help: string, figure: 'count' | 'mean' | 'min' | 'max'): Metric {
  return { name, unit: '', help, ...fromTally((simulation) => simulation.shared(ReadingCounts).sensed, figure) };
}

function ofReadings(fate: 'delivered' | 'overwritten', help: string): Metric {
  return {
    name: `readings.${fate}`,
    unit: '',
    help,
    read: (simulation) => simulation.shared(ReadingCounts)[fate],
    afterWarmUp: (simulation) => () => simulation.shared(ReadingCounts).afterWarmUp[fate],
  };
}

const motesAt = (simulation: Simulation, address: number | undefined): readonly Mote[] =>
  address === undefined ? simulation.shared(Network).motes : [simulation.shared(Network).get(address)];

/** A metric of all the motes, or of one if asked. */
function ofMotes(name: string, unit: string, help: string, read: (motes: readonly Mote[]) => Value): Metric {
  return { name, unit, help, perMote: true, read: (simulation, address) => read(motesAt(simulation, address)) };
}

function sumOfMotes(name: string, unit: string, help: string, of: (mote: Mote) => number): Metric {
  return asTotal(ofMotes(name, unit, help, total(of)));
}

/** A metric of the packets that were sent in so many seconds. */
function ofAccount(
  name: string,
  unit: string,
  help: string,
  read: (account: PacketAccount, seconds: number) => Value,
): Metric {
  return {
    ...ofNetwork(name, unit, help, ({ ledger, kernel }) => read(ledger, kernel.now)),
    afterWarmUp: (simulation) => () =>
      read(simulation.shared(Network).ledger.afterWarmUp, simulation.kernel.now - simulation.warmUp),
  };
}

/** A metric of all packets, or of those whose source is one mote. */
function ofPackets(name: string, unit: string, help: string, read: (counts: PacketCounts) => Value): Metric {
  return {
    ...ofAccount(name, unit, help, read),
    perMote: true,
    read(simulation, address) {
      const network = simulation.shared(Network);
      return read(address === undefined ? network.ledger : network.get(address).statistics);
    },
  };
}

/** The mean or the least of a figure, over those motes of a selection that have it; or one mote's own. */
function overMotes(
  name: string,
  unit: string,
  help: string,
  {
    figure,
    take,
    among = () => true,
  }: {
    readonly figure: (figures: MoteFigures) => Value;
    readonly take: 'mean' | 'min';
    readonly among?: (mote: Mote) => boolean;
  },
): Metric {
  function ofAll(simulation: Simulation, figuresOf: (mote: Mote) => MoteFigures): Value {
    const tally = new Tally();
    for (const mote of simulation.shared(Network).motes) {
      const value = among(mote) ? figure(figuresOf(mote)) : null;
      if (value !== null) tally.add(value);
    }
    return tally[take];
  }
  return {
    name,
    unit,
    help,
    perMote: true,
    read: (simulation, address) =>
      address === undefined
        ? ofAll(simulation, MoteFigures.ofWholeRun)
        : figure(MoteFigures.ofWholeRun(simulation.shared(Network).get(address))),
    afterWarmUp: (simulation) => () => ofAll(simulation, MoteFigures.measured),
  };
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
  sumOfMotes('nodes.restarts', '', 'Times that a mote started again on a recharged battery.', ({ restarts }) => restarts),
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
  { name: 'lifetime.estimate', unit: 's', help: 'When the first battery will be empty, at the loads after the start-up. It has no value until the run is long enough to tell that within 10 %.', read(simulation) {
    const estimate = estimateLifetime(simulation);
    return estimate.isKnown ? estimate.time : null;
  } },
  ofSensed('readings.sensed', 'Readings taken.', 'count'),
  ofReadings('delivered', 'Readings that reached their destination.'),
  ofReadings('overwritten', 'Readings pushed out of a full buffer.'),
  ofSensed('readings.mean', 'Mean of the values sensed.', 'mean'),
  ofSensed('readings.min', 'Least value sensed.', 'min'),
  ofSensed('readings.max', 'Greatest value sensed.', 'max'),
  ofPackets('packets.sent', '', 'Unicast application packets, each counted once at its source.', ({ sent }) => sent),
  ofPackets('packets.delivered', '', 'Those that reached their destination.', ({ delivered }) => delivered),
  ofPackets('packets.dropped', '', 'Those that were lost.', ({ dropped }) => dropped),
  ofPackets('packets.pending', '', 'Those still on their way.', ({ pending }) => pending),
  ofPackets('delivery.ratio', '%', 'Packets delivered, of those sent.', ({ deliveryRatio }) => deliveryRatio),
  overMotes('delivery.worst', '%', 'The same, for the mote that fares worst among those that sent any.', { figure: ({ packets }) => packets.deliveryRatio, take: 'min' }),
  ofAccount('delay.mean', 's', 'From sending a packet to its delivery.', ({ delay }) => delay.mean),
  ofAccount('delay.max', 's', 'The longest such delay.', ({ delay }) => delay.max),
  ofPackets('hops.mean', '', 'Hops made by a delivered packet.', ({ meanHops }) => meanHops),
  ofAccount('hops.max', '', 'The most hops made by one.', ({ delivered, mostHops }) => (delivered > 0 ? mostHops : null)),
  ofAccount('bytes.delivered', 'B', 'Application data delivered.', ({ deliveredBytes }) => deliveredBytes),
  ofAccount('throughput.mean', 'b/s', 'Application data delivered, over the time so far.', ({ deliveredBytes }, seconds) => (seconds > 0 ? (8 * deliveredBytes) / seconds : null)),
  ofAccount('broadcasts.sent', '', 'Application packets sent to all neighbours.', ({ broadcastsSent }) => broadcastsSent),
  ofAccount('broadcasts.received', '', 'Receptions of those.', ({ broadcastsReceived }) => broadcastsReceived),
  asTotal(ofNetwork('frames.sent', '', 'Radio transmissions, with retries, ACKs and beacons.', ({ framesSent }) => framesSent)),
  sumOfMotes('frames.collided', '', 'Frames lost at their addressee to interference. A broadcast has no addressee.', ({ statistics }) => statistics.collided),
  sumOfMotes('frames.retried', '', 'Retransmissions: the attempts to send a packet over one hop, after the first.', ({ statistics }) => statistics.retries),
  overMotes('radio.dutyCycle', '%', 'Share of its living time for which a radio is on; the mean over the motes that are not sinks or gateways.', { figure: ({ dutyCycle }) => dutyCycle, take: 'mean', among: (mote) => !isInfrastructure(mote) }),
  asTotal(ofNetwork('routing.packets', '', 'Packets of the routing protocols themselves, counted at every hop.', ({ routingPackets }) => routingPackets)),
  ...dropReasons.map((reason) =>
    ofAccount(`drops.${reason}`, '', `Packets lost because ${DROP_REASONS[reason]}.`, ({ drops }) => drops.get(reason) ?? 0),
  ),
  ...gatewayMetrics,
  ...videoMetrics,
  sumOfMotes('energy.consumed', 'J', 'Used by all motes, those on mains power too.', ({ energy }) => energy.consumed),
  ...ENERGY_STATES.map((state) =>
    sumOfMotes(`energy.${state}`, 'J', `The part of that booked under ${state}.`, ({ energy }) => energy.consumedIn(state)),
  ),
  sumOfMotes('energy.harvested', 'J', 'Brought in by harvesting.', ({ energy }) => energy.charge?.harvested ?? 0),
  sumOfMotes('energy.spilled', 'J', 'The part of that for which a full battery had no room.', ({ energy }) => energy.charge?.spilled ?? 0),
  sumOfMotes('energy.selfDischarge', 'J', 'Lost within the batteries.', ({ energy }) => energy.charge?.leaked ?? 0),
  ofMotes('energy.remaining', 'J', 'Left in the batteries.', (motes) => {
    const mortal = onBattery(motes);
    return mortal.length > 0 ? total(({ energy }) => energy.remaining)(mortal) : null;
  }),
];
