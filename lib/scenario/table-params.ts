import { param, type ChoiceParam, type OptionalNumberParam, type Params, type TextParam } from './params';
import type { ReadingOptions, TableOptions } from './tables';

type TableParams = {
  columns: TextParam;
  sheet: TextParam;
  encoding: TextParam;
  separator: ChoiceParam<TableOptions['separator']>;
  decimal: ChoiceParam<TableOptions['decimal']>;
};

type TimeParams = {
  timeFormat: ChoiceParam<ReadingOptions['timeFormat']>;
  rowOrder: ChoiceParam<ReadingOptions['rowOrder']>;
};

/** The settings that go with a table file. `needs` is the parameter that names the file. */
export function tableParams(needs: string, columnsExample: string): TableParams {
  return {
    columns: param.text({
      label: 'Columns',
      help: `Which column holds what, by number or heading, such as ${columnsExample}.`,
      default: '',
      blank: 'from the headings',
      needs,
    }),
    sheet: param.text({
      label: 'Sheet',
      help: 'Which sheet of an .xlsx workbook holds the table, by name or number.',
      default: '',
      blank: 'detected',
      advanced: true,
      needs,
    }),
    encoding: param.text({
      label: 'Encoding',
      help: 'Of the file, such as windows-1252.',
      default: '',
      blank: 'detected',
      advanced: true,
      needs,
    }),
    separator: param.choice({
      label: 'Separator',
      help: 'Between the columns of the file.',
      choices: { auto: 'Detected', comma: 'Comma', semicolon: 'Semicolon', tab: 'Tab', space: 'Spaces', bar: 'Bar' },
      default: 'auto',
      advanced: true,
      needs,
    }),
    decimal: param.choice({
      label: 'Decimal mark',
      help: 'In the numbers of the file.',
      choices: { auto: 'Detected', point: 'Point', comma: 'Comma' },
      default: 'auto',
      advanced: true,
      needs,
    }),
  };
}

/** The parameter that names the table, of an element that reads one. */
export const tableFileParam = (params: Params): string | undefined => params['separator']?.needs;

/** The further settings of a table that has times. */
export function timeParams(needs: string): TimeParams {
  return {
    timeFormat: param.choice({
      label: 'Time format',
      help: 'The unit of a numeric time column, what its digits stand for, or the order of a date such as 01/02/2024.',
      choices: {
        auto: 'Detected',
        s: 'Seconds',
        ms: 'Milliseconds',
        us: 'Microseconds',
        ns: 'Nanoseconds',
        min: 'Minutes',
        h: 'Hours',
        days: 'Days, as a spreadsheet counts them',
        'day-first': 'Day first',
        'month-first': 'Month first',
        hhmm: 'HHMM',
        hhmmss: 'HHMMSS',
        yyyymmdd: 'YYYYMMDD, then any of HHMMSS',
        yymmdd: 'YYMMDD, then any of HHMMSS',
      },
      default: 'auto',
      advanced: true,
      needs,
    }),
    rowOrder: param.choice({
      label: 'Row order',
      help: 'If the rows are in order, a time that steps back has passed midnight or is a counter that starts again.',
      choices: {
        auto: 'Detected',
        'by-time': 'Sort the rows by their times',
        'oldest-first': 'In order, oldest first',
        'newest-first': 'In order, newest first',
      },
      default: 'auto',
      advanced: true,
      needs,
    }),
  };
}

export function lengthUnitParam(needs: string): OptionalNumberParam {
  return param.optionalNumber({
    label: 'Unit of length',
    help: 'The length that a coordinate of 1 stands for, such as 5 cm for the pixels of a floor plan.',
    quantity: 'length',
    min: '1 nm',
    max: '1000 km',
    blank: 'from the headings, or 1 m',
    advanced: true,
    needs,
  });
}
