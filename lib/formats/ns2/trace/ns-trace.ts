import type { LinkEvent, LinkStateEvent } from '../../../observe/trace';
import { general } from '../../text/printf';
import { realText } from '../numbers/conversions';
import { endsOf, EVENT_MARKS, flagsOf, type DottedAddress, type Write } from './fields';

/** Rounded to a microsecond, with no trailing zeros. */
export function traceTime(time: number): string {
  const seconds = Math.floor(time * 1e6 + 0.5) / 1e6;
  // In this range JavaScript prints the same digits as %.15g, and five times as fast.
  return seconds >= 1e-4 && seconds < 1e9 ? String(seconds) : general(seconds, 15);
}

/** The lines of ns-2's trace format for wired links. */
export class NsTrace {
  constructor(
    private readonly write: Write,
    private readonly dotted?: DottedAddress,
  ) {}

  packet({ type, time, from, to, packet }: LinkEvent): void {
    const { kind, size, connection, sequence, serial } = packet;
    this.write(
      `${EVENT_MARKS[type]} ${traceTime(time)} ${from} ${to} ${kind} ${size} ${flagsOf(packet)} ${connection?.flowId ?? 0} ${endsOf(packet, this.dotted)} ${sequence} ${serial}\n`,
    );
  }

  linkState({ time, from, to, isUp }: LinkStateEvent): void {
    this.write(`v ${realText(time)} link-${isUp ? 'up' : 'down'} ${from} ${to}\n`);
  }
}
