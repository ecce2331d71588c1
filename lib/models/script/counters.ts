import { createHash } from 'node:crypto';
import type { OutputModule, OutputSheet } from '../../observe/outputs';
import type { ElementContext } from '../../scenario/element';
import { quoted } from '../../scenario/read-params';
import { nodeNameIn } from '../../scenario/scenario';
import type { NamesInCode } from '../../scenario/script-metrics';
import { WarmUpTally, ScriptRecorder, type Statistic, type RecordingScript } from '../../scenario/script-recorder';
import { formatValue } from '../../scenario/units';
import type { Mote } from '../core/mote';
import { refuse } from '../core/refuse';

const MAX_NAMES = 100;
const LONGEST_UNIT = 20;

/** Of the whole run: a counter's total, or a measure's mean. */
const mainFigure = ({ kind }: Statistic, { whole }: WarmUpTally): number =>
  kind === 'counter' ? whole.sum : whole.mean!;

/** The counters and measures of one `wsn-script`, over all its motes. */
export class Counters implements RecordingScript {
  readonly node: string;
  readonly code: string;
  readonly motes = new Set<number>();
  readonly used = new Map<string, Statistic>();

  /** This script's own part of each, for its status. */
  private readonly own = new Map<Statistic, WarmUpTally>();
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
    return [...this.own].map(([statistic, tally]) => {
      const { kind, name, unit } = statistic;
      const value = mainFigure(statistic, tally);
      if (kind === 'measure') return `${name} ${formatValue(value, unit)}`;
      return `${Number.isInteger(value) ? value : formatValue(value, '')} ${name}`;
    });
  }

  statistic(kind: Statistic['kind'], name: string): Statistic {
    const known = this.used.get(name);
    if (known?.kind === kind) return known;
    if (typeof name !== 'string') refuse(`a ${kind}'s name`, 'text', name);
    if (!known && this.used.size === MAX_NAMES)
      throw new Error(`a script has at most ${MAX_NAMES} counters and measures`);
    const statistic = this.recorder.statistic(kind, name);
    this.used.set(name, statistic);
    return statistic;
  }

  /** `onMote` has this script's own part on that mote, which may run other scripts too. */
  record(statistic: Statistic, value: number, address: number, onMote: Map<Statistic, WarmUpTally>): void {
    const { isWarmingUp } = this.context.simulation;
    if (!Number.isFinite(statistic.ofAll.whole.sum + value))
      throw new Error(`the sum of ${quoted(statistic.name)} has grown beyond what a number can hold`);
    statistic.ofAll.add(value, isWarmingUp);
    tallyIn(statistic.byMote, address).add(value, isWarmingUp);
    tallyIn(this.own, statistic).add(value, isWarmingUp);
    tallyIn(onMote, statistic).add(value, isWarmingUp);
  }
}

function tallyIn<Key>(tallies: Map<Key, WarmUpTally>, key: Key): WarmUpTally {
  return tallies.get(key) ?? tallies.set(key, new WarmUpTally()).get(key)!;
}

/** Those of one script on one mote. */
export class MoteCounters {
  private readonly own = new Map<Statistic, WarmUpTally>();

  constructor(
    private readonly script: Counters,
    private readonly address: number,
  ) {}

  count(name: string, amount: number): void {
    if (!Number.isFinite(amount)) refuse('the amount', 'a number', amount);
    this.script.record(this.script.statistic('counter', name), amount, this.address, this.own);
  }

  measure(name: string, value: number, unit = ''): void {
    if (!Number.isFinite(value)) refuse('the value', 'a number', value);
    const statistic = this.script.statistic('measure', name);
    if (unit !== '' && unit !== statistic.unit) {
      if (typeof unit !== 'string' || unit.length > LONGEST_UNIT || /\p{Cc}/u.test(unit))
        refuse('the unit', "a short text such as 's' or 'J'", unit);
      if (statistic.unit !== '')
        throw new Error(`${quoted(name)} is measured in ${statistic.unit}, so it cannot take a value in ${unit}`);
      statistic.unit = unit;
    }
    this.script.record(statistic, value, this.address, this.own);
  }

  outputs(sheet: OutputSheet): void {
    const { layer, context } = this.script;
    for (const [statistic, tally] of this.own)
      sheet.value(layer, context.spec.name || 'script', statistic.name, mainFigure(statistic, tally));
  }
}
