import type { Mote } from './mote';

const isAlive = ({ state }: Mote): boolean => state !== 'dead';

function neighboursOf({ interfaces, network }: Mote): Mote[] {
  return interfaces.flatMap((via) => (via.reachable?.() ?? via.neighbours()).map((address) => network.get(address)));
}

/**
 * Notes the first death after which no living sink has a good link, both ways, to a living mote that is not a sink.
 * Every path to a sink ends in such a link, so no routing protocol could deliver after that.
 */
export class SinkWatch {
  cutOffAt: number | undefined;

  /** One such link. While it holds, a death needs no search. */
  private link: readonly [sink: Mote, neighbour: Mote] | undefined;
  private placesVersion = 0;

  noteDeath({ network }: Mote): void {
    if (this.cutOffAt !== undefined) return;
    if (this.link?.every(isAlive) && this.placesVersion === network.placesVersion) return;
    this.placesVersion = network.placesVersion;
    const hadLink = this.link !== undefined;
    let lostLink = false;
    for (const sink of network.sinks) {
      // From the last, since motes that die at one instant do so from the first.
      for (const mote of neighboursOf(sink).toReversed()) {
        if (mote.isSink) continue;
        if (!isAlive(sink) || !isAlive(mote)) lostLink = true;
        else if (neighboursOf(mote).includes(sink)) {
          this.link = [sink, mote];
          return;
        }
      }
    }
    if (hadLink || lostLink) this.cutOffAt = network.kernel.now;
  }
}
