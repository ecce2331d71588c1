import { catalogue } from '../models/catalogue';
import { counted } from '../observe/counted';
import { CanvasWords } from '../scenario/canvas-words';
import { formatValue } from '../scenario/units';
import { release } from '../run/release';
import { svgOf } from './drawing/svg';
import { PLOTS } from './file-names';
import { fittedToPage, spansColumns } from './latex';
import { escaped } from './drawing/markup';
import type { Plot } from './plot';
import { withUnit, type ReportedMetric } from './reported-metrics';
import { MAIN_MOTE_COLUMNS } from './mote-table';
import { titleOf, unitOf } from './mote-titles';
import type { Sheet } from './sheet';
import { describeRun, hasFailed, isAbsent, type Experiment } from './experiment';
import { extentOf, groupFindings } from './findings';
import { parameterTables, UNUSED } from './parameter-tables';
import type { ReportTable, Table } from './table';

const MAX_ROWS = 200;
const MAX_NODES = 200;
/** One row of figures comes before the tables, since it gives the answer at a glance. */
const LEADING_FIGURES = 2;
const REMAKING = [
  ['To write this again', 'motewire report DIR, where DIR is the folder of this report'],
  ['To repeat its runs', 'motewire report DIR --rerun, which takes the flows and files that the folder keeps'],
];
const FORMAT_NAMES = { svg: 'SVG', pdf: 'PDF', tex: 'LaTeX', md: 'Markdown', csv: 'CSV' };
const STYLE = `
body { font: 15px/1.45 Georgia, 'Times New Roman', serif; color: #111; background: #fff; max-width: 800px; margin: 2.5em auto; padding: 0 1em }
h1 { font-size: 1.7em; margin: 0 0 .2em; overflow-wrap: anywhere } h2 { font-size: 1.15em; margin: 1.8em 0 .6em; break-after: avoid }
table, figcaption, code, .small { font-size: 13px } table { font-family: Helvetica, Arial, sans-serif }
.scroll { overflow-x: auto } table { border-collapse: collapse; width: 100%; border-block: 1.5px solid #111 }
.wide { font-size: 12px } .wide :is(th, td) { padding-inline: .35em }
th, td { padding: .3em .6em; text-align: right; font-variant-numeric: tabular-nums } td { white-space: nowrap; vertical-align: top }
th { border-bottom: 1px solid #111; vertical-align: bottom } .text { text-align: left }
.words td { white-space: normal; overflow-wrap: anywhere; font-size: 12px } .words td:first-child { width: 24% } .words tr + tr td { border-top: 1px solid #e6e6e6 }
.settings { table-layout: fixed; margin-bottom: 1em } .settings th:first-child { width: 34% } .settings th { font-size: 12px }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(320px, 1fr)); gap: 1.4em 2em; margin-top: 1.6em }
figure { margin: 0; break-inside: avoid } figure > svg { width: 100%; height: auto } .field svg { display: block; max-width: 480px }
.spanning { grid-column: 1 / -1 } .field .spanning svg { max-width: none } .small, figcaption { color: #333 }
.caption { margin-top: 1.6em } h2 + .caption { margin-top: 0 }
.files { white-space: nowrap; font: 11px Helvetica, Arial, sans-serif } .files a { color: #003f7f; margin-left: .3em } @media print { .files { display: none } }
td sup { position: absolute; font-size: 9px } td { position: relative }
.note { border-left: 3px solid #d55e00; padding-left: .7em }`;

function tableHtml({ heads, rows, isText }: Omit<Table, 'caption'>, style = ''): string {
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell, column) => `<${tag}${isText[column] ? ' class="text"' : ''}>${escaped(cell).replace(/†$/, '<sup>†</sup>')}</${tag}>`).join('')}</tr>\n`;
  return `<div class="scroll"><table class="${style}"><thead>${line('th', heads)}</thead><tbody>${rows.map((row) => line('td', row)).join('')}</tbody></table></div>`;
}

const wordsHtml = (heads: Table['heads'], rows: Table['rows']): string =>
  tableHtml({ heads, rows, isText: [true, true] }, 'words');
const section = (title: string, body: string | false | undefined): string => (body ? `<h2>${title}</h2>\n${body}` : '');
const rest = (count: number, file: string): string =>
  count > MAX_ROWS ? `<p class="small">The first ${MAX_ROWS} of ${count}; ${file} has them all.</p>` : '';

function motesHtml({ heads, rows }: Sheet): string {
  const shown = rows.slice(0, MAX_ROWS);
  const columns = MAIN_MOTE_COLUMNS.map((head) => heads.indexOf(head)).filter((column) =>
    shown.some((row) => row[column] !== null),
  );
  const text = (cell: Sheet['rows'][0][0]): string =>
    typeof cell === 'number' ? formatValue(cell, '') : (cell ?? '–');
  return (
    tableHtml(
      {
        heads: columns.map((column) => withUnit(titleOf(heads[column]!), unitOf(heads[column]!))),
        rows: shown.map((row) => columns.map((column) => text(row[column]!))),
        isText: columns.map((column) => shown.some((row) => typeof row[column] === 'string')),
      },
      'wide',
    ) + rest(rows.length, 'motes.csv')
  );
}

function findingsHtml(experiment: Experiment, words: CanvasWords | undefined): string {
  const groups = groupFindings(experiment);
  const items = groups.slice(0, MAX_ROWS).map((group) => {
    const { node, code, messages, differs } = group;
    const texts = messages.map((message) => `<br>${escaped(words?.reword(message, node) ?? message)}`).join('');
    const whose = differs
      ? '<br><span class="small">This is the first such run; findings.csv has each one.</span>'
      : '';
    return `<p class="note"><b>${escaped(node)}</b>: <code>${escaped(code)}</code> <span class="small">in ${escaped(extentOf(group, experiment))}</span>${texts}${whose}</p>`;
  });
  if (experiment.lacksFindings) items.push('<p>The release that made the runs did not look for findings.</p>');
  return (items.join('\n') || '<p>No run has a finding.</p>') + rest(groups.length, 'findings.csv');
}

function parametersHtml(experiment: Experiment): string {
  const { common, differing } = parameterTables(experiment);
  const groups = differing.map(({ caption, tables }) => {
    const html = tables.map((table) => tableHtml({ ...table, isText: table.heads.map(() => true) }, 'words settings'));
    return `<p class="small">${escaped(caption)}</p>${html.join('\n')}`;
  });
  const hasGaps = differing.some(({ tables }) => tables.some(({ rows }) => rows.some((row) => row.includes(UNUSED))));
  const gaps = hasGaps ? `<p class="small">${UNUSED} The parameter is not in use there.</p>` : '';
  const { length } = common.rows;
  const more = length > MAX_NODES ? `<p class="small">The first ${MAX_NODES} of ${length} nodes.</p>` : '';
  return [
    section('Parameters that differ between the points', groups.join('\n') + gaps),
    section(
      experiment.points.length > 1 ? 'Parameters common to all points' : 'Parameters',
      wordsHtml(common.heads, common.rows.slice(0, MAX_NODES)) + more,
    ),
  ].join('\n');
}

function seedsOf({ points }: Experiment): string {
  const seeds = [...new Set(points.flatMap(({ runs }) => runs.map(({ seed }) => seed)))].toSorted((a, b) => a - b);
  const isRange = seeds.length > 1 && seeds.at(-1) === seeds[0]! + seeds.length - 1;
  return isRange ? `${seeds[0]} to ${seeds.at(-1)}` : seeds.join(', ') || 'none';
}

export interface PageParts {
  readonly tables: readonly ReportTable[];
  readonly summaries: readonly ReportedMetric[];
  readonly plots: readonly Plot[];
  /** One for each flow. */
  readonly maps: readonly Plot[];
  readonly series: readonly Plot[];
}

/**
 * One page that needs no other file and runs no script, of an experiment that is `inWords`. Its tables and figures
 * link to their forms among `files`.
 */
export function reportPage(experiment: Experiment, parts: PageParts, files: readonly string[] = []): string {
  const { tables, summaries, plots, maps, series } = parts;
  const { title, axes, points, sample, command, inputs = {} } = experiment;
  const words = experiment.canvas && new CanvasWords(experiment.canvas, catalogue);
  let number = 0;
  function links(stem: string): string {
    const anchors = Object.entries(FORMAT_NAMES)
      .filter(([format]) => files.includes(`${stem}.${format}`))
      .map(([format, name]) => `<a href="${escaped(stem)}.${format}">${name}</a>`);
    return anchors.length > 0 ? ` <span class="files">${anchors.join(' ')}</span>` : '';
  }
  const figure = ({ name, drawing, caption }: Plot): string =>
    `<figure${spansColumns(drawing) ? ' class="spanning"' : ''}>${svgOf(drawing)}<figcaption><b>Figure ${++number}.</b> ${escaped(caption)}${links(`${PLOTS}/${name}`)}</figcaption></figure>`;
  const tablesHtml = tables
    .map(fittedToPage)
    .map(
      (table, index) =>
        `<p class="small caption"><b>Table ${index + 1}.</b> ${escaped(table.caption)}${links(table.name)}</p>${tableHtml(table, table.heads.length > 7 ? 'wide' : '')}`,
    );
  const grid = (figures: readonly Plot[]): string =>
    figures.length > 0 ? `<div class="figures">${figures.map(figure).join('\n')}</div>` : '';
  const failures = points.flatMap(({ at, runs }) =>
    runs.filter(hasFailed).map(({ seed, error }) => [describeRun(axes, at, seed), error] as const),
  );
  const count = points.reduce((sum, { runs }) => sum + runs.length, 0);
  const sampled = sample
    ? `<p class="small">Of the run with ${escaped(describeRun(axes, sample.at, sample.seed))}.</p>`
    : '';
  const motes = sample?.details.motes;
  const findings = section('Findings', findingsHtml(experiment, words));
  // What casts doubt on the results comes before them.
  const hasFindings = groupFindings(experiment).length > 0;
  const madeBy = experiment.release ?? release();
  const facts = [
    ['Version', `Motewire ${madeBy}`],
    ['Seeds', seedsOf(experiment)],
    ...(command === undefined ? [] : [['Command', command]]),
    ...(experiment.keepsInputs ? REMAKING : []),
    ...axes.map(({ name, unit }, index) => [
      name,
      `${[...new Set(points.map(({ at }) => at[index]))].filter((value) => !isAbsent(axes, value!)).join(', ')} ${unit}`,
    ]),
    ...Object.entries(inputs).map(([name, digest]) => [name, `SHA-256 ${digest}`]),
  ];
  return [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escaped(title)}</title><style>${STYLE}</style></head><body>\n<h1>${escaped(title)}</h1>`,
    `<p class="small">${counted(count, 'run')}${points.length > 1 ? ` at ${points.length} points` : ''}, by Motewire ${escaped(madeBy)}.</p>`,
    ...[
      ...experiment.notes,
      ...(experiment.cautions ?? []),
      ...(failures.length > 0
        ? [`${failures.length} of ${counted(count, 'run')} failed, and are left out of the means.`]
        : []),
    ].map((note) => `<p class="note">${escaped(note)}</p>`),
    hasFindings ? findings : '',
    section(
      'Results',
      grid(plots.slice(0, LEADING_FIGURES)) + tablesHtml.join('\n') + grid(plots.slice(LEADING_FIGURES)),
    ),
    hasFindings ? '' : findings,
    section('Field', maps.length > 1 ? grid(maps) : maps[0] && `<div class="field">${figure(maps[0])}</div>`),
    section('Over time', series.length > 0 && sampled + grid(series)),
    section('Motes', motes && motes.rows.length > 0 && sampled + motesHtml(motes)),
    section(
      'Failed runs',
      failures.length > 0 &&
        wordsHtml(
          ['Run', 'Error'],
          failures.slice(0, MAX_ROWS).map(([run, error]) => [run, words?.nameNodes(error) ?? error]),
        ) + rest(failures.length, 'runs.csv'),
    ),
    section(
      'Metrics',
      wordsHtml(
        ['Metric', 'Meaning'],
        summaries.map(({ name, title: own, help }) => [own, own === name ? help : `${name}: ${help}`]),
      ),
    ),
    section('How it was made', wordsHtml(['Item', 'Value'], facts)),
    parametersHtml(experiment),
    '</body></html>\n',
  ].join('\n');
}
