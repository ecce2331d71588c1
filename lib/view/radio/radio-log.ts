import type { Mote } from '../../models/core/mote';
import type { Network } from '../../models/core/network';
import type { Transmission } from '../../models/core/transmission';
import { macsOf } from '../../models/diagnosis/links';
import type { Endpoint, OnAir, Signal } from '../../models/phy/medium/endpoint';
import type { Medium } from '../../models/phy/medium/medium';
import type { DropReason } from '../../observe/drop-reasons';
import type { Journeys } from '../../observe/journeys';
import { Arrival, RecordedFrame } from './recorded-frame';
import { countLeading, Track, type TrackListener } from './track';

/** Rough sizes on the heap. */
const BYTES = { frame: 500, arrival: 120, state: 24, journeyEvent: 300 } as const;
export const MAX_BYTES = 32e6;
const MAX_STRETCHES = 100;

/**
 * Records the states and frames of some motes' radios, and forgets the oldest when it is full. It needs someone to
 * listen to the trace of frames meanwhile, since only then does the medium remember who interfered.
 */
export class RadioLog implements TrackListener {
  /** In the order of their starts. Their ids have no gaps. */
  readonly frames: RecordedFrame[] = [];
  longestAirtime = 0;
  /** It stops by itself after this many more events. */
  allowance = Infinity;
  /** Goes up with every change. */
  version = 0;

  private readonly tracks = new Map<Mote, readonly Track[]>();
  private readonly recording = new Map<Endpoint, Track>();
  /** Each with the functions that end the listening. */
  private readonly media = new Map<Medium, (() => void)[]>();
  private readonly onAir = new Map<Transmission, RecordedFrame>();
  /** The last is open while it records. */
  private stretches: [from: number, to: number][] = [];
  private nextId = 0;
  private bytes = 0;

  constructor(
    private readonly network: Network,
    private readonly journeys: Journeys,
    private readonly maxBytes = MAX_BYTES,
  ) {}

  get isRecording(): boolean {
    return this.recording.size > 0;
  }

  /** The stretches of time that are on record. */
  get recorded(): [from: number, to: number][] {
    const { now } = this.network.kernel;
    return this.stretches
      .map(([from, to]): [number, number] => [from, Math.min(to, now)])
      .filter(([from, to]) => to > from);
  }

  private get size(): number {
    return this.bytes + BYTES.journeyEvent * this.journeys.heldEvents;
  }

  tracksOf(mote: Mote): readonly Track[] {
    let tracks = this.tracks.get(mote);
    if (!tracks) this.tracks.set(mote, (tracks = macsOf(mote).map((mac) => new Track(mac, this))));
    return tracks;
  }

  /** From now on it records these motes, and no others. */
  record(motes: readonly Mote[]): void {
    const wanted = new Set(motes.flatMap((mote) => this.tracksOf(mote)));
    const wasRecording = this.isRecording;
    for (const track of this.recording.values()) if (!wanted.has(track)) this.stopTrack(track);
    for (const track of wanted) if (!track.isRecording) this.startTrack(track);
    if (this.isRecording && !wasRecording) this.openStretch();
    else if (wasRecording && !this.isRecording) this.closeStretch();
  }

  noteState(): void {
    this.bytes += BYTES.state;
    this.countEvents(1);
  }

  noteLock(track: Track, signal: Signal): void {
    this.addArrival(track, signal);
  }

  noteFate(track: Track, signal: Signal, loss: DropReason | undefined): void {
    const { transmission, power } = signal;
    let arrival = this.onAir.get(transmission)?.arrivals.find((each) => each.track === track);
    if (arrival && loss && loss !== 'collision') arrival.leftAt = this.network.kernel.now;
    const isMissed = transmission.frame.to === track.address && power >= signal.listener.settings.sensitivity;
    if (loss === 'collision' || isMissed) arrival ??= this.addArrival(track, signal);
    if (arrival) arrival.loss = loss;
  }

  private startTrack(track: Track): void {
    const { receiver, medium } = track.mac.radio;
    this.recording.set(receiver, track);
    track.start();
    this.version++;
    if (this.media.has(medium)) return;
    this.media.set(medium, [
      medium.began.listen((onAir) => this.noteBegin(onAir, medium)),
      medium.ended.listen((onAir) => this.noteEnd(onAir, medium)),
    ]);
  }

  private stopTrack(track: Track): void {
    this.recording.delete(track.mac.radio.receiver);
    track.stop();
    this.version++;
    // How these frames end at its radio will not be seen.
    for (const { arrivals } of this.onAir.values()) {
      const index = arrivals.findIndex((arrival) => arrival.track === track);
      if (index < 0) continue;
      arrivals.splice(index, 1);
      this.bytes -= BYTES.arrival;
    }
  }

  private openStretch(): void {
    const { stretches } = this;
    const { now } = this.network.kernel;
    const from = stretches.at(-1)?.[1] === now ? stretches.pop()![0] : now;
    if (stretches.push([from, Infinity]) > MAX_STRETCHES) this.forgetBefore(stretches[1]![0]);
  }

  private closeStretch(): void {
    this.stretches.at(-1)![1] = this.network.kernel.now;
    for (const end of [...this.media.values()].flat()) end();
    this.media.clear();
    this.onAir.clear();
  }

  private noteBegin({ sender, transmission }: OnAir, medium: Medium): void {
    const track = this.recording.get(sender);
    if (track) this.frameOf(transmission, medium).sender = track;
  }

  private noteEnd(onAir: OnAir, medium: Medium): void {
    const frame = this.onAir.get(onAir.transmission);
    if (frame) {
      this.onAir.delete(onAir.transmission);
      frame.conclude(onAir, medium);
    }
    this.countEvents(1 + (frame?.arrivals.length ?? 0));
  }

  /** A frame that began before the recording of this radio is left out. */
  private addArrival(track: Track, { transmission, power }: Signal): Arrival | undefined {
    if (transmission.start < this.network.kernel.now) return undefined;
    const arrival = new Arrival(track, power);
    this.frameOf(transmission, track.mac.radio.medium).arrivals.push(arrival);
    this.bytes += BYTES.arrival;
    return arrival;
  }

  private frameOf(transmission: Transmission, medium: Medium): RecordedFrame {
    let frame = this.onAir.get(transmission);
    if (frame) return frame;
    frame = new RecordedFrame(this.nextId++, transmission, medium);
    if (frame.packet !== undefined && frame.packet >= 0) frame.journey = this.journeys.hold(frame.packet);
    this.onAir.set(transmission, frame);
    this.frames.push(frame);
    this.longestAirtime = Math.max(this.longestAirtime, frame.end - frame.start);
    this.bytes += BYTES.frame;
    return frame;
  }

  private countEvents(count: number): void {
    this.version++;
    if (this.size > this.maxBytes) this.makeRoom();
    if ((this.allowance -= count) <= 0) this.record([]);
  }

  /** Forgets the oldest eighth of the time on record, as often as it takes to free a quarter. */
  private makeRoom(): void {
    const { now } = this.network.kernel;
    while (this.size > 0.75 * this.maxBytes) {
      const [from] = this.stretches[0]!;
      const cutoff = from + (now - from) / 8;
      if (cutoff <= from) return;
      this.forgetBefore(cutoff);
    }
  }

  private forgetBefore(time: number): void {
    const { frames } = this;
    const old = countLeading(frames, ({ start }) => start < time);
    for (const { journey } of frames.splice(0, old)) if (journey) this.journeys.release(journey);
    this.stretches = this.stretches.filter(([, to]) => to > time).map(([from, to]) => [Math.max(from, time), to]);
    this.bytes = frames.reduce((sum, { arrivals }) => sum + BYTES.frame + BYTES.arrival * arrivals.length, 0);
    for (const track of [...this.tracks.values()].flat()) {
      track.forgetBefore(time);
      this.bytes += BYTES.state * track.times.length;
    }
  }
}
