import { toDbm } from '../../models/core/decibels';
import { BROADCAST } from '../../models/core/packet';
import { causeOf } from '../../observe/journey-account';
import { MARKS, type FrameDetail, type FrameFate, type FrameSearch } from './protocol';
import type { Arrival, RecordedFrame } from './recorded-frame';
import { countLeading, type Track } from './track';

type Rows = ReadonlySet<Track | undefined>;

const isOnRows = ({ sender, arrivals }: RecordedFrame, rows: Rows): boolean =>
  rows.has(sender) || arrivals.some(({ track }) => rows.has(track));

const collidesOnRows = (frame: RecordedFrame, rows: Rows): boolean =>
  (rows.has(frame.sender) && frame.kindAtSender === MARKS.sentAndCollided) ||
  frame.arrivals.some((arrival) => rows.has(arrival.track) && frame.kindOf(arrival) === MARKS.collided);

/** Where a walk through the frames begins. */
function firstIndex(frames: readonly RecordedFrame[], id: number | undefined, time: number, step: 1 | -1): number {
  if (id === undefined) return countLeading(frames, ({ start }) => start < time) + Math.min(0, step);
  return step > 0
    ? countLeading(frames, (frame) => frame.id <= id)
    : countLeading(frames, (frame) => frame.id < id) - 1;
}

export function findFrame(
  frames: readonly RecordedFrame[],
  search: FrameSearch,
  rows: Rows,
): RecordedFrame | undefined {
  if (search.by === 'id') return frames[search.id - (frames[0]?.id ?? 0)];
  if (search.by === 'packet') {
    const own = frames.filter((frame) => frame.packet === search.packet && isOnRows(frame, rows));
    return own.find(({ loss }) => loss) ?? own[0];
  }
  const step = search.by === 'next' ? 1 : -1;
  const matches = search.onlyCollisions ? collidesOnRows : isOnRows;
  for (let index = firstIndex(frames, search.id, search.time, step); frames[index]; index += step)
    if (matches(frames[index]!, rows)) return frames[index];
  return undefined;
}

const levelText = ({ power }: RecordedFrame, milliwatts: number): string =>
  power === undefined ? '' : ` at ${toDbm(milliwatts).toFixed(1)} dBm`;

function fateAt(
  frame: RecordedFrame,
  mote: number,
  { loss, detail, power }: Pick<Arrival, 'loss' | 'detail' | 'power'>,
): FrameFate {
  if (frame.to !== mote && frame.to !== BROADCAST)
    return {
      mote,
      tone: 'plain',
      text: `${loss ? 'overheard but not decoded' : 'overheard'}${levelText(frame, power)}`,
    };
  if (!loss) return { mote, tone: 'good', text: `received${levelText(frame, power)}` };
  return { mote, tone: 'bad', text: `lost: ${causeOf({ from: frame.from, to: mote, loss, detail })}` };
}

function fatesOf(frame: RecordedFrame, rows: Rows): FrameFate[] {
  const { to, loss, detail, level, arrivals } = frame;
  const others = arrivals
    .filter(({ track }) => track.address !== to && rows.has(track))
    .map((arrival) => fateAt(frame, arrival.track.address, arrival));
  return to === BROADCAST ? others : [fateAt(frame, to, { loss, detail, power: level }), ...others];
}

export function describeFrame(frame: RecordedFrame, rows: Rows): FrameDetail {
  const { start, end, isOver, power = null, packet, packetKind, journey } = frame;
  return {
    ...frame.label,
    start,
    end,
    isOver,
    power,
    packet:
      packet === undefined
        ? null
        : { number: packet < 0 ? null : packet, kind: packetKind!, hasJourney: journey !== undefined },
    fates: isOver ? fatesOf(frame, rows) : [],
  };
}
