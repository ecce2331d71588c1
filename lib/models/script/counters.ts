import { createHash } from 'node:crypto';
import type { OutputModule, OutputSheet } from '../../observe/outputs';
import type { ElementContext } from '../../scenario/element';
import { quoted } from '../../scenario/read-params';
import { nodeNameIn } from '../../scenario/scenario';
import type { NamesInCode } from '../../scenario/script-metrics';
import { Recording, ScriptRecorder, type Quantity, type RecordingScript } from '../../scenario/script-recorder';
import { formatValue } from '../../scenario/units';
import type { Mote } from '../core/mote';
import { refuse } from '../core/refuse';

const MAX_NAMES = 100;
const LONGEST_UNIT = 20;

/** Of the whole run: a counter's total, or a measure's mean. */
const mainFigure = ({ kind }: Quantity, { whole }: Recording): number => (kind === 'counter' ? whole.sum : whole.mean!);

/** The counters and measures of one `wsn-script`, over all its motes. */
export class Counters implements RecordingScript {
  readonly node: string;
  readonly code: string;
  readonly motes = new Set<number>();
  readonly used = new Map<string, Quantity>();

  /** This script's own part of each, for its status. */
  private readonly own = new Map<Quantity, Recording>();
  private readonly recorder: ScriptRecorder;

  /** `source` is its code, or the name of its package. */
  constructor(
    readonly context: ElementContext,
    readonly layer: OutputModule,
    source: string,
    readonly inCode: NamesInCode,
  ) {
    const { simulation, spec } = context;
    this.node = nodeNameIn(simulation.scenario, spec.id);
    this.code = createHash('sha256').update(source).digest('hex').slice(0, 12);
    this.recorder = simulation.shared(ScriptRecorder);
    this.recorder.scripts.push(this);
  }

  on({ address }: Mote): MoteCounters {
    this.motes.add(address);
    return new MoteCounters(this, address);
  }

  /** Such as `12 sent`, or `size 4.5`, in the order of their first use. */
  texts(): string[] {
    return [...this.own].map(([quantity, recording]) => {
      const { kind, name, unit } = quantity;
      const value = mainFigure(quantity, recording);
      if (kind === 'measure') return `${name} ${formatValue(value, unit)}`;
      return `${Number.isInteger(value) ? value : formatValue(value, '')} ${name}`;
    });
  }

  quantity(kind: Quantity['kind'], name: string): Quantity {
    const known = this.used.get(name);
    if (known?.kind === kind) return known;
    if (typeof name !== 'string') refuse(`a ${kind}'s name`, 'text', name);
    if (!known && this.used.size === MAX_NAMES)
      throw new Error(`a script has at most ${MAX_NAMES} counters and measures`);
    const quantity = this.recorder.quantity(kind, name);
    this.used.set(name, quantity);
    return quantity;
  }

  /** `onMote` has this script's own part on that mote, which may run other scripts too. */
  record(quantity: Quantity, value: number, address: number, onMote: Map<Quantity, Recording>): void {
    const { isWarmingUp } = this.context.simulation;
    if (!Number.isFinite(quantity.ofAll.whole.sum + value))
      throw new Error(`the sum of ${quoted(quantity.name)} has grown beyond what a number can hold`);
    quantity.ofAll.add(value, isWarmingUp);
    recordingIn(quantity.byMote, address).add(value, isWarmingUp);
    recordingIn(this.own, quantity).add(value, isWarmingUp);
    recordingIn(onMote, quantity).add(value, isWarmingUp);
  }
}

function recordingIn<Key>(recordings: Map<Key, Recording>, key: Key): Recording {
  return recordings.get(key) ?? recordings.set(key, new Recording()).get(key)!;
}

/** Those of one script on one mote. */
export class MoteCounters {
  private readonly own = new Map<Quantity, Recording>();

  constructor(
    private readonly script: Counters,
    private readonly address: number,
  ) {}

  count(name: string, amount: number): void {
    if (!Number.isFinite(amount)) refuse('the amount', 'a number', amount);
    this.script.record(this.script.quantity('counter', name), amount, this.address, this.own);
  }

  measure(name: string, value: number, unit = ''): void {
    if (!Number.isFinite(value)) refuse('the value', 'a number', value);
    const quantity = this.script.quantity('measure', name);
    if (unit !== '' && unit !== quantity.unit) {
      if (typeof unit !== 'string' || unit.length > LONGEST_UNIT || /\p{Cc}/u.test(unit))
        refuse('the unit', "a short text such as 's' or 'J'", unit);
      if (quantity.unit !== '')
        throw new Error(`${quoted(name)} is measured in ${quantity.unit}, so it cannot take a value in ${unit}`);
      quantity.unit = unit;
    }
    this.script.record(quantity, value, this.address, this.own);
  }

  outputs(sheet: OutputSheet): void {
    const { layer, context } = this.script;
    for (const [quantity, recording] of this.own)
      sheet.value(layer, context.spec.name || 'script', quantity.name, mainFigure(quantity, recording));
  }
}
