import { randomUUID } from 'node:crypto';
import { accountOf, summaryOf } from '../observe/journey-account';
import { isRacing, type Progress } from '../scenario/run-controls';
import type { Simulation } from '../scenario/simulation';
import { shapesOf, type CanvasPlace } from './map-shapes';
import { detailOf, layoutOf, statesOf } from './motes';
import { Populations } from './populations';
import type { JourneyAccount, ListedPacket, MapPart, NodeMessage, Snapshot, ViewQuery } from './protocol';
import { withRadios } from './radio/choose-motes';
import { Recorder } from './recorder';

/** How long the recording goes on after a poll. */
export const LEASE_MS = 4000;
const POLL_MS = { least: 120, atFullSpeed: 500, most: 2000 } as const;
/** Each answer is followed by a wait this many times as long as it took to make. */
const POLL_DELAY_FACTOR = 50;
const SLOW_PARTS_EVERY_MS = 500;
/** At full speed each list is all new rows, which the browser has to lay out. */
const LISTED_PACKETS = { usually: 100, atFullSpeed: 25 } as const;

/** What a client has already been sent. */
interface Cursor {
  readonly moves: number;
  readonly frames: number;
  readonly losses: number;
  /** Wall time and simulated time of the last shapes and charts. */
  readonly slowAt: number;
  readonly slowTime: number;
  /** The version of the radios' log. */
  readonly radio: number;
}

/** The answer while there is no simulation. */
export function emptySnapshot(epoch: string, progress: Progress, messages: readonly NodeMessage[]): Snapshot {
  const errors = messages.flatMap(({ level, label, text }) => (level === 'error' ? [`${label}: ${text}`] : []));
  const state = errors.length > 0 ? 'failed' : progress.state;
  return { cursor: '', epoch, pollAfterMs: POLL_MS.least, progress: { ...progress, state }, errors, messages };
}

function latestPackets({ journeys, naming }: Recorder, onlyLost: boolean, progress: Progress): ListedPacket[] {
  const count = isRacing(progress) ? LISTED_PACKETS.atFullSpeed : LISTED_PACKETS.usually;
  return journeys.latest(count, onlyLost).map((journey) => {
    const { source, destination } = journey.sent.packet;
    return Object.assign(summaryOf(journey), { names: naming.namesIn([source, destination]) });
  });
}

/** Answers the editor's polls about one run. The recording lapses by itself when the polls stop. */
export class LiveView {
  private recorder: Recorder | undefined;
  private lease: NodeJS.Timeout | undefined;
  private epoch = randomUUID();
  private meanCostMs = 0;
  /** The motes of the radio timeline, which a run that is reset records from time 0. */
  private readonly timelineMotes: number[] = [];

  constructor(private readonly onCanvas: CanvasPlace) {}

  /** Call for each new simulation before its first event, so that a watched run is recorded from time 0. */
  attach(simulation: Simulation | undefined): void {
    this.recorder?.stop();
    this.recorder = simulation && new Recorder(simulation, this.timelineMotes);
    this.epoch = randomUUID();
    if (this.lease) this.recorder?.start();
  }

  renewLease(): void {
    clearTimeout(this.lease);
    this.lease = setTimeout(() => this.release(), LEASE_MS).unref();
    this.recorder?.start();
  }

  release(): void {
    clearTimeout(this.lease);
    this.lease = undefined;
    this.recorder?.stop();
  }

  journey(packet: number): JourneyAccount | undefined {
    const journey = this.recorder?.journeys.find(packet);
    if (!journey) return undefined;
    const { network, naming } = this.recorder!;
    const account = accountOf(journey);
    const { steps, verdict, source, destination } = account;
    const passed = new Set(steps.flatMap(({ mote, to = mote }) => [mote, to]));
    return {
      ...account,
      names: naming.namesIn([source, Number(destination)], [verdict, ...steps.map(({ text }) => text)]),
      radios: withRadios(network, [...passed]).map(({ address }) => address),
    };
  }

  snapshot(query: ViewQuery, progress: Progress, messages: readonly NodeMessage[]): Snapshot {
    this.renewLease();
    const { recorder, epoch } = this;
    if (!recorder) return emptySnapshot(epoch, progress, messages);
    const startedAt = performance.now();
    const { network, history, frames, losses, radio } = recorder;
    const { parts = [], mote: address, onlyLost = false } = query;
    const selection = JSON.stringify([parts, query.layers, onlyLost, query.radio]);
    const known = this.readCursor(query.cursor, selection);
    const isAtRest = progress.state !== 'running';
    const pollAfterMs = this.pollDelayMs(isRacing(progress) ? POLL_MS.atFullSpeed : POLL_MS.least);
    const slowIsDue =
      !known ||
      startedAt - known.slowAt >= Math.max(SLOW_PARTS_EVERY_MS, 4 * pollAfterMs) ||
      (isAtRest && (known.slowTime !== progress.time || known.moves !== network.placesVersion));
    radio.notePoll(query.radio, progress);
    const cursor: Cursor = {
      moves: network.placesVersion,
      frames: frames.count,
      losses: losses.count,
      slowAt: slowIsDue ? startedAt : known.slowAt,
      slowTime: slowIsDue ? progress.time : known.slowTime,
      radio: radio.log.version,
    };
    const { warmUp } = recorder.simulation;
    const { sent, delivered, dropped, pending } = warmUp > 0 ? network.ledger.afterWarmUp : network.ledger;
    const mote = address === undefined ? undefined : network.find(address);
    const listsPackets = parts.includes('packets') && (slowIsDue || !isRacing(progress));
    const colours = recorder.simulation.shared(Populations).flowColours();
    const radioIsKnown = isAtRest && known?.radio === cursor.radio && known.slowTime === progress.time;

    const body = {
      totals: {
        sent,
        delivered,
        dropped,
        pending,
        warmUp,
        motes: network.motes.length,
        alive: network.motes.length - network.deaths,
      },
      flows: network.flows.map(({ name, index }) => ({ name, colour: colours[index]! })),
      map: parts.includes('map') ? this.map(recorder, query, known, slowIsDue) : undefined,
      charts: parts.includes('charts') && slowIsDue ? history.charts() : undefined,
      packets: listsPackets ? latestPackets(recorder, onlyLost, progress) : undefined,
      radio: query.radio && !radioIsKnown ? radio.part(query.radio) : undefined,
      mote: mote && detailOf(mote),
    };
    return {
      ...emptySnapshot(epoch, progress, messages),
      cursor: JSON.stringify([epoch, selection, cursor]),
      pollAfterMs,
      ...body,
    };
  }

  /** The whole cost of answering a poll, serialising included. */
  noteCost(milliseconds: number): void {
    this.meanCostMs += (milliseconds - this.meanCostMs) / 8;
  }

  private pollDelayMs(least: number): number {
    return Math.round(Math.min(POLL_MS.most, Math.max(least, POLL_DELAY_FACTOR * this.meanCostMs)));
  }

  /** A cursor from another run, or for another choice of parts and layers, knows nothing of use. */
  private readCursor(text: string | undefined, selection: string): Cursor | undefined {
    try {
      const [epoch, earlierSelection, { moves, frames, losses, slowAt, slowTime, radio }] = JSON.parse(text ?? '');
      const cursor: Cursor = { moves, frames, losses, slowAt, slowTime, radio };
      return epoch === this.epoch && earlierSelection === selection && Object.values(cursor).every(Number.isFinite)
        ? cursor
        : undefined;
    } catch {
      return undefined;
    }
  }

  private map(recorder: Recorder, { layers = {} }: ViewQuery, known: Cursor | undefined, withShapes: boolean): MapPart {
    const { network, simulation } = recorder;
    return {
      layout: known?.moves === network.placesVersion ? undefined : layoutOf(simulation),
      motes: statesOf(network.motes),
      ...(withShapes ? shapesOf(simulation, network.motes, layers, this.onCanvas) : {}),
      crossings: known ? recorder.hopsSince(known.frames) : [],
      drops: known ? recorder.dropsSince(known.losses) : [],
    };
  }
}
