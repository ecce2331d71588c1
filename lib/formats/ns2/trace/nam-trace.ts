import type { Position } from '../../../models/core/position';
import type { LinkEvent, LinkStateEvent } from '../../../observe/trace';
import { general } from '../../text/printf';
import { realText } from '../numbers/conversions';
import { endsOf, EVENT_MARKS, flagsOf, type DottedAddress, type Write } from './fields';

export interface NamNode {
  readonly address: number;
  readonly shape: string;
  readonly colour: string;
  /** Only a node with a radio has a position. */
  readonly place?: Position | undefined;
}

export interface NamLink {
  readonly from: number;
  readonly to: number;
  readonly bandwidth: number;
  readonly delay: number;
  readonly colour: string;
  readonly orientation?: string | undefined;
}

/** What nam draws before the first event. */
export interface NamLayout {
  /** The colour of each flow id. */
  readonly colours: ReadonlyMap<number, string>;
  /** The size of the field, in a scenario with radios. */
  readonly field?: { readonly width: string; readonly height: string } | undefined;
  readonly isHierarchical: boolean;
  readonly nodes: readonly NamNode[];
  /** One for each pair of nodes. */
  readonly links: readonly NamLink[];
  readonly queues: readonly { readonly from: number; readonly to: number; readonly angle: string }[];
}

const ADDRESS_LINES = {
  flat: ['A -t * -n 1 -p 0 -o 0x7fffffff -c 30 -a 1', 'A -t * -h 1 -m 1073741823 -s 0'],
  hierarchical: [
    'A -t * -n 3 -p 0 -o 0x7fffffff -c 30 -a 1',
    'A -t * -h 1 -m 511 -s 22',
    'A -t * -h 2 -m 2047 -s 11',
    'A -t * -h 3 -m 2047 -s 0',
  ],
};

/** The lines that the animator nam reads. */
export class NamTrace {
  constructor(
    private readonly write: Write,
    private readonly dotted?: DottedAddress,
  ) {}

  header({ colours, field, isHierarchical, nodes, links, queues }: NamLayout): void {
    const lines = [
      'V -t * -v 1.0a5 -a 0',
      ...(field ? [`W -t * -x ${field.width} -y ${field.height}`] : []),
      ...ADDRESS_LINES[isHierarchical ? 'hierarchical' : 'flat'],
      ...[...colours].map(([id, name]) => `c -t * -i ${id} -n ${name}`),
      ...nodes.map(
        ({ address, shape, colour, place }) =>
          `n -t * -a ${this.dotted?.(address) ?? address} -s ${address} -S UP -v ${shape} -c ${colour} -i ${colour}${place ? ` -x ${realText(place.x)} -y ${realText(place.y)} -Z ${realText(place.z)}` : ''}`,
      ),
      ...links.map(
        ({ from, to, bandwidth, delay, colour, orientation }) =>
          `l -t * -s ${from} -d ${to} -S UP -r ${realText(bandwidth)} -D ${realText(delay)} -c ${colour}${orientation ? ` -o ${orientation}` : ''}`,
      ),
      ...queues.map(({ from, to, angle }) => `q -t * -s ${from} -d ${to} -a ${angle}`),
    ];
    this.write(`${lines.join('\n')}\n`);
  }

  packet({ type, time, from, to, packet }: LinkEvent): void {
    const { kind, size, connection, sequence, serial } = packet;
    const flow = connection?.flowId ?? 0;
    const common = `-t ${general(time, 15)} -s ${from} -d ${to} -p ${kind} -e ${size} -c ${flow} -i ${serial} -a ${flow} -x {${endsOf(packet, this.dotted)}`;
    const flags = flagsOf(packet);
    this.write(`${EVENT_MARKS[type]} ${common} ${sequence} ${flags} null}\n`);
    if (type === 'dequeue') this.write(`h ${common} -1 ${flags} null}\n`);
  }

  linkState({ time, from, to, isUp }: LinkStateEvent): void {
    const now = realText(time);
    this.write(`l -t ${now} -s ${from} -d ${to} -S ${isUp ? 'UP' : 'DOWN'}\n`);
    this.write(`v -t ${now} link-${isUp ? 'up' : 'down'} ${now} ${from} ${to}\n`);
  }
}
