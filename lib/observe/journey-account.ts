import { counted } from './counted';
import { DROP_REASONS, type DropReason } from './drop-reasons';
import type { FrameEvent, LossDetail, PacketEvent } from './trace';

export interface JourneySummary {
  readonly packet: number;
  readonly flow: string;
  readonly kind: string;
  readonly size: number;
  readonly source: number;
  /** An address as text, `sink` or `broadcast`. */
  readonly destination: string;
  readonly sentAt: number;
  readonly outcome: 'pending' | 'delivered' | 'lost' | 'broadcast' | 'unknown';
  readonly reason: DropReason | null;
  /** Of a delivered packet. */
  readonly delay: number | null;
  readonly hops: number;
}

export interface JourneyStep {
  readonly time: number;
  readonly mote: number;
  /** The other end, where the step is a frame for one mote. */
  readonly to?: number;
  readonly tone: 'plain' | 'good' | 'bad';
  readonly text: string;
}

/** A packet's story in words, the same in the editor and on the command line. They call each mote `mote ADDRESS`. */
export interface JourneyAccount extends JourneySummary {
  readonly heading: string;
  readonly steps: readonly JourneyStep[];
  readonly verdict: string;
}

export type JourneyEvent = PacketEvent | FrameEvent;

export interface Journey {
  readonly sent: PacketEvent;
  readonly events: JourneyEvent[];
  /** Of the copy that got furthest. */
  hops: number;
  /** Events left out of a very long journey. */
  skipped: number;
  end: PacketEvent | undefined;
  /** The watching stopped while it was on its way. */
  isBrokenOff: boolean;
  /** How many frames on the radio timeline lead to it. */
  holds: number;
}

export const MOTE_MENTION = /\bmote (\d+)/g;

const dBm = (level: number): string => `${level.toFixed(1)} dBm`;

function nameOf(destination: number): string {
  return destination >= 0 ? String(destination) : destination === -1 ? 'broadcast' : 'sink';
}

function levelsOf({ signal, noise, sensitivity }: LossDetail, loss: DropReason): string {
  if (signal === undefined || noise === undefined) return '';
  return loss === 'out-of-range'
    ? ` (signal ${dBm(signal)}, sensitivity ${dBm(sensitivity!)})`
    : ` (signal ${dBm(signal)}, noise ${dBm(noise)})`;
}

/** Why the mote `to` did not get a frame. */
export function causeOf({ from, to, loss, detail }: Pick<FrameEvent, 'from' | 'to' | 'loss' | 'detail'>): string {
  if (!detail) return DROP_REASONS[loss!];
  if (loss === 'asleep' || loss === 'dead')
    return detail.cutShort
      ? `mote ${from} ${loss === 'dead' ? 'died' : 'fell asleep'} while sending`
      : `mote ${to} was ${loss}`;
  if (loss === 'receiver-busy') return `mote ${to} was itself sending`;
  if (loss === 'out-of-range')
    return `mote ${to} is out of range, ${detail.metres.toFixed(1)} m away${levelsOf(detail, loss)}`;
  if (loss !== 'collision' || detail.rivals.length === 0) return DROP_REASONS[loss!] + levelsOf(detail, loss!);
  const interferers = detail.rivals.map(
    ({ mote, level }) => `mote ${mote}${level === undefined ? '' : ` at ${dBm(level)}`}`,
  );
  return `collision with ${interferers.join(' and ')}${levelsOf(detail, loss)}`;
}

function frameStep(frame: FrameEvent): JourneyStep {
  const { time, type, from, to, loss } = frame;
  const what = type === 'data' ? 'frame' : type.toUpperCase();
  if (to < 0) return { time, mote: from, tone: 'plain', text: `${what} broadcast by mote ${from}` };
  const text = `${what} from mote ${from} to mote ${to} ${loss ? `lost: ${causeOf(frame)}` : 'received'}`;
  return { time, mote: from, to, tone: loss ? 'bad' : 'plain', text };
}

function stepsOf(event: JourneyEvent): JourneyStep[] {
  if ('from' in event) return [frameStep(event)];
  const { time, mote, type, reason } = event;
  if (type === 'sent') return [{ time, mote, tone: 'plain', text: `sent by mote ${mote}` }];
  if (type === 'delivered') return [{ time, mote, tone: 'good', text: `delivered at mote ${mote}` }];
  return type === 'dropped'
    ? [{ time, mote, tone: 'bad', text: `dropped at mote ${mote}: ${DROP_REASONS[reason!]}` }]
    : [];
}

export function summaryOf({ sent: { packet, time }, hops, end, isBrokenOff }: Journey): JourneySummary {
  const delivered = end?.type === 'delivered';
  const open = isBrokenOff ? 'unknown' : 'pending';
  return {
    packet: packet.id,
    flow: packet.flow.name,
    kind: packet.kind,
    size: packet.size,
    source: packet.source,
    destination: nameOf(packet.destination),
    sentAt: time,
    outcome: packet.destination === -1 ? 'broadcast' : delivered ? 'delivered' : end ? 'lost' : open,
    reason: end?.reason ?? null,
    delay: delivered ? end.time - time : null,
    hops: delivered ? end.packet.hops : hops,
  };
}

function verdictOf({ events, end }: Journey, { outcome, hops, delay }: JourneySummary): string {
  if (outcome === 'broadcast') return `Heard by ${events.filter(({ type }) => type === 'delivered').length} motes.`;
  if (outcome === 'unknown') return 'The view was closed while it was on its way, so the rest is not known.';
  if (!end) return 'Still on its way.';
  if (delay !== null)
    return `Delivered to mote ${end.mote} after ${counted(hops, 'hop')} and ${(delay * 1000).toFixed(3)} ms.`;
  const last = events.findLast((event): event is FrameEvent => 'from' in event && event.from === end.mote);
  const why =
    last?.loss && (end.reason === 'no-ack' || end.reason === last.loss) ? ` Its last frame: ${causeOf(last)}.` : '';
  return `Lost at mote ${end.mote} (${end.reason}): ${DROP_REASONS[end.reason!]}.${why}`;
}

export function accountOf(journey: Journey): JourneyAccount {
  const summary = summaryOf(journey);
  const { packet, kind, size, flow, source, destination } = summary;
  const target = /^\d/.test(destination) ? `mote ${destination}` : destination === 'sink' ? 'a sink' : 'all neighbours';
  const skipped = journey.skipped > 0 ? ` ${journey.skipped} events in the middle are not shown.` : '';
  // A frame is told of as it leaves the air, just after what its arrival caused.
  const rankOf = (event: JourneyEvent): number => (event === journey.sent ? 0 : 'from' in event ? 1 : 2);
  const framesFirst = journey.events.toSorted((a, b) => a.time - b.time || rankOf(a) - rankOf(b));
  return {
    ...summary,
    heading: `Packet ${packet}: ${size} B of ${kind} (${flow}), from mote ${source} to ${target}`,
    steps: framesFirst.flatMap(stepsOf),
    verdict: verdictOf(journey, summary) + skipped,
  };
}
