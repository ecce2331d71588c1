import { button, h, named } from '../ui/dom';
import { fileNameOf } from '../ui/text';
import { pngOf } from './picture';

/** The browser has begun to read the file by then. */
const REVOKE_AFTER_MS = 60_000;

/** Such as `PNG`, named `Field as PNG`. */
export const formatButton = (what: string, format: string, onClick: () => void): HTMLButtonElement =>
  named(`${what} as ${format.toUpperCase()}`, button(format.toUpperCase(), onClick));

/** Hands a file to the browser's downloads. For a PNG, `content` is the SVG that it is drawn from. */
export async function saveAs(title: string, format: string, content: Blob): Promise<void> {
  const href = URL.createObjectURL(format === 'png' ? await pngOf(content) : content);
  Object.assign(h('a'), { href, download: fileNameOf(title, format) }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_AFTER_MS);
}
