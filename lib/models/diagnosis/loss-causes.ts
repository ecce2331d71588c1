import { DROP_REASONS, type DropReason } from '../../observe/drop-reasons';
import type { Mote } from '../core/mote';
import { ANY_SINK, NOBODY } from '../core/packet';
import { LayerWires } from '../core/stack';
import { isStarMember } from '../link/mac/star';
import { idealLinkOf } from '../link/ideal/ideal-link';
import { BaseRouter } from '../net/routing/base-router';
import { RingsRouter } from '../net/routing/rings';
import { SIGNIFICANT_SHARE, type Cause, type Losses } from './cause';
import { causeInDutyCycle } from './duty-cycle-causes';
import { cannotReceive, causeIn, deadMote, weakLink } from './link-causes';
import { GRADES, isClean, linkBetween, macsOf, type Link } from './links';
import { destinationsOf } from './scenario-causes';
import { START_UP } from './shortfall';
import { collidesOften, collisions, overload } from './traffic-causes';
import { dBm, listed, metres, nameOf } from './words';

const LISTED_REASONS = 3;
/** Packets that wait at one mote, and a delay as a share of the run. */
const LONG_BACKLOG = 100;
const LONG_DELAY = 0.1;

const isAsleep = ({ state }: Mote): boolean => state === 'asleep';
const isInterference = (loss: DropReason | undefined): boolean => loss === 'collision' || loss === 'receiver-busy';
const isWeakness = (loss: DropReason | undefined): boolean => loss === 'bit-errors' || loss === 'out-of-range';

/** The ideal link reaches any addressee, but routing knows only those whose broadcasts it hears. */
function beyondBroadcasts(place: Mote, destinations: readonly Mote[]): string | undefined {
  const link = idealLinkOf(place);
  if (!link) return undefined;
  const reached = new Set([link]);
  for (const each of reached) {
    if (destinations.includes(each.mote)) return undefined;
    for (const other of link.medium.around(each, link.range)) reached.add(other);
  }
  return `on the ideal link a mote's neighbours are those within the radio's broadcast distance of ${metres(link.range)}, and no chain of them leads there; raise broadcastRange, or move the motes closer`;
}

function noRoute({ source, place }: Losses): Cause {
  const { network, router } = place;
  const moving = network.placesVersion > 0 ? ' at present' : '';
  const advice =
    (router instanceof BaseRouter && router.noRouteAdvice) ||
    'if routes had no time to form, start the traffic later; else choose another protocol, such as static, or a MAC with less delay';
  return {
    code: 'no-route',
    owner: router!.owner,
    // Routing finds nothing if the MAC drops its packets for their size.
    toldAs: ['packet-too-large', 'mac-timing'],
    explain: () =>
      `routing found no route at ${nameOf(place)}, although good links lead from ${nameOf(source)} to its destination${moving}, and the protocol sent ${network.routingPackets} packets of its own; ${beyondBroadcasts(place, destinationsOf(source)) ?? advice}`,
  };
}

function asleep({ source, place, bottleneck, nextLink }: Losses): Cause | undefined {
  const suspects = [nextLink?.to, bottleneck?.to, place].filter((mote) => mote !== undefined);
  const sleeper = suspects.flatMap(macsOf).find((mac) => mac.sleepsWhenIdle);
  if (sleeper) return cannotReceive(sleeper);
  const destinations = destinationsOf(source);
  const silenced = [...suspects, ...destinations].find(
    (each) => each !== place && each.interfaces.some((via) => via.isPutToSleep),
  );
  if (silenced)
    return {
      code: 'sleeping-motes',
      owner: silenced.kind.owner,
      explain: () =>
        `a script has put the radio of ${nameOf(silenced)} to sleep, so it receives nothing; call mote.radio.listen() before others send to it`,
    };
  const mote = (destinations.every(isAsleep) ? destinations[0] : undefined) ?? suspects.find(isAsleep);
  return (
    mote && {
      code: 'sleeping-motes',
      owner: mote.kind.owner,
      explain: () =>
        `${nameOf(mote)} is asleep, and can neither send nor receive; give it the command wake, or shorten its sleep or its startDelay`,
    }
  );
}

function dead({ place, bottleneck }: Losses): Cause | undefined {
  const hasDied = (mote: Mote | undefined): boolean => mote?.diedAt !== undefined;
  const mote = [place, bottleneck?.to].find(hasDied) ?? place.network.motes.find(hasDied);
  return mote && deadMote(mote);
}

function weakness({ nextLink, bottleneck }: Losses): Cause | undefined {
  const link = nextLink?.signal && nextLink.grade <= (bottleneck?.grade ?? GRADES.good) ? nextLink : bottleneck;
  // A good link may have been weak when a moving mote lost its frames, or may fade. The numbers would mislead.
  return link?.signal && !isClean(link) ? (causeIn(link) ?? weakLink(link)) : undefined;
}

/** Where nothing moves or fades, a frame is out of range only if its addressee or its power was chosen badly. */
function beyondReach({ place }: Losses): Cause | undefined {
  const { network, statistics, router } = place;
  const isSteady = network.placesVersion === 0 && macsOf(place).every(({ radio }) => !radio.medium.model.fading);
  if (!isSteady || !router?.forwards || statistics.frameLoss?.winner !== 'out-of-range') return undefined;
  return {
    code: 'out-of-range',
    owner: router.owner,
    explain: () =>
      `${nameOf(place)} sends to a mote that its frames do not reach, although good links lead to their destination; choose a next hop among its neighbours, or send with more power`,
  };
}

/** Links that are good now, or on average, but were not when the frames were sent. */
function changingLinks({ source }: Losses): Cause {
  const { network, kind, statistics } = source;
  const why =
    network.placesVersion > 0 ? 'motes move out of range' : 'signals fade, or frames are too long for their links';
  return {
    code: network.placesVersion > 0 ? 'out-of-range' : 'weak-links',
    owner: kind.owner,
    explain: () =>
      `${why}, so that ${nameOf(source)} lost ${statistics.dropped} of its ${statistics.sent} packets on a link that is good at other times; keep the motes closer, or raise the radio's outputPower`,
  };
}

/** The last resort: the reasons as the ledger has them. */
function unexplained({ source, place }: Losses): Cause {
  const { ledger } = source.network;
  return {
    code: 'low-delivery',
    owner: source.kind.owner,
    explain() {
      const commonest = [...ledger.drops].toSorted(([, a], [, b]) => b - a).slice(0, LISTED_REASONS);
      const fates = commonest.map(
        ([reason, count]) =>
          `${count} ${count === 1 ? 'was' : 'were'} lost because ${DROP_REASONS[reason]} (${reason})`,
      );
      if (ledger.pending > 0) fates.push(`${ledger.pending} had not yet arrived`);
      const frameLoss = place.statistics.frameLoss?.winner;
      const frames = frameLoss
        ? `, and frames of ${nameOf(place)} are mostly lost because ${DROP_REASONS[frameLoss]}`
        : '';
      return `${listed(fates)}${frames}; to see where, follow a packet in the live view or with --explain`;
    },
  };
}

/** What befell a frame, when that is what loses the packets. */
function causeOfFrameLoss(loss: DropReason | undefined, losses: Losses): Cause | undefined {
  if (isInterference(loss)) return collisions(losses);
  if (isWeakness(loss)) return weakness(losses) ?? beyondReach(losses) ?? changingLinks(losses);
  if (loss === 'dead') return dead(losses);
  return loss === 'asleep' ? (asleep(losses) ?? causeInDutyCycle(losses)) : undefined;
}

/** Nothing collides on the ideal link, so only its distance can lose a broadcast. */
function shortBroadcast({ from, to }: Link): Cause | undefined {
  const { range, owner } = idealLinkOf(from)!;
  const gap = from.motion.distanceTo(to.motion);
  if (gap <= range) return undefined;
  return {
    code: 'out-of-range',
    owner,
    explain: () =>
      `the routing broadcasts its packets, which on the ideal link reach ${metres(range)}, and ${nameOf(from)} is ${metres(gap)} from ${nameOf(to)}; raise the radio's broadcastRange, or move the motes closer`,
  };
}

/** A broadcast, such as an ARP request or the data of rings, has no addressee at which its loss would be noted. */
function causeOfLostBroadcasts(losses: Losses): Cause | undefined {
  const link = losses.nextLink;
  const sleeping = asleep(losses);
  if (sleeping || !link) return sleeping;
  if (link.to.state === 'dead') return deadMote(link.to);
  if (idealLinkOf(link.from)) return shortBroadcast(link);
  if (link.grade < GRADES.good) return causeIn(link) ?? weakLink(link);
  return isClean(link) ? collisions(losses) : undefined;
}

function causeOfNoRoute(losses: Losses): Cause | undefined {
  const { place, bottleneck } = losses;
  const { statistics, router } = place;
  if (bottleneck?.grade === GRADES.dead) return deadMote(bottleneck.to);
  if (place.state === 'dead' && statistics.delivered === 0) return deadMote(place);
  // The destination's frames are the answers to route requests.
  const colliding = [place, ...destinationsOf(losses.source)].find(collidesOften);
  if (colliding) return collisions({ ...losses, place: colliding });
  if (bottleneck?.grade === GRADES.weak) return weakLink(bottleneck);
  if (router instanceof RingsRouter && router.routeToSink) return causeOfLostBroadcasts(losses);
  return asleep(losses) ?? noRoute(losses);
}

function causeOfBacklog(losses: Losses): Cause | undefined {
  const { place, bottleneck } = losses;
  const { statistics, counts } = place;
  if (bottleneck?.grade === GRADES.dead) return deadMote(bottleneck.to);
  const [mac] = macsOf(place);
  if (mac && isStarMember(mac) && !mac.isAssociated && statistics.delivered === 0)
    return causeOfFrameLoss(statistics.frameLoss?.winner, losses);
  const isRepeating = statistics.retries > SIGNIFICANT_SHARE * counts.frames;
  const frameLoss = statistics.frameLoss?.winner;
  if (isRepeating && !isInterference(frameLoss)) return causeOfFrameLoss(frameLoss, losses) ?? overload(losses);
  const isSending = place.interfaces.some(({ queueLength }) => queueLength > 0) || statistics.delivered > 0;
  if (!isSending && losses.source.statistics.delivered === 0 && place.router?.forwards) return causeOfNoRoute(losses);
  return overload(losses);
}

function causeOfReason(losses: Losses): Cause | undefined {
  const { place, reason } = losses;
  if (reason === 'no-route') return causeOfNoRoute(losses);
  if (reason === 'queue-full' || reason === 'waiting') return causeOfBacklog(losses);
  if (reason === 'channel-busy') return overload(losses);
  const frameLoss = place.statistics.frameLoss?.winner;
  if (reason === 'no-ack') return causeOfFrameLoss(frameLoss, losses);
  if (reason === 'unresolved') return causeOfFrameLoss(frameLoss, losses) ?? causeOfLostBroadcasts(losses);
  return causeOfFrameLoss(reason, losses);
}

export function causeInTiming(mote: Mote): Cause | undefined {
  for (const mac of macsOf(mote)) {
    const fault = mac.timingFault();
    if (fault) return { code: 'mac-timing', owner: mac.owner, explain: () => fault };
  }
  return undefined;
}

/** A MAC that compares the RSSI with the CCA threshold never sends while the noise alone is over it. */
function channelNeverClear(mote: Mote): Cause | undefined {
  const [mac] = macsOf(mote);
  if (!mac || mote.counts.frames > 0) return undefined;
  const { noise, ccaThreshold } = mac.radio.receiver.settings;
  if (noise < ccaThreshold) return undefined;
  return {
    code: 'conflicting-settings',
    owner: mac.owner,
    toldAs: [],
    explain: () =>
      `the channel is never clear, since noise of ${dBm(noise)} reaches the CCA threshold of ${dBm(ccaThreshold)}; raise the radio's ccaThreshold, or lower its noiseFloor`,
  };
}

/** Some protocols understand each other's data frames, so this is the cause only where nothing at all gets through. */
function otherProtocol({ source, nextLink }: Losses): Cause | undefined {
  if (!nextLink?.signal || source.statistics.delivered > 0) return undefined;
  const { sender, listener } = nextLink.signal;
  if (sender.constructor === listener.constructor || isStarMember(sender) || isStarMember(listener)) return undefined;
  return {
    code: 'conflicting-settings',
    owner: sender.owner,
    toldAs: [],
    explain: () =>
      `${nameOf(sender.mote)} and ${nameOf(listener.mote)} run different MAC protocols, those of ${sender.owner.label} and ${listener.owner.label}; give both the same protocol`,
  };
}

/** Whether its packets wait for no longer than this network may need, so that only the run is too short. */
function mayYetArrive({ network: { ledger, kernel }, statistics }: Mote): boolean {
  if (ledger.drops.has('queue-full') || statistics.pending > LONG_BACKLOG) return false;
  return ledger.delay.max === null ? kernel.now < START_UP : ledger.delay.max >= LONG_DELAY * kernel.now;
}

function nextLinkOf(mote: Mote, { statistics: { destination = ANY_SINK } }: Mote): Link | undefined {
  const { router, network } = mote;
  const isForSink = destination === ANY_SINK;
  const route = isForSink ? router?.routeToSink : router?.routes().find((each) => each.destination === destination);
  // A tree takes a packet for any address up toward its root, and rings send it straight there.
  const isDirect = !isForSink && (!router?.forwards || router instanceof RingsRouter);
  const next = network.find(isDirect ? destination : ((route ?? router?.routeToSink)?.nextHop ?? NOBODY));
  return next && linkBetween(mote, next);
}

/** Why a mote's packets go missing although the scenario leaves them a way, judged by how they were lost. */
export function causeOfLosses(source: Mote, bottleneck: Link | undefined): Cause | undefined {
  const { packetLoss, lostAt = source.address, pending, dropped } = source.statistics;
  const reason = (dropped >= pending && packetLoss?.winner) || 'waiting';
  const place = (reason !== 'waiting' && source.network.find(lostAt)) || source;
  const losses: Losses = { source, place, reason, bottleneck, nextLink: nextLinkOf(place, source) };
  if (reason === 'too-large')
    return { ...unexplained(losses), code: 'packet-too-large', toldAs: ['packet-too-large', 'mac-timing'] };
  // A program's operators drop packets on purpose, and are warned of where they seem not to.
  if (reason === 'discarded' && source.network.wires.constructor !== LayerWires) return undefined;
  const inMac =
    reason === 'dead' ? undefined : (channelNeverClear(place) ?? otherProtocol(losses) ?? causeInTiming(place));
  if (inMac || (reason === 'waiting' && mayYetArrive(source))) return inMac;
  return causeOfReason(losses) ?? unexplained(losses);
}
