import type { LinkEvent, LinkStateEvent } from '../../../observe/trace';
import { general, realText } from '../numbers/conversions';
import { endsOf, EVENT_MARKS, flagsOf, remembering, type DottedAddress, type Write } from './fields';

/** Rounded to a microsecond, with no trailing zeros. */
export function traceTime(time: number): string {
  const micros = Math.floor(time * 1e6 + 0.5);
  if (micros < 100 || micros >= 1e15) return general(micros / 1e6, 15);
  // Whole numbers print several times faster than fractions.
  const seconds = Math.floor(micros / 1e6);
  let fraction = micros - seconds * 1e6 + 1e6;
  if (fraction === 1e6) return String(seconds);
  while (fraction % 10 === 0) fraction /= 10;
  return `${seconds}.${String(fraction).slice(1)}`;
}

/** The lines of ns-2's trace format for wired links. */
export class NsTrace {
  private readonly time = remembering(traceTime);

  constructor(
    private readonly write: Write,
    private readonly dotted?: DottedAddress,
  ) {}

  packet({ type, time, from, to, packet }: LinkEvent): void {
    const { kind, size, connection, sequence, serial } = packet;
    this.write(
      `${EVENT_MARKS[type]} ${this.time(time)} ${from} ${to} ${kind} ${size} ${flagsOf(packet)} ${connection?.flowId ?? 0} ${endsOf(packet, this.dotted)} ${sequence} ${serial}\n`,
    );
  }

  linkState({ time, from, to, isUp }: LinkStateEvent): void {
    this.write(`v ${realText(time)} link-${isUp ? 'up' : 'down'} ${from} ${to}\n`);
  }
}
