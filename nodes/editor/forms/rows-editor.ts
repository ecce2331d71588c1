import { rowsIn } from '../../../lib/picks';
import type { RawValues, RowsParam } from '../../../lib/scenario/params';
import { isRecord } from '../../../lib/scenario/read-params';
import { headingOf, placeholderOf } from '../../palette/fields';

/** A list parameter as an editable table. */
export class RowsEditor {
  constructor(
    private readonly list: JQuery,
    { columns }: RowsParam,
    saved: unknown,
    onChange: () => void,
  ) {
    const cells = (cell: (name: string) => JQuery): JQuery =>
      $('<div class="wsn-cells">').append(Object.keys(columns).map(cell));
    let isFilled = false;
    list.editableList({
      header: cells((name) => $('<span>').text(headingOf(columns[name]!)).attr('title', columns[name]!.help)).addClass(
        'wsn-headings',
      ),
      sortable: true,
      removable: true,
      removeItem: onChange,
      sortItems: onChange,
      addItem(item: JQuery, _index: number, row: unknown): void {
        const input = (name: string): JQuery => {
          const value = isRecord(row) ? row[name] : undefined;
          return $('<input type="text" spellcheck="false">')
            .attr({
              'data-column': name,
              'aria-label': columns[name]!.label,
              placeholder: placeholderOf(columns[name]!),
            })
            .val(typeof value === 'string' || typeof value === 'number' ? value : '');
        };
        item.append(cells(input));
        if (isFilled) onChange();
      },
    });
    for (const row of rowsIn(saved)) list.editableList('addItem', row);
    isFilled = true;
  }

  get rows(): RawValues[] {
    return [...this.list.find('.wsn-cells')].map((row) =>
      Object.fromEntries(
        [...row.querySelectorAll<HTMLInputElement>('[data-column]')].map((input) => [
          input.dataset['column']!,
          input.value,
        ]),
      ),
    );
  }
}
