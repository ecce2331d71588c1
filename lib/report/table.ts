import { counted } from '../observe/counted';
import { withUnit, type ReportedMetric } from './reported-metrics';
import { isAbsent, resultsOf, type Experiment } from './experiment';
import { estimateText, hasWidth, lowerBoundText, type EstimateText } from './interval';
import { pointLabels } from './point-labels';

/** The results as people read them: the same cells on the terminal, in LaTeX and in the report. */
export interface Table {
  readonly heads: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** For each of the first columns, which name the rows, whether it holds words. Those are set flush left. */
  readonly isText: readonly boolean[];
  readonly caption: string;
}

/** A table of a report, which is written as NAME.tex and NAME.md. */
export interface ReportTable extends Table {
  /** It is safe as a file name, and `file-names.ts` lists it. */
  readonly name: string;
  /** A word or two, for a heading or a download. */
  readonly title: string;
}

const PARTIAL = '†';
const GAP = '  ';

const CUT_NOTE =
  'An interval that would reach beyond what is possible, such as 0 to 100 %, is cut there and given by its ends.';

const CENSORED_NOTE =
  'A censored run ended before the event and counts with its length, so that mean is only a lower bound.';

/** Where other points vary, one whose runs all agree says so by `± 0`. */
function cellsOf({ points }: ReportedMetric, runs: readonly number[]): EstimateText[] {
  const varies = points.some(({ mean, ci95 }) => mean !== null && hasWidth({ mean, ci95 }));
  return points.map(({ mean, ci95, range, censored, runs: runsHere }, index) => {
    if (mean === null) return { text: '–', isCut: false };
    if (censored > 0) return { text: lowerBoundText(mean, censored), isCut: false };
    const { text, isCut } = estimateText({ mean, ci95 }, range);
    const none = varies && ci95 !== null && !hasWidth({ mean, ci95 }) ? ' ± 0' : '';
    return { text: `${text}${none}${runsHere < runs[index]! ? PARTIAL : ''}`, isCut };
  });
}

/** `runs` has the number of runs that gave results, for each point. An interval needs two. */
function captionOf(runs: readonly number[]): string {
  const isEven = new Set(runs).size === 1;
  if (runs.every((count) => count === 0)) return 'No run gave results.';
  if (runs.every((count) => count <= 1)) return `Results of one run${isEven ? '' : ', at the points that have one'}.`;
  return `Means of ${isEven ? counted(runs[0]!, 'run') : 'the runs'}, with 95 % Student-t confidence intervals.`;
}

/** A column for each axis. Flows that differ in their axes would leave gaps, so they are named as in the legends. */
function namingColumns(experiment: Experiment): Omit<Table, 'caption'> {
  const { axes, points } = experiment;
  if (points.some(({ at }) => at.some((value) => isAbsent(axes, value))))
    return { heads: ['Point'], rows: pointLabels(experiment).labels.map((label) => [label]), isText: [true] };
  return {
    heads: axes.map(({ name, unit }) => withUnit(name, unit)),
    rows: points.map(({ at }) => at.map(String)),
    isText: axes.map((_, index) => points.some(({ at }) => typeof at[index] === 'string')),
  };
}

/** Of an experiment that is `inWords`. */
export function tableOf(experiment: Experiment, summaries: readonly ReportedMetric[]): Table {
  const { points } = experiment;
  const naming = namingColumns(experiment);
  const caveats = new Set(summaries.map(({ caveat }) => caveat && ` ${caveat}`));
  const runs = points.map((point) => resultsOf(point).length);
  const isEven = new Set(runs).size === 1;
  const columns = summaries.map((summary) => cellsOf(summary, runs));
  const fewest = summaries
    .flatMap((summary) => summary.points.filter((each, index) => each.runs > 0 && each.runs < runs[index]!))
    .reduce((least, each) => Math.min(least, each.runs), Infinity);
  return {
    heads: [...naming.heads, ...(isEven ? [] : ['Runs']), ...summaries.map(({ title, unit }) => withUnit(title, unit))],
    rows: naming.rows.map((names, row) => [
      ...names,
      ...(isEven ? [] : [String(runs[row])]),
      ...columns.map((cells) => cells[row]!.text),
    ]),
    isText: naming.isText,
    caption:
      captionOf(runs) +
      (columns.flat().some(({ isCut }) => isCut) ? ` ${CUT_NOTE}` : '') +
      (summaries.some((each) => each.points.some(({ censored }) => censored > 0)) ? ` ${CENSORED_NOTE}` : '') +
      (fewest < Infinity ? ` ${PARTIAL} Some runs gave no value; at least ${fewest} did.` : '') +
      [...caveats].join(''),
  };
}

/** The columns of each part of a table that is too wide. Every part has those that name the rows. */
function partsOf(widths: readonly number[], naming: number, most: number): number[][] {
  const columns = [...widths.keys()];
  const parts: number[][] = [];
  for (const column of columns.slice(naming)) {
    const last = parts.at(-1);
    if (last && last.reduce((sum, each) => sum + widths[each]! + GAP.length, widths[column]!) <= most)
      last.push(column);
    else parts.push([...columns.slice(0, naming), column]);
  }
  return parts;
}

/** One that is wider than `width` characters goes on below itself. */
export function plainTable({ heads, rows, isText, caption }: Table, width = Infinity): string {
  const widths = heads.map((head, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]!.length), head.length),
  );
  const padded = (cell: string, column: number): string =>
    isText[column] ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  const parts = partsOf(widths, isText.length, width).map((columns) =>
    [heads, ...rows].map((cells) => columns.map((column) => padded(cells[column]!, column)).join(GAP)).join('\n'),
  );
  return [...parts, caption].join('\n\n');
}
