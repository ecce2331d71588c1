import { counted } from '../observe/counted';
import { withUnit, type ReportedMetric } from './reported-metrics';
import { resultsOf, type Experiment } from './experiment';
import { estimateText, hasWidth, lowerBoundText, type EstimateText } from './interval';

/** The results as people read them: the same cells on the terminal, in LaTeX and in the report. */
export interface Table {
  readonly heads: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** For each column, whether it holds words, which are set flush left. */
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

/** Of an experiment that is `inWords`. */
export function tableOf({ axes, points }: Experiment, summaries: readonly ReportedMetric[]): Table {
  const runs = points.map((point) => resultsOf(point).length);
  const isEven = new Set(runs).size === 1;
  const columns = summaries.map((summary) => cellsOf(summary, runs));
  const fewest = summaries
    .flatMap((summary) => summary.points.filter((each, index) => each.runs > 0 && each.runs < runs[index]!))
    .reduce((least, each) => Math.min(least, each.runs), Infinity);
  return {
    heads: [
      ...axes.map(({ name, unit }) => withUnit(name, unit)),
      ...(isEven ? [] : ['Runs']),
      ...summaries.map(({ title, unit }) => withUnit(title, unit)),
    ],
    rows: points.map(({ at }, row) => [
      ...at.map(String),
      ...(isEven ? [] : [String(runs[row])]),
      ...columns.map((cells) => cells[row]!.text),
    ]),
    isText: axes.map((_, index) => points.some(({ at }) => typeof at[index] === 'string')),
    caption:
      captionOf(runs) +
      (columns.flat().some(({ isCut }) => isCut) ? ` ${CUT_NOTE}` : '') +
      (summaries.some((each) => each.points.some(({ censored }) => censored > 0)) ? ` ${CENSORED_NOTE}` : '') +
      (fewest < Infinity ? ` ${PARTIAL} Some runs gave no value; at least ${fewest} did.` : ''),
  };
}

export function plainTable({ heads, rows, isText, caption }: Table): string {
  const widths = heads.map((head, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]!.length), head.length),
  );
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, column) => (isText[column] ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!)))
      .join('  ');
  return [line(heads), ...rows.map(line), '', caption].join('\n');
}
