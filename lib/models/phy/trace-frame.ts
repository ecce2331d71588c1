import type { MacEvent } from '../../observe/trace';
import { headerBytes, routingFields } from '../core/headers';
import type { Mote } from '../core/mote';
import type { Frame } from './frame';

export function traceFrame(mote: Mote, type: MacEvent['type'], frame: Frame, cause?: MacEvent['cause']): void {
  const { macs } = mote.network.trace;
  if (!macs.observed) return;
  const { from, to, size, hop, wifi } = frame;
  macs.next({
    type,
    time: mote.kernel.now,
    mote: mote.address,
    frame: frame.type,
    from,
    to,
    size,
    reservation: wifi?.reservation ?? 0,
    packet: hop?.packet,
    header: hop && routingFields(hop.headers),
    headerSize: hop ? headerBytes(hop.headers) : 0,
    cause,
  });
}
