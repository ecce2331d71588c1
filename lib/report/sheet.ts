export type Cell = number | string | null;

export interface Sheet {
  readonly heads: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** The head of a column in a file for programs, such as `delay.mean [s]`. */
export const headOf = ({ name, unit }: { readonly name: string; readonly unit: string }): string =>
  unit === '' ? name : `${name} [${unit}]`;

/** A spreadsheet would run text that begins like a formula. */
export const asText = (text: string): string => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text);
