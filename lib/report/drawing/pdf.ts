import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { codeOf } from '../../formats/disk/file-error';
import { font } from './font';
import { INK, rounded, type Drawing, type Mark, type PathMark, type TextMark } from './marks';
import { FONT_SIZE } from './text';

const FONT_NAME = 'text';
const SHARE_BEFORE_ANCHOR = { start: 0, middle: 0.5, end: 1 } as const;

/** pdfkit is an optional dependency. */
export function canWritePdf(): boolean {
  try {
    require.resolve('pdfkit');
    return true;
  } catch (error) {
    if (codeOf(error) === 'MODULE_NOT_FOUND') return false;
    throw error;
  }
}

function drawText(page: PDFKit.PDFDocument, { text, at, anchor, isTurned, size = FONT_SIZE }: TextMark): void {
  page.translate(rounded(at[0]), rounded(at[1])).fontSize(size).fillColor(INK);
  if (isTurned) page.transform(0, -1, 1, 0, 0, 0);
  const start = -SHARE_BEFORE_ANCHOR[anchor] * page.widthOfString(text);
  page.text(text, start, 0, { lineBreak: false, baseline: 'alphabetic' });
}

function drawPath(page: PDFKit.PDFDocument, { path, fill, fillOpacity, stroke, lineWidth = 1, dash }: PathMark): void {
  if (path === '') return;
  // A PDF allows no change of colour or width between a path and its painting.
  if (fill) page.fillColor(fill, fillOpacity);
  if (stroke) page.strokeColor(stroke).lineWidth(lineWidth);
  if (dash?.length) page.addContent(`[${dash.join(' ')}] 0 d`);
  page.path(path);
  if (fill && stroke) page.fillAndStroke();
  else if (fill) page.fill();
  else page.stroke();
}

function draw(page: PDFKit.PDFDocument, mark: Mark): void {
  page.save();
  if ('marks' in mark) {
    const { left, top, width, height } = mark.clip;
    page.rect(left, top, width, height).clip();
    for (const each of mark.marks) draw(page, each);
  } else if ('text' in mark) drawText(page, mark);
  else drawPath(page, mark);
  page.restore();
}

/**
 * pdfkit gives the same six letters to the part of a font that is in any file. A paper holds several figures, and tools
 * that take parts of one name for the same would then draw the wrong characters.
 */
function withOwnFontTag(pdf: Buffer): Buffer {
  const digest = createHash('sha256').update(pdf).digest().subarray(0, 6);
  const tag = String.fromCharCode(...digest.map((byte) => 65 + (byte % 26)));
  return Buffer.from(pdf.toString('latin1').replace(/(?<=\/(?:BaseFont|FontName) \/)[A-Z]{6}(?=\+)/g, tag), 'latin1');
}

/** One page of the drawing's size, with the characters that it uses embedded. */
export async function pdfOf({ width, height, marks }: Drawing): Promise<Buffer> {
  const Document: typeof import('pdfkit') = require('pdfkit');
  const page = new Document({
    size: [rounded(width), rounded(height)],
    margin: 0,
    // The first version with transparency.
    pdfVersion: '1.4',
    // No standard font is opened, since those are not embedded.
    font: '',
    // The file's id is made from these, so a fixed date gives the same bytes each time.
    info: { Creator: 'Motewire', CreationDate: new Date(0) },
  });
  page.registerFont(FONT_NAME, font().bytes).font(FONT_NAME).lineJoin('round');
  for (const mark of marks) draw(page, mark);
  page.end();
  return withOwnFontTag(await buffer(page));
}
