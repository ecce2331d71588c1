import type { Timer } from '../../kernel/kernel';
import { Port } from '../../kernel/ports';
import type { DropReason } from '../../observe/drop-reasons';
import type { ElementContext, Message } from '../../scenario/element';
import type { ElementSpec } from '../../scenario/scenario';
import { PacketInlet, type Hop } from '../core/layers';
import { Network } from '../core/network';

export const FULL_SCALE = 4095;

export interface Light {
  readonly on: boolean;
  /** What the receiver's 12-bit converter reads, noise aside. */
  readonly counts: number;
}

/** A plain wire joins modules face to face: full scale or nothing. */
export const BRIGHT: Light = { on: true, counts: FULL_SCALE };
export const DARK: Light = { on: false, counts: 0 };

/** What passes along a stream beside the light level. */
export type Item = { readonly message: Message } | { readonly hop: Hop };

/** One wire between two optical elements. */
export class Line {
  light = DARK;
  readonly changes = new Port<Light>();
  readonly items = new Port<Item>();

  constructor(
    readonly from: ElementSpec,
    readonly to: ElementSpec,
  ) {}

  shine(light: Light): void {
    if (light.on === this.light.on && light.counts === this.light.counts) return;
    this.light = light;
    this.changes.next(light);
  }
}

export function dropItem({ simulation }: ElementContext, item: Item, reason: DropReason): void {
  if ('hop' in item) simulation.shared(Network).ledger.drop(item.hop.packet, item.hop.packet.source, reason);
}

/** One output of an optical element, and what it offers to the elements wired there. */
export class StreamOutput {
  /** One for each element that takes light. Others get only msgs and packets. */
  readonly lines: readonly Line[];
  private readonly levelTimer: Timer;
  private on = false;

  constructor(
    private readonly context: ElementContext,
    private readonly output: number,
  ) {
    this.lines = context.takers(output, 'stream').map((target) => new Line(context.spec, target));
    this.levelTimer = context.timer(() => {
      const wsn = { time: context.kernel.now, kind: 'level' };
      context.emitOutside(output, () => ({ topic: 'wsn/optical/level', payload: Number(this.on), wsn }));
    });
  }

  /** Ordinary nodes get each edge as a msg. */
  shine(light: Light): void {
    for (const line of this.lines) line.shine(light);
    if (light.on === this.on) return;
    this.on = light.on;
    if (this.context.spec.outputs[this.output]?.outside && !this.levelTimer.running) this.levelTimer.start(0);
  }

  pass(item: Item): void {
    const { context, lines } = this;
    if ('message' in item) context.emit(this.output, () => item.message);
    else {
      const inlets = context.downstream(this.output, PacketInlet);
      if (lines.length + inlets.length === 0) return dropItem(context, item, 'no-route');
      context.simulation.shared(Network).ledger.fork(item.hop.packet, lines.length + inlets.length);
      for (const inlet of inlets) inlet.take(item.hop);
    }
    for (const line of lines) line.items.next(item);
  }
}

/** Calls `onLight` with the number of lit incoming lines, now and at each change, and `take` with each item. */
export function connectInput(
  context: ElementContext,
  onLight: (lit: number) => void,
  take: (item: Item) => void,
): void {
  const lines = incomingLines(context);
  const count = (): void => onLight(lines.filter(({ light }) => light.on).length);
  for (const line of lines) {
    context.connect(line.changes, count);
    context.connect(line.items, take);
  }
  count();
}

/** The lines that end at this element, by the name of the node they come from. Not before `link`. */
export function incomingLines(context: ElementContext): Line[] {
  const lines = context
    .upstream(StreamOutput)
    .flatMap((output) => output.lines.filter(({ to }) => to === context.spec));
  return lines.toSorted((a, b) => a.from.name.localeCompare(b.from.name, 'en', { numeric: true }));
}
