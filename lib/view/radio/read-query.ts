import { isRecord } from '../../scenario/read-params';
import { MAX_PIXELS, MAX_ROWS, type FrameSearch, type RadioQuery } from './protocol';

const SPAN = { least: 1e-6, usual: 1, most: 1e10 } as const;
const MAX_CHARACTERS = 500;

const numberIn = (value: unknown): number | undefined =>
  typeof value === 'number' && Number.isFinite(value) ? value : undefined;
const within = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

function searchIn(given: unknown): FrameSearch | undefined {
  if (!isRecord(given)) return undefined;
  const { by } = given;
  const [id, packet, time] = [given['id'], given['packet'], given['time']].map(numberIn);
  if (by === 'id' && id !== undefined) return { by, id };
  if (by === 'packet' && packet !== undefined) return { by, packet };
  if (by !== 'next' && by !== 'previous') return undefined;
  return { by, id, time: time ?? 0, onlyCollisions: given['onlyCollisions'] === true };
}

/** Takes what is sound of a query from outside, and bounds the work that it asks for. */
export function readRadioQuery(given: unknown): RadioQuery | undefined {
  if (!isRecord(given)) return undefined;
  const { motes, span, end, pixels, frame, find } = given;
  return {
    motes: Array.isArray(motes)
      ? [...new Set(motes.flatMap((address) => numberIn(address) ?? []))].slice(0, MAX_ROWS)
      : undefined,
    span: within(numberIn(span) ?? SPAN.usual, SPAN.least, SPAN.most),
    end: numberIn(end),
    pixels: within(numberIn(pixels) ?? 1000, 1, MAX_PIXELS),
    frame: searchIn(frame),
    find: typeof find === 'string' ? find.slice(0, MAX_CHARACTERS) : numberIn(find),
  };
}
