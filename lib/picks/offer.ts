import { capitalised } from '../observe/counted';
import type { Param, PickList } from '../scenario/params';
import type { ElementSpec } from '../scenario/scenario';
import type { NamedSimulation } from './simulations';
import type { Surroundings } from './surroundings';

export interface Option {
  readonly value: string;
  readonly label: string;
  readonly group?: string | undefined;
  /** It is listed only to say why it cannot be picked. */
  readonly isDisabled?: boolean;
}

/**
 * One input of a field. A `list` gives one option, `ticks` several from a few, and `tags` several from many, in the
 * order picked; several have commas between. A `text` is typed, or taken from its options.
 */
export interface Control {
  readonly kind: 'list' | 'ticks' | 'tags' | 'text';
  readonly label: string;
  readonly value: string;
  readonly options: readonly Option[];
  /** What it stands for while empty. */
  readonly blank?: string;
  readonly help?: string;
}

/** What a form shows for a field, in place of its plain text. */
export interface Offer {
  readonly controls: readonly Control[];
  /** The text to store, from the values of the controls. Without this, it is that of the first. */
  readonly join?: (values: readonly string[]) => string;
  /** The controls need their labels beside them. */
  readonly isLabelled?: boolean;
  readonly problem?: string | undefined;
  /** The problem is only that nothing has been picked yet. */
  readonly isUnfinished?: boolean;
  /** It will run, but perhaps not as meant. */
  readonly doubt?: string | undefined;
  readonly note?: string | undefined;
  /** What the field becomes when a pick before it makes its text wrong. Blank, without this. */
  readonly fallback?: string | undefined;
}

/** The texts of a node's fields, or of a row's, by the list that each is picked from. */
export type Picked = Partial<Record<PickList, string>>;

export interface Field {
  readonly param: Param;
  /** A blank field has its default here. */
  readonly text: string;
  readonly beside: Picked;
  /** All the rows of its table, or of its node's if it is in none. */
  readonly rows: readonly Picked[];
  /** The node that it belongs to, or that it is a command for. */
  readonly subject: ElementSpec | undefined;
  readonly flow: Surroundings;
  /** The other simulations that its node has picked. */
  readonly compared?: readonly NamedSimulation[];
}

export type Picker = (field: Field) => Offer;

export const listed = (text: string): string[] =>
  text
    .split(',')
    .map((each) => each.trim())
    .filter(Boolean);

/** A saved value that is not among the options is added to them, so that it stays in sight. */
export function control(kind: Control['kind'], label: string, value: string, options: readonly Option[]): Control {
  const values = kind === 'text' ? [] : kind === 'list' ? [value] : listed(value);
  const others = values.filter((each) => !options.some((option) => option.value === each));
  const added = others.map((each) => ({ value: each, label: each || 'Choose…', isDisabled: each === '' }));
  return { kind, label, value, options: [...added, ...options] };
}

export const blankOf = (param: Param): string =>
  ('default' in param && String(param.default)) || ('blank' in param && param.blank) || '';

/** The option that leaves a field blank, if blank has a meaning of its own. */
export const blankOption = (param: Param): Option[] =>
  'blank' in param && param.blank ? [{ value: '', label: capitalised(param.blank) }] : [];

export const typed = ({ param, text }: Pick<Field, 'param' | 'text'>, options: readonly Option[] = []): Control => ({
  ...control('text', param.label, text, options),
  blank: blankOf(param),
});
