import { POINTS_PER_METRE } from './drawing/marks';
import { widthOf } from './drawing/text';
import { PLOTS } from './file-names';
import type { Plot } from './plot';
import type { ReportTable } from './table';

/** In points: the narrowest of the usual columns, and the usual pages of one column and of two. */
const [COLUMN, PAGE, WIDE_PAGE] = [229, 345, 469];
/** Of `\small` type, and the space around each cell. */
const [TYPE_SIZE, CELL_PADDING] = [9.25, 12];
/** A float cannot be broken, and a page holds about this many rows. */
const MAX_ROWS = 40;

/** No column of two is wider than 100 mm. */
export const spansColumns = ({ width }: Plot['drawing']): boolean => width > 0.1 * POINTS_PER_METRE;

const GREEK = [
  'αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho ςvarsigma',
  'σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega',
];
const MATHS = '±pm ×times ·cdot ≤leq ≥geq ≠neq ≈approx ∞infty →rightarrow ←leftarrow';
/** TeX has no names for the Greek letters that look like Latin ones. */
const [GREEK_TWINS, LATIN_TWINS] = ['ΑΒΕΖΗΙΚΜΝΟΡΤΧο', 'ABEZHIKMNOPTXo'];

// Brackets and stars are wrapped, because the row break before a cell would take them for its own arguments.
const LATEX: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Array.from('&%$#_{}', (sign) => [sign, `\\${sign}`])),
  ...Object.fromEntries(
    [...GREEK, MATHS].flatMap((list) => list.split(' ').map((each) => [each[0], `$\\${each.slice(1)}$`])),
  ),
  ...Object.fromEntries(Array.from(GREEK_TWINS, (letter, index) => [letter, LATIN_TWINS[index]])),
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '`': '\\textasciigrave{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '[': '{[}',
  '*': '{*}',
  '–': '--',
  '−': '$-$',
  '†': '$^\\dagger$',
  '‡': '$^\\ddagger$',
};

export const latexText = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    // Two hyphens would be set as a dash.
    .replace(/-(?=-)|./gu, (sign, at: number, all: string) =>
      all.startsWith('--', at) ? '-{}' : (LATEX[sign] ?? sign),
    );

/** pdfLaTeX knows the Latin alphabets and their punctuation, and stops at anything else. */
const withEngineNote = (source: string): string =>
  /[^\0-\u017f\u2010-\u2026]/.test(source)
    ? `% Has characters that need XeLaTeX or LuaLaTeX, and a font with them\n${source}`
    : source;

/** Short lines, so that the table fits a page. */
const linesOf = (head: string): string[] => head.match(/\S.{0,11}(?=\s|$)|\S+/gs) ?? [];

function stacked(head: string, side: string): string {
  const lines = linesOf(head);
  return lines.length < 2 ? latexText(head) : `\\shortstack[${side}]{${lines.map(latexText).join('\\\\')}}`;
}

/** An estimate, since the paper's font is not known. TeX sets ± wider than other fonts do. */
function tableWidthOf({ heads, rows }: ReportTable): number {
  const cellsIn = (column: number): string[] => [...linesOf(heads[column]!), ...rows.map((row) => row[column]!)];
  const widest = (cells: readonly string[]): number =>
    cells.reduce((most, cell) => Math.max(most, widthOf(cell.replaceAll('±', '± '), TYPE_SIZE)), 0);
  return heads.reduce((sum, _, column) => sum + CELL_PADDING + widest(cellsIn(column)), 0);
}

/** A few points with many metrics fit a page only with a row for each metric. */
export function fittedToPage(table: ReportTable): ReportTable {
  const { heads, rows } = table;
  const width = tableWidthOf(table);
  if (width <= WIDE_PAGE || rows.length >= heads.length) return table;
  const [top, ...body] = heads.map((head, column) => [head, ...rows.map((row) => row[column]!)]);
  const turned = { ...table, heads: top!, rows: body, isText: [true] };
  return tableWidthOf(turned) < width ? turned : table;
}

/** No line ends between a number and its per cent sign. */
const captionOf = (text: string): string => `\\caption{${latexText(text).replace(/(?<=\d) (?=\\%)/g, '~')}}`;

/** One that is too wide for a column spans both, and is scaled down if it is too wide for the page. */
export function latexTable(given: ReportTable): string {
  const table = fittedToPage(given);
  const { name, heads, rows, isText, caption } = table;
  const sides = heads.map((_, column) => (isText[column] ? 'l' : 'r'));
  const line = (cells: readonly string[]): string => `    ${cells.join(' & ')} \\\\`;
  const cell = (text: string): string => latexText(text).replace(/(?<=^|[( ])-(?=\d)/g, '$$-$$');
  const width = tableWidthOf(table);
  const [float, isWide] = [width > COLUMN ? 'table*' : 'table', width > PAGE];
  const floats = Array.from({ length: Math.max(1, Math.ceil(rows.length / MAX_ROWS)) }, (_, page) =>
    [
      `\\begin{${float}}`,
      '  \\centering\\small',
      page === 0 ? `  ${captionOf(caption)}` : `  \\caption{Table~\\ref{tab:${name}}, continued.}`,
      ...(page === 0 ? [`  \\label{tab:${name}}`] : []),
      '  \\smallskip',
      ...(isWide ? ['  \\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%'] : []),
      `  \\begin{tabular}{${sides.join('')}}`,
      '    \\toprule',
      line(heads.map((head, column) => stacked(head, sides[column]!))),
      '    \\midrule',
      ...rows.slice(page * MAX_ROWS, (page + 1) * MAX_ROWS).map((row) => line(row.map(cell))),
      '    \\bottomrule',
      `  \\end{tabular}${isWide ? '}' : ''}`,
      `\\end{${float}}\n`,
    ].join('\n'),
  );
  return withEngineNote(`% Needs \\usepackage{booktabs${isWide ? ',graphicx' : ''}}\n${floats.join('\\clearpage\n')}`);
}

/** A float for each figure, with its caption and a label. */
export function latexFigures(plots: readonly Plot[]): string {
  const floats = plots.map(({ name, caption, drawing }) => {
    const float = spansColumns(drawing) ? 'figure*' : 'figure';
    return [
      `\\begin{${float}}`,
      '  \\centering',
      `  \\includegraphics[width=\\linewidth]{${PLOTS}/${name}.pdf}`,
      `  ${captionOf(caption)}`,
      `  \\label{fig:${name}}`,
      `\\end{${float}}\n`,
    ].join('\n');
  });
  const needs = '% Needs \\usepackage{graphicx}, and \\graphicspath{{FOLDER/}} if the paper is in another folder\n';
  return withEngineNote([needs, ...floats].join('\n'));
}
