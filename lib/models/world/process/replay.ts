import { counted } from '../../../observe/counted';
import type { ElementContext } from '../../../scenario/element';
import { listed } from '../../../scenario/table-text';
import { moteKey, type ReadingsTable, type Series, type TableNote, type TableSummary } from '../../../scenario/tables';
import { formatValue } from '../../../scenario/units';
import { MAX_ADDRESS } from '../../core/addressing';
import { MoteGroup } from '../../core/layers';
import type { Mote } from '../../core/mote';

const NO_READINGS: Series = { name: undefined, times: undefined, values: new Float64Array(0) };

const isAddress = (name: string): boolean => /^\d+$/.test(moteKey(name)) && Number(name) <= MAX_ADDRESS;

/** The name that a positions file gives the mote, unless that is a number. */
const textLabel = ({ label, hierarchicalAddress }: Mote): string | undefined =>
  label === undefined || label === hierarchicalAddress || isAddress(label) ? undefined : label;

/** Shares a table of readings among the motes that an element is wired to. If it names no motes, each gets all of it. */
export class Replay {
  private shares: Map<Mote, Series> | undefined;

  constructor(
    private readonly table: ReadingsTable,
    private readonly context: ElementContext,
  ) {}

  /** Not before the motes exist. */
  seriesOf(mote: Mote): Series {
    const [first] = this.table.series;
    return first?.name === undefined ? first! : (this.shared().get(mote) ?? NO_READINGS);
  }

  describe(): string {
    const { span, motes } = this.table.summary;
    const from = motes.length > 0 ? ` from ${counted(motes.length, 'mote')}` : '';
    return `${counted(readingsIn(this.table.series), 'reading')}${from}${span ? ` over ${formatValue(span.seconds, 's', 6)}` : ''}`;
  }

  /** The table's summary, with the address that each name has, and with what was left over on either side. */
  summary(): TableSummary {
    const { series, summary } = this.table;
    if (summary.motes.length === 0) return summary;
    const addresses = new Map([...this.shared()].map(([{ address }, own]) => [own, address]));
    const motes = summary.motes.map((mote, index) => ({ ...mote, address: addresses.get(series[index]!) ?? null }));
    return { ...summary, motes, notes: [...summary.notes, ...this.leftOver()] };
  }

  /** By address, and sinks last, since they seldom are among a file's sensors. */
  private get motes(): Mote[] {
    const isSink = ({ kind }: Mote): number => Number(kind.role === 'sink');
    const motes = this.context.downstream(0, MoteGroup).flatMap((group) => group.motes);
    return motes.toSorted((a, b) => isSink(a) - isSink(b) || a.address - b.address);
  }

  private shared(): Map<Mote, Series> {
    return (this.shares ??= share(this.table.series, this.motes));
  }

  private leftOver(): TableNote[] {
    const { series } = this.table;
    const { motes } = this;
    const taken = new Set(this.shared().values());
    const left = series.filter((each) => !taken.has(each));
    const idle = motes.filter((mote) => !this.shared().has(mote) && mote.kind.role !== 'sink');
    if (left.length > 0 && motes.length > 0) {
      const isRowId = series.length > 1 && series.every(({ values }) => values.length === 1);
      const otherwise = isRowId ? 'to node=none if the ids only number the rows' : 'if these are not the motes';
      const advice = motes.some(textLabel)
        ? 'give them the names of the positions file'
        : idle.length > 0
          ? 'change the first address'
          : `raise the count to ${series.length}`;
      const text =
        `${readingsIn(left)} of the file's ${readingsIn(series)} readings are left out, because no mote has their id ` +
        `(${listed(left, ({ name }) => name!.slice(0, 80))}); ${advice}, or set columns ${otherwise}`;
      return [{ text, code: 'unused-data' }];
    }
    if (idle.length === 0) return [];
    const text =
      `the file has no rows for ${idle.length} of the ${motes.length} motes (${listed(idle, ({ address }) => String(address))}); ` +
      'lower the count, or set columns to node=none to give every mote all rows';
    return [{ text, code: 'conflicting-settings' }];
  }
}

const readingsIn = (series: readonly Series[]): number => series.reduce((sum, { values }) => sum + values.length, 0);

/** A name is that of a mote in a positions file, or its address. Other names go to the motes that are left. */
function share(series: readonly Series[], motes: readonly Mote[]): Map<Mote, Series> {
  const byKey = new Map(series.map((each) => [moteKey(each.name!), each]));
  const shares = new Map<Mote, Series>();
  for (const mote of motes) {
    const { label, address } = mote;
    // A positions file's numeric id stays the mote's name even where it could not be its address.
    const isNamed = label !== undefined && (byKey.has(moteKey(label)) || /^\d+$/.test(label));
    const own = byKey.get(isNamed ? moteKey(label) : String(address));
    if (own) shares.set(mote, own);
  }
  const taken = new Set(shares.values());
  const named = series.filter((each) => !taken.has(each) && !isAddress(each.name!));
  const free = motes.filter((mote) => !shares.has(mote) && textLabel(mote) === undefined);
  const pairs =
    byNumberInName(named, free) ?? free.slice(0, named.length).map((mote, index) => [mote, named[index]!] as const);
  for (const [mote, own] of pairs) shares.set(mote, own);
  return shares;
}

/**
 * Names that differ only in a number, such as `mote2` and `mote7`, go to those addresses if that leaves out no more
 * than it must, and otherwise in the order of their numbers. Undefined for other names.
 */
function byNumberInName(series: readonly Series[], motes: readonly Mote[]): (readonly [Mote, Series])[] | undefined {
  const parts = series.map(({ name }) => /^(\D*)(\d{1,9})(\D*)$/.exec(name!.toLowerCase()));
  if (!parts.every((part) => part && part[1] === parts[0]![1] && part[3] === parts[0]![3])) return undefined;
  const byNumber = new Map(series.map((each, index) => [Number(parts[index]![2]), each]));
  if (byNumber.size < series.length) return undefined;
  const addressed = motes.filter(({ address }) => byNumber.has(address));
  if (addressed.length === Math.min(series.length, motes.length))
    return addressed.map((mote) => [mote, byNumber.get(mote.address)!]);
  const inOrder = [...byNumber].toSorted(([a], [b]) => a - b);
  return inOrder.slice(0, motes.length).map(([, own], index) => [motes[index]!, own]);
}
