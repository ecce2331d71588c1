import { counted } from '../../observe/counted';
import type { DropReason } from '../../observe/drop-reasons';
import type { Diagnosis } from '../../scenario/element';
import { readValues } from '../../scenario/read-params';
import { ownerOf } from '../../scenario/scenario';
import type { Member, Simulation } from '../../scenario/simulation';
import { DAY, formatValue } from '../../scenario/units';
import { generatorElement } from '../apps/sensing/generator-element';
import { Reporter } from '../apps/sensing/reporter';
import { trafficElement } from '../apps/traffic/traffic-element';
import { Network } from '../core/network';
import type { PacketAccount } from '../core/packet-account';
import { diagnoseDelivery } from './delivery';
import { estimateLifetime } from './lifetime-estimate';
import { START_UP } from './shortfall';
import { motesOf } from './wiring';

/** More packets than this, and more than this share of all, are too many to be left pending. */
const PENDING = { packets: 2, share: 0.1 };
/** With fewer packets, each one moves the delivery ratio by more than 5 points. */
const FEWEST_PACKETS = 20;
const PACKETS_TO_ADVISE = 200;
const LOSSES_BY_CHANCE: readonly DropReason[] = ['channel-busy', 'withheld', 'no-ack', 'collision', 'bit-errors'];

const TIME_UNITS = [
  ['d', DAY],
  ['h', 3600],
  ['min', 60],
] as const;

/** In a unit that the duration and `--until` take. */
function spanText(seconds: number, round = (value: number): number => value): string {
  const [unit, size] = TIME_UNITS.find(([, each]) => seconds >= 2 * each) ?? ['s', 1];
  return formatValue(round(seconds / size), unit, 3);
}

/** A round duration that is at least so long. */
export const durationFor = (seconds: number): string => spanText(seconds, Math.ceil);

const runFor = (seconds: number): string => `set the duration to ${durationFor(seconds)} or more`;

/** An element whose packets come by themselves, and have not ended. */
interface Source {
  readonly member: Member;
  /** The time by which each of its motes has sent. */
  readonly dueBy: number;
}

function sensingSource(member: Member, { members }: Simulation): Source | undefined {
  const mote = motesOf(member).find(({ isGone }) => !isGone);
  const reporter = mote?.findApplication(Reporter);
  if (!mote || mote.isSink || mote.interfaces.length === 0) return undefined;
  if (!reporter?.samplesOnItsOwn || !reporter.isRunning || reporter.interceptors.length > 0) return undefined;
  const { reporting, reportInterval } = reporter.config;
  if (reporting !== 'programmed' && reporting !== 'continuous') return undefined;
  const intervals = [...members.values()]
    .filter(({ spec }) => spec.type === generatorElement.type && spec.outputs[0]?.elements.includes(member.spec.id))
    .map(({ spec }) => readValues(generatorElement, spec.params).interval);
  const firstSample =
    mote.kind.startDelay + mote.kind.startSpread + (intervals.length > 0 ? Math.min(...intervals) : 0);
  return {
    member,
    dueBy: firstSample + (reporting === 'programmed' ? reportInterval : 0),
  };
}

function trafficSource(member: Member, { kernel }: Simulation): Source | undefined {
  const { autostart, start, stop = Infinity } = readValues(trafficElement, member.spec.params);
  return autostart && stop > kernel.now ? { member, dueBy: start } : undefined;
}

function sourcesOf(simulation: Simulation): Source[] {
  return [...simulation.members.values()].flatMap(
    (member) => (member.spec.type === trafficElement.type ? trafficSource : sensingSource)(member, simulation) ?? [],
  );
}

function beforeFirstPackets(sources: readonly Source[], now: number): string | undefined {
  const [first] = sources.filter(({ dueBy }) => dueBy >= now).toSorted((a, b) => a.dueBy - b.dueBy);
  if (!first) return undefined;
  return `the run ended before the first packets were due: it lasted ${spanText(now)}, and those of ${first.member.owner.label} take up to ${spanText(first.dueBy)}; ${runFor(2 * first.dueBy)}`;
}

/** A backlog that overflows, or that the delays so far cannot account for, has another cause. */
function stillPending(
  { sent, pending, dropped, drops, delay }: PacketAccount,
  measured: number,
  now: number,
): string | undefined {
  if (pending <= Math.max(PENDING.packets, PENDING.share * sent, dropped) || drops.has('queue-full')) return undefined;
  if (delay.max === null ? now >= START_UP : delay.max < PENDING.share * measured) return undefined;
  const longer = now + (measured * pending) / sent / 0.01;
  return `${pending} of ${sent} packets were still on their way at the end, and delivery.ratio counts them as missing; ${runFor(longer)}`;
}

function fewPackets({ sent, delivered, drops }: PacketAccount, measured: number, now: number): string | undefined {
  if (sent >= FEWEST_PACKETS || delivered === 0 || !LOSSES_BY_CHANCE.some((reason) => drops.has(reason)))
    return undefined;
  const longer = now + measured * (PACKETS_TO_ADVISE / sent - 1);
  return `delivery.ratio rests on only ${counted(sent, 'packet')}, of which ${delivered} arrived, so it is largely chance; ${runFor(longer)}`;
}

/** Whether another finding says why packets do not arrive. */
function areStuck(simulation: Simulation): boolean {
  const lacksEnd = simulation.told.some(({ code }) => code === 'no-sink' || code === 'no-coordinator');
  return lacksEnd || diagnoseDelivery(simulation, true).length > 0;
}

function aboutPackets(simulation: Simulation): string | undefined {
  const { ledger, kernel } = simulation.shared(Network);
  const { warmUp } = simulation;
  const { now } = kernel;
  const account = warmUp > 0 ? ledger.afterWarmUp : ledger;
  const sources = sourcesOf(simulation);
  const sentIn = ({ sent, broadcastsSent }: PacketAccount): number => sent + broadcastsSent;
  if (sentIn(ledger) === 0) return beforeFirstPackets(sources, now);
  if (sentIn(account) === 0)
    return `no packet was sent after the warm-up of ${spanText(warmUp)}, and ${sentIn(ledger)} within it; shorten warmUp, or lengthen the duration`;
  const waiting = stillPending(account, now - warmUp, now);
  if (waiting) return areStuck(simulation) ? undefined : waiting;
  return sources.length > 0 ? fewPackets(account, now - warmUp, now) : undefined;
}

function aboutLifetime(simulation: Simulation): string | undefined {
  const estimate = estimateLifetime(simulation);
  if (estimate.isKnown) return undefined;
  const { cause } = estimate;
  let why = 'the loads have yet to be measured';
  if (cause && 'owner' in cause)
    why = `${cause.owner.label} waits for up to ${spanText(cause.seconds)} before it acts, which the run has not seen often enough`;
  else if (cause) {
    const latest = cause.latest < Infinity ? spanText(cause.latest) : 'never';
    why = `the loads so far leave the first empty battery anywhere from ${spanText(cause.earliest)} to ${latest}`;
  }
  return `the lifetime cannot be told after ${spanText(simulation.kernel.now)}, since ${why}; ${runFor(estimate.runFor)}`;
}

function aboutWarmUp({ warmUp, kernel }: Simulation): string | undefined {
  if (kernel.now > warmUp) return undefined;
  return `nothing was measured: the run ended after ${spanText(kernel.now)}, and its warm-up takes ${spanText(warmUp)}; shorten warmUp, or lengthen the duration`;
}

/** Only a run that has ended can have been too short. One of no time merely checks its scenario. */
const atTheEnd =
  (explain: (simulation: Simulation) => string | undefined): Diagnosis =>
  (simulation, hasEnded) => {
    const text = hasEnded && simulation.kernel.now > 0 && explain(simulation);
    return text ? [{ owner: ownerOf(simulation.scenario.settings), code: 'run-too-short', text }] : [];
  };

export const diagnoseShortRun = atTheEnd((simulation) => aboutWarmUp(simulation) ?? aboutPackets(simulation));
export const diagnoseUnknownLifetime = atTheEnd(aboutLifetime);
