import { escaped } from './markup';
import { FONT_FAMILY } from './font';
import { PAPER, rounded, type Drawing, type Mark } from './marks';
import { FONT_SIZE } from './text';

const attributes = (values: Readonly<Record<string, string | number | undefined>>): string =>
  Object.entries(values)
    .map(([name, value]) =>
      value === undefined ? '' : ` ${name}="${typeof value === 'number' ? rounded(value) : value}"`,
    )
    .join('');

function elementOf(mark: Mark): string {
  if ('marks' in mark) {
    // A clip path would need an id, which must then differ between the figures of a page.
    const { left, top, width, height } = mark.clip;
    const viewBox = [left, top, width, height].map(rounded).join(' ');
    return `<svg${attributes({ x: left, y: top, width, height, viewBox })}>${mark.marks.map(elementOf).join('')}</svg>`;
  }
  if ('text' in mark) {
    const [x, y] = mark.at.map(rounded);
    const transform = mark.isTurned ? `rotate(-90 ${x} ${y})` : undefined;
    return `<text${attributes({ x, y, transform, 'text-anchor': mark.anchor, 'font-size': mark.size })}>${escaped(mark.text)}</text>`;
  }
  if (mark.path === '') return '';
  return `<path${attributes({
    d: mark.path,
    fill: mark.fill ?? 'none',
    'fill-opacity': mark.fillOpacity,
    stroke: mark.stroke,
    'stroke-width': mark.lineWidth,
    'stroke-dasharray': mark.dash?.join(' ') || undefined,
  })}/>`;
}

export function svgOf(drawing: Drawing): string {
  const [width, height] = [rounded(drawing.width), rounded(drawing.height)];
  const root = attributes({
    xmlns: 'http://www.w3.org/2000/svg',
    width: `${width}pt`,
    height: `${height}pt`,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': FONT_FAMILY,
    'font-size': FONT_SIZE,
    'text-rendering': 'geometricPrecision',
    'stroke-linejoin': 'round',
  });
  return `<svg${root}><rect${attributes({ width, height, fill: PAPER })}/>${drawing.marks.map(elementOf).join('')}</svg>\n`;
}
