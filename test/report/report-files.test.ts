import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import sinon from 'sinon';
import { isReportFile } from '../../lib/report/file-names';
import { latexTable, latexText } from '../../lib/report/latex';
import { markdownTable, markdownText } from '../../lib/report/markdown';
import { standaloneReport, writeReport } from '../../lib/report/write';
import { rowsIn, textIn } from '../support/sweeps';
import { examplePath, motewire, scratchFolder } from '../support/system';

const runsOf = (metric: string, values: number[]) =>
  values.map((value, index) => ({ seed: index + 1, findings: [], metrics: { [metric]: value } }));

const experimentOf = (metric: string, rest = {}): any => ({
  title: 't',
  axes: [{ name: 'Protocol', unit: '' }],
  points: ['LEACH', 'SEP'].map((name) => ({ at: [name], runs: runsOf(metric, [10, 11, 12]) })),
  metrics: [metric],
  parameters: [],
  notes: [],
  ...rest,
});

const plotsIn = (folder: string) => readdirSync(join(folder, 'plots')).toSorted();

describe('the files of figures and tables', function () {
  this.timeout(60_000);
  afterEach(() => sinon.restore());

  it('are each linked from the report, and known by name so that no input is written over', async () => {
    const folder = scratchFolder();
    const { files, warnings } = await writeReport(folder, experimentOf('script.a/b ü'));
    assert.deepEqual(warnings, []);
    const links = [...textIn(folder, 'report.html').matchAll(/href="([^"]*)"/g)].map(([, link]) => link);
    assert.deepEqual(new Set([...links, 'figures.tex']), new Set(files));
    for (const file of files) assert.ok(existsSync(join(folder, file)) && isReportFile(file, false), file);
    assert.ok(!isReportFile('plots/places.csv', true));
    assert.doesNotMatch(standaloneReport(experimentOf('hops.mean')), /href/);
  });

  it("replace those of an earlier command, and leave the user's own", async () => {
    const folder = scratchFolder();
    await writeReport(folder, experimentOf('script.heads'));
    const own = ['hops.max.pdf', 'mine.svg', 'script.heads.final.pdf'];
    for (const file of own) writeFileSync(join(folder, 'plots', file), '');
    await writeReport(folder, experimentOf('hops.mean'));
    assert.deepEqual(plotsIn(folder), [...own, 'hops.mean.csv', 'hops.mean.pdf', 'hops.mean.svg'].toSorted());
  });

  it('replace those of release 0.1.0, which kept no list, and nothing that a damaged list names elsewhere', async () => {
    const folder = join(scratchFolder(), 'out');
    mkdirSync(join(folder, 'plots'), { recursive: true });
    for (const file of ['plots/hops.max.svg', 'plots/hops.max.pdf', '../paper.tex'])
      writeFileSync(join(folder, file), '');
    await writeReport(folder, experimentOf('hops.mean'));
    assert.deepEqual(plotsIn(folder), ['hops.max.pdf', 'hops.mean.csv', 'hops.mean.pdf', 'hops.mean.svg']);
    writeFileSync(join(folder, '.report-files.json'), JSON.stringify({ version: 1, files: ['../paper.tex', 7] }));
    await writeReport(folder, experimentOf('hops.mean'));
    assert.ok(existsSync(join(folder, '../paper.tex')));
  });

  it('lack only the PDFs without pdfkit, and say how to get them', async () => {
    const folder = scratchFolder();
    await writeReport(folder, experimentOf('hops.mean'));
    sinon
      .stub(Module as any, '_resolveFilename')
      .callThrough()
      .withArgs('pdfkit')
      .throws(Object.assign(new Error('not installed'), { code: 'MODULE_NOT_FOUND' }));
    const { warnings } = await writeReport(folder, experimentOf('hops.mean'));
    assert.match(String(warnings), /npm install pdfkit/);
    assert.deepEqual(plotsIn(folder), ['hops.mean.csv', 'hops.mean.svg']);
    assert.doesNotMatch(textIn(folder, 'report.html'), /\.pdf/);
  });

  it('name the characters that the PDFs cannot show', async () => {
    const experiment = experimentOf('hops.mean', { axes: [{ name: '方式', unit: '' }] });
    assert.match(String((await writeReport(scratchFolder(), experiment)).warnings), /boxes for 方 式/);
  });

  it('show a flow that lacks the varied node as a level across the others', async () => {
    const folder = scratchFolder();
    const axes = [
      { name: 'flow', unit: '', isFlow: true },
      { name: 'Count', unit: '' },
    ];
    const points = [
      ['a', 20],
      ['a', 10],
      ['b', ''],
    ].map((at, index) => ({ at, runs: runsOf('hops.mean', [index + 1]) }));
    await writeReport(folder, experimentOf('hops.mean', { axes, points }));
    const rows = rowsIn(folder, 'plots/hops.mean.csv').map((row) => Object.values(row).join(' '));
    assert.deepEqual(rows, ['a 10 2', 'a 20 1', 'b 10 3', 'b 20 3']);
  });

  it('take their width from --figure-width', () => {
    const out = scratchFolder();
    const args = ['run', examplePath('first-network'), '--until', '30', '--out', out, '--figure-width'];
    assert.match(motewire([...args, '180']).stderr, /--figure-width.*400 mm/);
    assert.equal(motewire([...args, '7in']).status, 0);
    assert.match(textIn(out, 'plots/field.svg'), /^<svg [^>]*width="504pt"/);
    assert.match(textIn(out, 'figures.tex'), /begin\{figure\*}.*\{plots\/field\.pdf}.*label\{fig:field}/s);
  });
});

describe('a table for a paper', () => {
  const table = {
    name: 'table',
    title: 'Results',
    heads: ['Protocol', 'Delay (ms)'],
    rows: [['a|b', '19.1 ± 2.3']],
    isText: [true],
    caption: 'Means of 20 runs.',
  };

  it('is a pipe table in Markdown, with numbers flush right', () => {
    assert.equal(
      markdownTable(table),
      'Means of 20 runs.\n\n| Protocol | Delay (ms) |\n| :------- | ---------: |\n| a\\|b     | 19.1 ± 2.3 |\n',
    );
  });

  it('keeps any text as text', () => {
    const signs = fc.string({ unit: fc.constantFrom(...Array.from('\\`*_~^[]<>|&#$%{}!a \n')) });
    fc.assert(
      fc.property(signs, (text) => {
        assert.equal(markdownText(text).replace(/\\(.)/g, '$1'), text.replace(/\s+/g, ' ').trim());
        assert.doesNotMatch(markdownText(text).replace(/\\./g, ''), /[\\`*_~[\]<>|&$\n]/);
        const rest = latexText(text).replace(/\\text[a-z]+\{}|\\[&%$#_{}]|\{[[*]}/g, '');
        assert.doesNotMatch(rest, /[\\`~^&%$#_{}<>|\n]/);
      }),
      { seed: 20 },
    );
    assert.equal(latexText('α≤Ω --x'), '$\\alpha$$\\leq$$\\Omega$ -{}-x');
  });

  it('has a row for each metric where a column for each would not fit the page', () => {
    const metrics = Array.from({ length: 10 }, (_, index) => `Metric ${index}`);
    const rows = ['SEP', 'HEED'].map((name, row) => [name, ...metrics.map((_, index) => `${row}${index}.1 ± 2.3`)]);
    const source = latexTable({ ...table, heads: ['Protocol', ...metrics], rows });
    assert.ok(source.includes('Protocol & SEP & HEED \\\\'));
    assert.ok(source.includes('Metric 7 & 07.1 $\\pm$ 2.3 & 17.1 $\\pm$ 2.3 \\\\'));
    assert.doesNotMatch(source, /resizebox/);
  });

  it('has a label in LaTeX, spans both columns if it must, and goes on over pages', () => {
    assert.match(latexTable(table), /^% Needs \\usepackage\{booktabs}\n\\begin\{table}.*\\label\{tab:table}/s);
    const wide = { ...table, heads: Array(5).fill('Delay'), rows: [Array(5).fill('19.1 ± 2.3')] };
    assert.match(latexTable(wide), /\\begin\{table\*}/);
    const long = latexTable({ ...table, rows: Array.from({ length: 100 }, () => table.rows[0]) });
    assert.deepEqual(
      [/begin\{table}/g, /\\label/g, /19\.1/g].map((part) => long.match(part).length),
      [3, 1, 100],
    );
  });
});
