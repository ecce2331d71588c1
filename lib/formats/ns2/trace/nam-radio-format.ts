import type { Position } from '../../../models/core/position';
import { distance } from '../../../models/core/position';
import type { TravelEvent } from '../../../observe/trace';
import { realText } from '../numbers/conversions';
import { type Write } from './fields';
import type { RadioFormat, RadioLine } from './radio-events';

/** Gives the line that `initial_node_pos` writes. */
export const namPlace = (address: number, { x, y, z }: Position, size: string, colour: string): string =>
  `n -t * -s ${address}  -x ${realText(x)} -y ${realText(y)} -Z ${realText(z)} -z ${size}  -v circle -c ${colour}\n`;

/** The wireless lines that nam reads. */
export class NamRadioFormat implements RadioFormat {
  constructor(private readonly write: Write) {}

  packet({ event, at: { mote }, layer, kind, size, packet, nextHop = -1 }: RadioLine): void {
    const isFromAbove = event === 'r' && layer === 'RTR' && packet?.hops === 0;
    if (isFromAbove) return;
    const fields = `-t ${mote.kernel.now.toFixed(9)} -s ${mote.address} -d ${nextHop} -p ${kind} -e ${size} -c 2 -a 0 -i ${packet?.serial ?? 0} -k ${layer}`;
    if (event === 'r' || event === 'D') this.write(`${event.toLowerCase()} ${fields}\n`);
    else this.write(`+ ${fields} \n- ${fields}\nh ${fields}\n`);
  }

  travel({ time, mote, from, target, speed }: TravelEvent): void {
    const seconds = speed > 0 ? distance(from, target) / speed : 0;
    const pace = (axis: 'x' | 'y'): string => (seconds && (target[axis] - from[axis]) / seconds).toFixed(6);
    const place = `-x ${from.x.toFixed(6)} -y ${from.y.toFixed(6)}`;
    this.write(
      `n -t ${time.toFixed(6)} -s ${mote} ${place} -U ${pace('x')} -V ${pace('y')} -T ${seconds.toFixed(6)}\n`,
    );
  }

  /** nam has no line for it. */
  energy(): void {}
}
