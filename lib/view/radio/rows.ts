import type { Naming } from './naming';
import { STATES, type Mark, type MarkKind, type RadioRow, type StateCode, type StateSpan } from './protocol';
import type { RadioLog } from './radio-log';
import type { RecordedFrame } from './recorded-frame';
import { countLeading, type Track } from './track';

/** The stretch of time to show, and the shortest time that can be told apart in it. */
export interface TimeWindow {
  readonly from: number;
  readonly to: number;
  readonly grain: number;
}

const isOn = (state: StateCode): boolean => state >= STATES.switching;

/** A state that lasts a grain stands alone, as does one that says why there is no radio to see. The rest are merged. */
function statesOf(track: Track, { from, to, grain }: TimeWindow, now: number): StateSpan[] {
  const { times, states } = track;
  const end = Math.min(to, now);
  const startOf = (index: number): number => Math.min(end, Math.max(from, times[index] ?? end));
  const lengthOf = (index: number): number => startOf(index + 1) - startOf(index);
  const standsAlone = (index: number): boolean => lengthOf(index) >= grain || states[index]! <= STATES.dead;
  const spans: StateSpan[] = startOf(0) > Math.max(0, from) ? [[Math.max(0, from), STATES.unrecorded]] : [];
  for (let index = Math.max(0, track.indexAt(from)); startOf(index) < end;) {
    const first = index;
    const start = startOf(first);
    let onTime = 0;
    do if (isOn(states[index]!)) onTime += lengthOf(index);
    while (startOf(++index) < Math.min(end, start + grain) && !standsAlone(index));
    const share = Number((onTime / (startOf(index) - start)).toPrecision(2));
    const span: StateSpan = index === first + 1 || onTime === 0 ? [start, states[first]!] : [start, STATES.rx, share];
    const last = spans.at(-1);
    if (last?.[1] !== span[1] || last[2] !== span[2]) spans.push(span);
  }
  return spans;
}

interface Crowd {
  readonly first: RecordedFrame;
  readonly kind: MarkKind;
  end: number;
  count: number;
}

/** Gathers the marks of one row. Narrow frames of one kind that lie within a grain of each other become one mark. */
class Marks {
  private readonly crowds: Crowd[] = [];
  /** By kind: the crowd that the next narrow frame may join. */
  private readonly open: (Crowd | undefined)[] = [];

  constructor(private readonly grain: number) {}

  add(frame: RecordedFrame, kind: MarkKind, end: number): void {
    const isNarrow = frame.end - frame.start < 2 * this.grain;
    const open = this.open[kind];
    if (isNarrow && open && frame.start < open.end + this.grain) {
      open.end = Math.max(open.end, end);
      open.count++;
      return;
    }
    const crowd = { first: frame, kind, end, count: 1 };
    this.crowds.push(crowd);
    if (isNarrow) this.open[kind] = crowd;
  }

  list(): Mark[] {
    return this.crowds.map(({ first, end, kind, count }) =>
      count === 1 ? [first.start, end, kind, count, first.label] : [first.start, end, kind, count],
    );
  }
}

/** The size of the answer follows from the window's grain, however much has happened in it. */
export function rowsOf(
  log: RadioLog,
  naming: Naming,
  tracks: readonly Track[],
  window: TimeWindow,
  now: number,
): RadioRow[] {
  const { frames, longestAirtime } = log;
  const marks = new Map(tracks.map((track) => [track, new Marks(window.grain)]));
  const first = countLeading(frames, ({ start }) => start < window.from - longestAirtime);
  const last = countLeading(frames, ({ start }) => start <= window.to);
  for (const frame of frames.slice(first, last)) {
    const end = Math.min(frame.end, now);
    if (end < window.from) continue;
    if (frame.sender) marks.get(frame.sender)?.add(frame, frame.kindAtSender, end);
    for (const arrival of frame.arrivals)
      marks.get(arrival.track)?.add(frame, frame.kindOf(arrival), Math.min(end, arrival.leftAt));
  }
  return tracks.map((track) => ({
    address: track.address,
    population: naming.populationOf(track.mac.mote),
    mac: log.tracksOf(track.mac.mote).length > 1 ? naming.interfaceName(track.mac.mote, track.mac) : undefined,
    states: statesOf(track, window, now),
    marks: marks.get(track)!.list(),
  }));
}
