import { Fifo } from '../../../kernel/fifo';
import type { Frame } from '../../core/frame';
import { ArpMessage } from './arp';

export const QUEUE_ORDERS = {
  fifo: 'First come, first served',
  priority: 'Routing packets to the head',
  classes: 'Routing packets in a queue of their own',
} as const;

function isRouting({ hop }: Frame): boolean {
  return hop!.packet.id < 0 && !(hop!.packet.body instanceof ArpMessage);
}

/** Behind all of its own priority or a higher one. */
function insertByPriority(line: Fifo<Frame>, frame: Frame): void {
  const frames = line.drain();
  const place = frames.findLastIndex(({ hop }) => hop!.packet.priority >= frame.hop!.packet.priority) + 1;
  for (const each of frames.toSpliced(place, 0, frame)) line.push(each);
}

/** The frames that a MAC holds: the one being sent, and those that wait. */
export class InterfaceQueue {
  length = 0;

  private current: Frame | undefined = undefined;
  private readonly routing = new Fifo<Frame>();
  private readonly others = new Fifo<Frame>();

  constructor(
    private readonly limit: number,
    private readonly order: keyof typeof QUEUE_ORDERS,
  ) {}

  /** The frame being sent. Once asked for, it keeps its place until `shift`. */
  get first(): Frame | undefined {
    if (this.length === 0) return undefined;
    return (this.current ??=
      (this.order === 'priority' ? this.routing.pop() : this.routing.shift()) ?? this.others.shift());
  }

  isSending({ hop }: Frame): boolean {
    return this.current !== undefined && this.current.hop === hop;
  }

  /** Returns the frame for which there is no room, which may be another. */
  offer(frame: Frame): Frame | undefined {
    const { order, routing, others, limit } = this;
    const line = order !== 'fifo' && isRouting(frame) ? routing : others;
    if (frame.hop?.packet.priority) insertByPriority(line, frame);
    else line.push(frame);
    this.length++;
    if ((order === 'classes' ? line.length : this.length) <= limit) return undefined;
    this.length--;
    return order === 'classes' ? line.pop() : (others.pop() ?? routing.shift());
  }

  shift(): Frame | undefined {
    const { first } = this;
    if (first) this.length--;
    this.current = undefined;
    return first;
  }

  /** Removes the frames that wait for this neighbour. */
  takeBack(neighbour: number): Frame[] {
    const taken: Frame[] = [];
    for (const line of [this.routing, this.others]) {
      for (const frame of line.drain()) {
        const isTaken = frame.to === neighbour && !(frame.hop!.packet.body instanceof ArpMessage);
        (isTaken ? taken : line).push(frame);
      }
    }
    this.length -= taken.length;
    return taken;
  }

  drain(): Frame[] {
    return Array.from({ length: this.length }, () => this.shift()!);
  }
}
