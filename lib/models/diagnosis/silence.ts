import { counted } from '../../observe/counted';
import type { Diagnosis } from '../../scenario/element';
import { readValues } from '../../scenario/read-params';
import type { Member } from '../../scenario/simulation';
import { formatValue } from '../../scenario/units';
import { Reporter } from '../apps/sensing/reporter';
import { trafficElement } from '../apps/traffic/traffic-element';
import type { Mote } from '../core/mote';
import { Network } from '../core/network';
import { isStarMember } from '../link/mac/star';
import { wasTold, type Cause } from './cause';
import { START_UP } from './shortfall';
import { causeIn, deadMote } from './link-causes';
import { bestOf, linkBetween, macsOf } from './links';
import { causeInTiming } from './loss-causes';
import { causeInStar } from './star-causes';
import { motesOf } from './wiring';

/** Where most packets are lost, the diagnosis of delivery tells of the deaths. */
const losesMost = ({ delivered, sent }: Network['ledger']): boolean => 2 * delivered < sent;

/** Tells of sensors that all died before they had sent a packet each, which leaves few or none to go missing. */
export const diagnoseSilence: Diagnosis = (simulation) => {
  const { motes, ledger, deaths } = simulation.shared(Network);
  if (deaths === 0) return [];
  const sent = ledger.sent + ledger.broadcastsSent;
  const sensors = motes.filter((mote) => mote.interfaces.length > 0 && mote.findApplication(Reporter)?.samplesOnItsOwn);
  if (sent >= sensors.length || losesMost(ledger) || !sensors.every(({ isGone }) => isGone)) return [];
  const cause = deadMote(sensors[0]!);
  const few =
    sent === 0 ? 'nothing was sent' : `${counted(sensors.length, 'sensor')} sent only ${counted(sent, 'packet')}`;
  return [{ owner: cause.owner, code: cause.code, text: `${few}: ${cause.explain()}` }];
};

/** Tells of a network that has outlived the batteries of all its sinks, even if most packets came before that. */
export const diagnoseDeadSinks: Diagnosis = (simulation) => {
  const { sinks, motes, ledger, deaths } = simulation.shared(Network);
  if (sinks.length === 0 || deaths === motes.length || !sinks.every(({ isGone, energy }) => isGone && energy.isFlat))
    return [];
  if (ledger.dropped === 0 || losesMost(ledger)) return [];
  const last = sinks.reduce((a, b) => (b.diedAt! > a.diedAt! ? b : a));
  const text = `no sink is left since ${formatValue(last.diedAt!, 's')}, when the battery of sink ${last.address} ran out, and ${ledger.dropped} of ${counted(ledger.sent, 'packet')} were lost; unwire its battery to put it on mains power, or raise the capacity`;
  return [{ owner: last.kind.owner, code: 'dead-motes', text }];
};

/** Tells of sources that waited for the command start through a run in which nothing was sent. */
export const diagnoseUnstarted: Diagnosis = (simulation, hasEnded) => {
  const { ledger, kernel } = simulation.shared(Network);
  if (!hasEnded || kernel.now === 0 || ledger.sent + ledger.broadcastsSent > 0) return [];
  const text = `nothing was sent in ${formatValue(kernel.now, 's')}, and with autostart off it waits for the command start; send it that, as a wsn-timeline can, or turn autostart on`;
  return [...simulation.members.values()]
    .filter(waitsForStart)
    .map(({ owner }) => ({ owner, code: 'no-traffic', text }));
};

function waitsForStart(member: Member): boolean {
  const { type, params } = member.spec;
  if (type === trafficElement.type) return !readValues(trafficElement, params).autostart;
  const [mote] = motesOf(member);
  const reporter = mote?.interfaces.length ? mote.findApplication(Reporter) : undefined;
  return reporter?.samplesOnItsOwn === true && !reporter.config.autostart && !reporter.isRunning;
}

function whyUnheard(sender: Mote): Cause | undefined {
  const others = sender.network.motes.filter((mote) => mote !== sender);
  const link = bestOf(others.map((other) => linkBetween(sender, other, false)));
  const [mac] = macsOf(sender);
  if (!link || !mac) return undefined;
  return (isStarMember(mac) ? causeInStar(mac) : undefined) ?? causeIn(link) ?? causeInTiming(sender);
}

/** Says why, if all that the motes send is broadcast and none of it is received. The ledger counts no loss for those. */
export const diagnoseBroadcasts: Diagnosis = (simulation, hasEnded) => {
  const { motes, ledger, kernel } = simulation.shared(Network);
  if (ledger.sent + ledger.broadcastsReceived > 0 || (!hasEnded && kernel.now < START_UP)) return [];
  const sender = motes.find(({ counts }) => counts.sent > 0);
  const cause = sender && whyUnheard(sender);
  if (!cause || wasTold(cause, simulation)) return [];
  const text = `no mote received any of ${counted(ledger.broadcastsSent, 'broadcast')}: ${cause.explain()}`;
  return [{ owner: cause.owner, code: cause.code, text }];
};
