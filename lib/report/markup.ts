/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
export const FONT = 'Helvetica, Arial, sans-serif';

/** XML has no way to write most control characters. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** For HTML and SVG, in content and in quoted attributes. */
export const escaped = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

export interface Plot {
  /** The name of its file, without the extension. It holds nothing that a user wrote. */
  readonly name: string;
  readonly caption: string;
  readonly svg: string;
}
