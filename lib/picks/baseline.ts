import { quoted } from '../scenario/read-params';
import { comparedParameter, comparedValues } from './compared-variations';
import { blankOption, control, type Field, type Option, type Picked, type Picker } from './offer';
import { valuesIn } from './variations';

/** Of a long range only the first values are listed, and the one that is picked. */
const MAX_LISTED = 50;

interface Candidate extends Option {
  /** What is varied: `NAME.PARAM`, or `flow`. */
  readonly name: string;
}

const bare = (text: string): string => text.replace(/\s+/g, '');

function candidatesIn(field: Field, row: Picked): Candidate[] {
  const { parameter: name = '', values: text = '' } = row;
  const labelIn = ({ controls }: ReturnType<Picker>, index: number, value: string): string =>
    controls[index]?.options.find((option) => option.value === value)?.label ?? value;
  const parameter = comparedParameter({ ...field, beside: row, text: name });
  const values = comparedValues({ ...field, beside: row, text });
  const group = labelIn(parameter, 1, parameter.controls[1]?.value ?? '');
  return (valuesIn(text) ?? []).map((value) => ({ name, value, label: labelIn(values, 0, value), group }));
}

/** One of the varied values, or of the compared simulations. It is stored with its name only where that is needed. */
export const baseline: Picker = (field) => {
  const { flow, param, text, rows, compared = [] } = field;
  const flows = compared.length > 0 ? [...flow.allSimulations.filter((each) => each.flow === flow), ...compared] : [];
  const lists = [
    flows.map(({ title }) => ({ name: 'flow', value: title, label: title, group: 'Simulation' })),
    ...rows.map((row) => candidatesIn(field, row)),
  ];
  const matches = (given: string): Candidate[] =>
    lists.flat().filter(({ name, value }) => [value, `${name}=${value}`].map(bare).includes(bare(given)));
  const [picked, ...others] = matches(text);
  const options = lists
    .flatMap((list) => list.filter((each, index) => index < MAX_LISTED || each === picked))
    .map((each) => {
      const { name, value, label, group } = each;
      if (each === picked && others.length === 0) return { value: text, label, group };
      return { value: matches(value).length > 1 ? `${name}=${value}` : value, label, group };
    });
  const fault = picked ? 'is a value of several parameters' : 'is not among the varied values';
  return {
    controls: [control('list', param.label, text, [...blankOption(param), ...options])],
    problem: text === '' || (picked && others.length === 0) ? undefined : `${quoted(text)} ${fault}; pick another`,
  };
};
