import { breathe } from '../../../kernel/breathe';
import { counted } from '../../../observe/counted';
import type { ReadingRow } from '../../../scenario/inputs';
import { formatValue } from '../../../scenario/units';
import type { Mote } from '../../core/mote';

/** `07` in one file and `7` in another are the same mote. */
const keyOf = (id: string): string => (/^\d+(\.0*)?$/.test(id) ? String(Number(id)) : id.toLowerCase());

/** A file of readings, split among motes by its node column. Without that column every mote replays every row. */
export class Replay {
  private readonly byNode = new Map<string, ReadingRow[]>();
  private readonly claimed = new Set<string>();

  private constructor(private readonly rows: readonly ReadingRow[]) {}

  static async of(rows: readonly ReadingRow[]): Promise<Replay> {
    const replay = new Replay(rows);
    for (const [index, row] of rows.entries()) {
      if (row.node === undefined) break;
      const key = keyOf(row.node);
      if (!replay.byNode.get(key)?.push(row)) replay.byNode.set(key, [row]);
      if (index % 1024 === 0) await breathe();
    }
    return replay;
  }

  /** Tells of rows that no mote took. */
  leftOver(): string | undefined {
    const unclaimed = [...this.byNode].filter(([key]) => !this.claimed.has(key));
    if (unclaimed.length === 0) return undefined;
    const count = unclaimed.reduce((sum, [, rows]) => sum + rows.length, 0);
    const ids =
      unclaimed
        .slice(0, 8)
        .map(([key]) => key)
        .join(', ') + (unclaimed.length > 8 ? ', …' : '');
    return `${count} of the file's ${this.rows.length} readings are left out, because none of its motes has their id (${ids}); raise the count or change the first address`;
  }

  describe(): string {
    const last = this.rows.at(-1)?.time;
    const motes = this.byNode.size > 0 ? ` from ${counted(this.byNode.size, 'mote')}` : '';
    return `${counted(this.rows.length, 'reading')}${motes}${last === undefined ? '' : ` over ${formatValue(last, 's', 6)}`}`;
  }

  rowsOf({ label, address }: Mote): readonly ReadingRow[] {
    if (this.byNode.size === 0) return this.rows;
    // A positions file's numeric id stays the mote's name even where it could not be its address.
    const named = label !== undefined && (this.byNode.has(keyOf(label)) || /^\d+$/.test(label));
    const key = named ? keyOf(label) : String(address);
    this.claimed.add(key);
    return this.byNode.get(key) ?? [];
  }
}
