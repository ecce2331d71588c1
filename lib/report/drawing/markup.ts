/** For HTML and SVG, in content and in quoted attributes. XML has no way to write most control characters. */
export const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
