import type { Metric } from '../../../scenario/element';
import { asTotal } from '../../../scenario/metric-kinds';

const MEANINGS = {
  in: 'Packets that devices handed to gateways.',
  out: 'Packets that gateways wrote to devices.',
  noise: 'Bytes from devices that belonged to no sound frame.',
  ignored: 'Sound frames from devices that meant nothing to the gateway.',
  dropped: 'Packets and answers, in either direction, that met a full gateway queue or did not fit the framing.',
  failed: 'Packets from devices that the mote could not send, and packets that a real radio failed or never confirmed.',
} as const;

export type Counts = Record<keyof typeof MEANINGS, number>;

const names = Object.keys(MEANINGS).filter((name): name is keyof Counts => name in MEANINGS);

/** The counts of all the gateways of a simulation. Reach it by `simulation.shared(GatewayCounts)`. */
export class GatewayCounts {
  readonly each: Counts[] = [];

  open(): Counts {
    const counts = { in: 0, out: 0, noise: 0, ignored: 0, dropped: 0, failed: 0 };
    this.each.push(counts);
    return counts;
  }
}

export const gatewayMetrics: readonly Metric[] = names.map((name) =>
  asTotal({
    name: `gateway.${name}`,
    unit: name === 'noise' ? 'B' : '',
    help: MEANINGS[name],
    read: (simulation) => simulation.shared(GatewayCounts).each.reduce((sum, counts) => sum + counts[name], 0),
  }),
);
