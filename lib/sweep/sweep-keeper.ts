import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../kernel/errors';
import { capitalised, counted } from '../observe/counted';
import { describePoint, hasFailed } from '../report/experiment';
import { PLOTS } from '../report/file-names';
import { extentOf, groupFindings } from '../report/findings';
import { inWords } from '../report/in-words';
import type { CanvasWords } from '../scenario/canvas-words';
import { holdsPartOf, placeWithin, type Rounds } from './folder-choice';
import type { PreparedSweep } from './prepared';
import { isLocked } from './sweep-folder';
import type { SweepResult } from './sweep-plan';
import type { SweepOutcome } from './sweep-record';
import { SweepStore } from './sweep-store';

/** The report and the CSV files have all of them. */
const MAX_SHOWN = { points: 200, findings: 30, failures: 20 } as const;
const DATA_FILES = ['report.html', 'summary.csv', 'runs.csv', 'findings.csv'];

/** Where the records of a sweep node go, and what this start is. */
export interface Keeping {
  readonly root: string;
  readonly node: string;
  readonly setUp: string;
  /** It resumes nothing. */
  readonly isAnew: boolean;
}

/** Finds the folder for one start of a sweep node, and keeps its record for the editor. */
export class SweepKeeper {
  /** The user's folder, or the place within it that was taken. */
  folder: string | null = null;

  private readonly store: SweepStore;
  private id: string | undefined;

  constructor(
    private readonly keeping: Keeping,
    private readonly words: CanvasWords,
    private readonly warn: (text: string) => void,
  ) {
    this.store = new SweepStore(keeping.root, keeping.node);
  }

  /** A store that cannot be written to costs the report in the editor, and not the sweep. */
  async begin(out: string | undefined, prepared: PreparedSweep, rounds: Rounds): Promise<string | undefined> {
    const { store, keeping } = this;
    const canResume = async (place: string): Promise<boolean> =>
      !keeping.isAnew && holdsPartOf(place, prepared, rounds);
    const folder = (this.folder = out === undefined ? null : await placeWithin(out, canResume));
    if (folder !== null && folder !== out)
      this.warn(`${out} holds other results, which are left as they are; this sweep is in ${folder}`);
    try {
      // A sweep that is broken off does not reach `end`, where room is otherwise made.
      await store.prune((await store.ids())[0], isLocked).catch(() => {});
      const [earlier, id] = [await store.ids(), await store.newId()];
      store.write(id, { setUp: keeping.setUp, folder });
      for (const each of earlier) {
        const record = await store.read(each).catch(() => undefined);
        if (record?.folder !== folder) continue;
        if (folder !== null) await store.remove(each);
        else if (each === earlier[0] && !record.outcome?.isComplete && (await canResume(store.filesOf(each, record))))
          await store.takeOver(each, id);
      }
      this.id = id;
      return store.filesOf(id, { folder });
    } catch (error) {
      this.warn(`its report cannot be kept for the editor: ${messageOf(error)}`);
      return folder ?? undefined;
    }
  }

  async end(result: SweepResult): Promise<void> {
    const { store, id, folder } = this;
    if (id === undefined) return;
    try {
      store.write(id, {
        setUp: this.keeping.setUp,
        folder,
        outcome: this.outcomeOf(result, store.filesOf(id, { folder })),
      });
      await store.prune(id, isLocked);
    } catch (error) {
      this.warn(`its report cannot be kept for the editor: ${messageOf(error)}`);
    }
  }

  /** A start that failed before it made a run leaves no record. */
  async abandon(): Promise<void> {
    if (this.id !== undefined) await this.store.remove(this.id).catch(() => {});
  }

  private outcomeOf({ experiment, isComplete, progress, report }: SweepResult, files: string): SweepOutcome {
    const { words } = this;
    const worded = inWords(experiment);
    const { tables, plots, files: written, warnings } = report!;
    const [table, ...furtherTables] = tables.map((each) => ({
      ...each,
      rows: each.rows.slice(0, MAX_SHOWN.points),
      allRows: each.rows.length,
    }));
    const figures = plots.map(({ name, caption }) => ({ file: `${PLOTS}/${name}.svg`, caption }));
    const findings = groupFindings(experiment).flatMap((group) =>
      group.messages.map((message) => ({
        node: words.labelOf(group.node),
        message: words.reword(message, group.node),
        extent: extentOf(group, worded),
      })),
    );
    const failures = worded.points.flatMap(({ at, runs }) => {
      const failed = runs.filter(hasFailed);
      const [first] = failed;
      const extent =
        failed.length === 1 ? `seed ${first!.seed}` : `${counted(failed.length, 'run')}, first seed ${first?.seed}`;
      return first
        ? `${[describePoint(worded.axes, at), extent].filter(Boolean).join(', ')}: ${words.nameNodes(first.error)}`
        : [];
    });
    return {
      isComplete,
      progress,
      notes: [...experiment.notes, ...(experiment.cautions ?? []), ...warnings.map((text) => `${capitalised(text)}.`)],
      findings: findings.slice(0, MAX_SHOWN.findings),
      failures: failures.slice(0, MAX_SHOWN.failures),
      table: table!,
      points: table!.allRows,
      furtherTables,
      plots: figures,
      files: [...DATA_FILES.filter((name) => existsSync(join(files, name))), ...written],
    };
  }
}
