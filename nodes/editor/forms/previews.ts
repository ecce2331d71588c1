import type { FilePreview, OutputPlace } from '../../../lib/run/file-preview';
import type { InputFormat, RawValues } from '../../../lib/scenario/params';
import { tableFacts } from '../../../lib/scenario/table-text';
import type { TablePreview, TableSummary } from '../../../lib/scenario/tables';
import { button, h } from '../ui/dom';
import { doubtLine, factList, flowWith, ServerPanel } from './server-panel';

const READING = {
  pauseMs: 400,
  waiting: 'Reading the file…',
  footer: (askAgain: () => void) => [button('Read again', askAgain, 'red-ui-button red-ui-button-small')],
};

function firstRows({ firstRows: { headings, rows } }: TableSummary): HTMLElement {
  const row = (tag: 'th' | 'td', cells: readonly (string | number)[]): HTMLElement =>
    h('tr', '', ...cells.map((cell) => h(tag, '', String(cell))));
  return h('table', '', row('th', headings), ...rows.map((cells) => row('td', cells)));
}

/** How the server understands a table with the form's present values. */
export const tablePreview = (node: RawValues): ServerPanel<TablePreview> =>
  new ServerPanel(h('div', 'wsn-preview wsn-table'), {
    ...READING,
    url: 'wsn/table',
    body: (values) => flowWith(node, values),
    show: ({ table, hasAddresses }) => [
      ...table.notes.filter(({ code }) => code).map(({ text }) => doubtLine(text)),
      factList([...tableFacts(table, hasAddresses), ['First rows', firstRows(table)]]),
    ],
  });

/** What a file of any other format holds. It is asked with a `path` and an `encoding`. */
export const filePreview = (format: InputFormat): ServerPanel<FilePreview> =>
  new ServerPanel(h('div', 'wsn-preview'), {
    ...READING,
    url: 'wsn/files/preview',
    body: (values) => ({ ...values, format }),
    show: ({ facts, lines }) => [factList(facts), ...(lines.length > 0 ? [h('pre', '', lines.join('\n'))] : [])],
  });

/** Where a run will write. It is asked with a `path`. */
export const outputPreview = (isFolder: boolean): ServerPanel<OutputPlace> =>
  new ServerPanel(h('div', 'wsn-place'), {
    url: 'wsn/files/place',
    pauseMs: 200,
    waiting: '',
    body: (values) => ({ ...values, writes: isFolder ? 'folder' : 'file' }),
    show: ({ path, doubt }) => [h('p', 'wsn-muted', `On the server: ${path}`), ...(doubt ? [doubtLine(doubt)] : [])],
  });
