import type { Quantity } from './units';

/** The lists that a form can offer for a field, made from the flow around its node. `lib/picks` has their code. */
export type PickList =
  | 'measured-node'
  | 'commanded-node'
  | 'wired-node'
  | 'feeding-nodes'
  | 'node-or-mote'
  | 'mote'
  | 'own-motes'
  | 'destination'
  | 'metric'
  | 'metrics'
  | 'precision'
  | 'baseline'
  | 'command'
  | 'arguments'
  | 'simulations'
  | 'parameter'
  | 'values';

/** Parameters are plain data, so the editor, the validator and the reference pages can all read them. */
interface Described {
  readonly label: string;
  readonly help: string;
  /** Folded away in the form until asked for. */
  readonly advanced?: boolean;
  /** Cases in which it is folded away, each like `when`. */
  readonly advancedWhen?: readonly Readonly<Record<string, readonly string[]>>[];
  /** Declared early because others depend on it, but shown below them, with the parameters that need it. */
  readonly shownLast?: boolean;
  /** In use only while each of these earlier parameters has one of the listed values (`''` is blank). */
  readonly when?: Readonly<Record<string, readonly string[]>>;
  /** The form offers this list for it, and checks the value against that. */
  readonly pick?: PickList;
  /** In use only while this earlier parameter is filled in. */
  readonly needs?: string;
  /**
   * Cases in which it stays in the form, and yet has no effect. Each is like `when`, but may name later parameters too,
   * and `'*'` is any value that is filled in.
   */
  readonly ignoredWhen?: readonly Readonly<Record<string, readonly string[]>>[];
}

interface Defaulted<Value> {
  /** The default of version 1. It never changes, for that would change what a saved flow does. */
  readonly default: Value;
  /** Later defaults, each under the first node version that has it: `{ 2: 'oqpsk' }`. */
  readonly since?: Readonly<Record<number, Value>>;
}

interface NumberFields extends Described {
  readonly quantity: Quantity;
  /** What a plain number or a count stands for, such as `packets`. The form shows it, and it is never typed. */
  readonly unit?: string;
  /** Bounds are inclusive, and written as a user would: `1 ms`. */
  readonly min?: string;
  readonly max?: string;
  /**
   * A number with no unit is doubted outside these bounds, as long as it is below `deliberateFrom`. `meant` is the unit
   * to suggest. Without this, the quantity or the unit of the default gives the bounds.
   */
  readonly plausible?: {
    readonly min?: string;
    readonly max?: string;
    readonly meant?: string;
    readonly deliberateFrom?: number;
  };
}

export interface NumberParam extends NumberFields, Defaulted<string> {
  readonly kind: 'number';
}

/** Its `default` counts only beside `since`, for a parameter that a later version leaves blank. */
export interface OptionalNumberParam extends NumberFields, Partial<Defaulted<string>> {
  readonly kind: 'optional-number';
  /** What leaving it blank means, such as `endless`. */
  readonly blank: string;
}

export interface ChoiceParam<Name extends string = string> extends Described, Defaulted<Name> {
  readonly kind: 'choice';
  /** Labels by name. */
  readonly choices: Readonly<Record<Name, string>>;
}

export interface FlagParam extends Described, Defaulted<boolean> {
  readonly kind: 'flag';
}

export const INPUT_FORMATS = [
  'table',
  'movement',
  'connections',
  'capture',
  'recording',
  'radio',
  'path-loss',
  'fading',
  'topology',
  'module',
  'script',
] as const;

export type InputFormat = (typeof INPUT_FORMATS)[number];

export interface TextParam extends Described, Defaulted<string> {
  readonly kind: 'text';
  /** A hint for the empty field, where there is no default. */
  readonly blank?: string;
  /** The text is a path. */
  readonly file?: boolean;
  /** The format of the file that it may name. The form offers to upload or pick one, and previews it. */
  readonly reads?: InputFormat;
  /** What is written at this path. The form shows where that is. */
  readonly writes?: 'file' | 'folder';
  /** The text may be the name or id of a node, or a list of them with commas between. */
  readonly names?: 'node' | 'nodes';
  /** It has no say in the order of the nodes, so changing it changes no address. */
  readonly unordered?: boolean;
  /** Spaces at the ends count. */
  readonly verbatim?: boolean;
  /** The form gives it a box of several lines. */
  readonly multiline?: boolean;
  /** It holds JSON, whose keys can be set and varied one by one, as `NAME.PARAM.KEY` or `NAME.KEY`. */
  readonly json?: boolean;
  /** The form gives it a JavaScript editor. Blank stands for the template that the choice `params[selector]` picks. */
  readonly code?: { readonly selector: string; readonly templates: Readonly<Record<string, string>> };
  readonly suggestions?: readonly string[];
  readonly format?: { readonly pattern: string; readonly description: string };
}

/** The id of a configuration node, or blank for that node type's defaults. */
export interface ConfigParam extends Described {
  readonly kind: 'config';
  readonly type: string;
}

export interface RowsParam<Columns extends Params = Params> extends Described {
  readonly kind: 'rows';
  readonly columns: Columns;
}

export type Param = NumberParam | OptionalNumberParam | ChoiceParam | FlagParam | TextParam | ConfigParam | RowsParam;

export interface Params {
  readonly [name: string]: Param;
}

type ValueOf<P> = P extends NumberParam
  ? number
  : P extends OptionalNumberParam
    ? number | undefined
    : P extends ChoiceParam<infer Name>
      ? Name
      : P extends FlagParam
        ? boolean
        : P extends RowsParam<infer Columns>
          ? readonly Values<Columns>[]
          : string;

/** Checked values, numbers in their quantity's own unit. */
export type Values<P extends Params> = { readonly [Name in keyof P]: ValueOf<P[Name]> };

/** Values as a flow, a msg or the command line gives them. */
export type RawValues = Readonly<Record<string, unknown>>;

type Fields<P> = Omit<P, 'kind'>;

export const param = {
  number: (fields: Fields<NumberParam>): NumberParam => ({ kind: 'number', ...fields }),
  optionalNumber: (fields: Fields<OptionalNumberParam>): OptionalNumberParam => ({
    ...fields,
    kind: 'optional-number',
  }),
  choice: <Name extends string>(
    fields: Described & Defaulted<NoInfer<Name>> & { choices: Record<Name, string> },
  ): ChoiceParam<Name> => ({ kind: 'choice', ...fields }),
  flag: (fields: Fields<FlagParam>): FlagParam => ({ kind: 'flag', ...fields }),
  text: (fields: Fields<TextParam>): TextParam => ({ kind: 'text', ...fields }),
  config: (fields: Fields<ConfigParam>): ConfigParam => ({ kind: 'config', ...fields }),
  rows: <Columns extends Params>(fields: Fields<RowsParam<Columns>>): RowsParam<Columns> => ({
    kind: 'rows',
    ...fields,
  }),
};

/** A node's number as the argument of a command that may change it. */
export const asChange = ({ label, help, quantity, min, max }: NumberFields): OptionalNumberParam =>
  param.optionalNumber({ label, help, quantity, min, max, blank: 'unchanged' });

/** One option of a choice that brings parameters of its own: a MAC protocol, a radio preset. */
export interface VariantDeclaration {
  readonly name: string;
  readonly label: string;
  readonly help: string;
  readonly params: Params;
}

/** The parameters of the variant chosen by `params[selector]` follow it. Variants may share names. */
export interface Variants<Selector extends string = string, V extends VariantDeclaration = VariantDeclaration> {
  readonly selector: Selector;
  readonly list: readonly V[];
}

/** Everything that has parameters: an element type or a command. */
export interface Parameterised {
  readonly params: Params;
  readonly variants?: Variants;
}

/** The parameter that picks a variant. The first one listed is the default. */
export function variantChoice(list: readonly VariantDeclaration[], fields: Described): ChoiceParam {
  const choices = Object.fromEntries(list.map(({ name, label }) => [name, label]));
  return param.choice({ ...fields, choices, default: list[0]!.name });
}
