import type { OutputModule, OutputSheet } from '../../observe/outputs';
import { Tally } from '../../observe/statistics';
import type { ElementContext } from '../../scenario/element';
import type { Mote } from '../core/mote';
import { refuse } from '../core/refuse';

const MAX_COUNTERS = 100;

/** The counters and measures of one `wsn-script`, over all its motes. */
export class Counters {
  readonly totals = new Map<string, number>();

  constructor(
    readonly context: ElementContext,
    readonly layer: OutputModule,
  ) {}

  on(_mote: Mote): MoteCounters {
    return new MoteCounters(this);
  }
}

/** Those of one script on one mote. */
export class MoteCounters {
  private readonly tallies = new Map<string, Tally>();

  constructor(private readonly script: Counters) {}

  count(name: string, amount: number): void {
    const { totals } = this.script;
    if (typeof name !== 'string') refuse("a counter's name", 'text', name);
    if (!Number.isFinite(amount)) refuse('the amount', 'a number', amount);
    if (!totals.has(name) && totals.size === MAX_COUNTERS)
      throw new Error(`a script has at most ${MAX_COUNTERS} counters`);
    totals.set(name, (totals.get(name) ?? 0) + amount);
    if (!this.tallies.has(name)) this.tallies.set(name, new Tally());
    this.tallies.get(name)!.add(amount);
  }

  measure(name: string, value: number, _unit: string | undefined): void {
    this.count(name, value);
  }

  outputs(sheet: OutputSheet): void {
    const { layer, context } = this.script;
    for (const [name, { sum }] of this.tallies) sheet.value(layer, context.spec.name || 'script', name, sum);
  }
}
