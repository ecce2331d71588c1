import type { Mote } from '../core/mote';
import { ANY_SINK } from '../core/packet';
import { isStarMember } from '../link/mac/star';
import { BaseRouter } from '../net/routing/base-router';
import { OneHopRouter } from '../net/routing/one-hop';
import { RingsRouter } from '../net/routing/rings';
import { nearestTo } from '../world/placement/nearest';
import type { Cause } from './cause';
import { causeIn, describeGap, sleepsWhenIdle } from './link-causes';
import { forwards, GRADES, linkBetween, macsOf, type Link } from './links';
import type { Paths } from './paths';
import { causeInStar } from './star-causes';
import { nameOf } from './words';

/** The motes that could take its packets: every sink, or the one addressed. */
export function destinationsOf({ statistics: { destination = ANY_SINK }, network }: Mote): readonly Mote[] {
  if (destination === ANY_SINK) return network.sinks;
  const end = network.find(destination);
  return end ? [end] : [];
}

/** Rings lead only to `sink`, and give a packet for an address one hop. */
const bypassesRings = ({ router, statistics }: Mote): boolean =>
  router instanceof RingsRouter && statistics.destination !== ANY_SINK;

const learnsRoutes = (mote: Mote): boolean =>
  mote.router instanceof BaseRouter && mote.router.learnsRoutes && !bypassesRings(mote);

/** The worst link on the mote's best way to its destination, if that is known. */
export function bottleneckOf(mote: Mote, paths: Paths): Link | undefined {
  const { router, statistics, position } = mote;
  const { destination = ANY_SINK, packetLoss, frameLoss } = statistics;
  const ends = destinationsOf(mote);
  if (ends.length === 0) return undefined;
  if (forwards(mote) && !bypassesRings(mote)) return paths.bottleneck(mote, destination);
  const chosen = destination === ANY_SINK ? router?.routeToSink?.nextHop : destination;
  // Where packets end as their frames do, the MAC waits for no answer.
  const isOneWay = packetLoss !== undefined && packetLoss.winner === frameLoss?.winner;
  return linkBetween(mote, chosen === undefined ? nearestTo(position, ends)! : mote.network.get(chosen), !isOneWay);
}

function causeInWiring(mote: Mote): Cause | undefined {
  const { owner } = mote.kind;
  if (mote.interfaces.length === 0)
    return {
      code: 'not-wired',
      owner,
      explain: () => 'the motes have no network; wire output 1 to a wsn-routing or a wsn-mac',
    };
  if (mote.statistics.destination === ANY_SINK && mote.network.sinks.length === 0)
    return { code: 'no-sink', owner, explain: () => 'there is no sink; add a wsn-node with the role sink' };
  return undefined;
}

function causeInMac(mote: Mote): Cause | undefined {
  const [mac] = macsOf(mote);
  if (!mac || mote.interfaces.length > 1) return undefined;
  if (mac.sleepsWhenIdle && learnsRoutes(mote))
    return sleepsWhenIdle(mac, 'hear no beacons or other routing packets, so they find no route and cannot forward');
  return isStarMember(mac) ? causeInStar(mac) : undefined;
}

function causeInRouting(mote: Mote): Cause | undefined {
  const router = mote.router!;
  const ends = destinationsOf(mote);
  const [end] = ends;
  if (!end) return undefined;
  if (router instanceof OneHopRouter && !router.config.findsSink && mote.statistics.destination === ANY_SINK)
    return {
      code: 'conflicting-settings',
      owner: router.owner,
      toldAs: [],
      explain: () =>
        `nobody takes a packet for the sink while findsSink is off; turn it on, or set the destination to ${end.address}`,
    };
  // One protocol may have a subclass for some motes, as DSDV has for base stations.
  const isSame = ({ router: other }: Mote): boolean =>
    other instanceof router.constructor || router instanceof other!.constructor;
  const isAllRadio = [mote, ...ends].every((each) => macsOf(each).length === each.interfaces.length && !each.station);
  if (learnsRoutes(mote) && isAllRadio && !ends.some(isSame) && mote.statistics.packetLoss?.winner !== 'no-ack')
    return {
      code: end.isSink ? 'no-sink' : 'not-wired',
      owner: router.owner,
      explain: () =>
        `${nameOf(end)} (${end.kind.name}) does not run this routing, so no route leads to it; wire its output 1 to this node too`,
    };
  return undefined;
}

function ringsToAddress(mote: Mote, paths: Paths): Cause | undefined {
  const [end] = destinationsOf(mote);
  if (!end?.isSink || !bypassesRings(mote)) return undefined;
  const direct = linkBetween(mote, end, false);
  if (direct.grade !== GRADES.outOfRange && direct.grade !== GRADES.unusable) return undefined;
  if ((paths.bottleneck(mote, ANY_SINK)?.grade ?? GRADES.apart) <= GRADES.unusable) return undefined;
  return {
    code: 'conflicting-settings',
    owner: mote.router!.owner,
    toldAs: [],
    explain: () =>
      `rings give a packet for an address only one hop, and ${describeGap(direct)}; set the destination to sink`,
  };
}

/** What in the scenario itself keeps a mote's packets from arriving, whatever the traffic. */
export function causeInScenario(mote: Mote, paths: Paths): Cause | undefined {
  const inLinks = (): Cause | undefined => {
    const link = bottleneckOf(mote, paths);
    return link && causeIn(link);
  };
  const cause =
    causeInWiring(mote) ?? causeInMac(mote) ?? ringsToAddress(mote, paths) ?? inLinks() ?? causeInRouting(mote);
  // A mote that is out of range now may not always have been.
  return cause && { isCertain: mote.network.placesVersion === 0, ...cause };
}
