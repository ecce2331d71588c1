import { connect, Port } from '../../../kernel/ports';
import type { Mote } from '../../../models/core/mote';
import { ANY_SINK, type Packet } from '../../../models/core/packet';
import { Report, Reporter, type SensingEvent } from '../../../models/apps/sensing/reporter';
import type { Session } from '../session/session';

const TITLES: Readonly<Record<string, string>> = { temperature: 'Temperature', 'carbon-monoxide': 'Carbon Monoxide' };

export function say(ns: Session, line: string): void {
  ns.interp.channel('stdout').write(`${line}\n`);
}

function lineOf(event: SensingEvent, { address, kernel, kind, network }: Mote): string | undefined {
  const isHead = kind.role === 'cluster-head';
  const time = kernel.now.toFixed(3);
  switch (event.type) {
    case 'sample': {
      const { kind: quantity, value } = event.reading;
      return `Node ${String(address).padStart(2, '0')} - ${TITLES[quantity]} Data ${value.toFixed(6)} - Time ${kernel.now.toFixed(6)}`;
    }
    case 'report': {
      const to = event.peer === ANY_SINK ? (network.sinks[0]?.address ?? -1) : event.peer;
      return isHead
        ? `Cluster Head Node ${address} - Disseminating Data - Destination Node ${to} - Time ${time}`
        : `Common Node ${address} - Disseminating data - Time ${time} - Destination node ${to}`;
    }
    case 'collect':
      return `Cluster Head Node ${address} - Received message - Time ${time} - Source Node ${event.peer}!`;
    case 'request':
      return isHead ? undefined : `Common Node ${address} receive a message.`;
    case 'relay':
      return `Cluster Head Node ${address} sending request data!`;
    default:
      return 'Processing::processSensedData - Event detected!';
  }
}

function arrivalLines({ body, source, createdAt }: Packet, now: number): string[] {
  if (!(body instanceof Report)) return [];
  const { readings, openedAt = createdAt } = body;
  const [delay, stamp, time] = [now - openedAt, openedAt, now].map((seconds) => seconds.toFixed(6));
  return [
    `Access point - Received a message with ${readings.length} elements`,
    ...readings.map(() => `Message received from node ${source} with ${delay} delay ::: ${stamp} ${time}`),
  ];
}

/** Prints what Mannasim's applications print. */
export function printSensingEvents(ns: Session, mote: Mote): void {
  const { kernel, kind } = mote;
  if (mote.isSink) {
    connect(kernel, mote.received, kind.owner, (packet) => {
      for (const line of arrivalLines(packet, kernel.now)) say(ns, line);
    });
    return;
  }
  connect(kernel, (Reporter.of(mote).events ??= new Port()), kind.owner, (event) => {
    const line = lineOf(event, mote);
    if (line) say(ns, line);
  });
}
