import { fitted } from '../observe/clipped';
import type { Shape, Tone } from '../observe/shapes';
import { COLOURS, escaped, FONT } from './markup';
import type { FieldSnapshot } from './run-details';

const SIDE = 380;
const [LEFT, TOP, BOTTOM, LEGEND] = [52, 12, 44, 170];
const MAX_DRAWN_MOTES = 20_000;
const MAX_LEGEND = 12;
const TONES: Readonly<Record<Tone, string>> = {
  faint: '#c4c4c4',
  plain: '#8a8a8a',
  solid: '#4a3b2c',
  accent: '#56a0d3',
  good: '#009e73',
  lit: '#d55e00',
  warning: '#e69f00',
  bad: '#c0182b',
};

type Pair = readonly [number, number];
const groups = (list: readonly number[], size: number): number[][] =>
  Array.from({ length: list.length / size }, (_, index) => list.slice(index * size, (index + 1) * size));

/** Circles are left out: a radio's range may be far larger than the field. */
function cornersOf(shape: Shape): number[][] {
  if (shape.kind === 'marker') return [[shape.x, shape.y]];
  return shape.kind === 'circles' ? [] : groups(shape.kind === 'polygons' ? shape.polygons.flat() : shape.points, 2);
}

function ticksOf([from, to]: Pair, span: number): number[] {
  const power = 10 ** Math.floor(Math.log10(span / 6));
  const step = power * ([1, 2, 5].find((factor) => span / (factor * power) <= 7) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
}

/** Maps metres to pixels, at one scale both ways and with y running up. */
class Viewport {
  readonly xs: Pair;
  readonly ys: Pair;
  readonly scale: number;
  readonly width: number;
  readonly height: number;

  constructor(corners: readonly (readonly number[])[]) {
    const extent = (axis: number): Pair =>
      corners.reduce<Pair>(
        ([low, high], at) => [Math.min(low, at[axis]!), Math.max(high, at[axis]!)],
        [Infinity, -Infinity],
      );
    const [xs, ys] = [extent(0), extent(1)];
    const span = Math.max(xs[1] - xs[0], ys[1] - ys[0]) || 10;
    const padded = ([low, high]: Pair): Pair => {
      const margin = Math.max(span * 0.04, (span / 4 - (high - low)) / 2);
      return [low - margin, high + margin];
    };
    [this.xs, this.ys, this.scale] = [padded(xs), padded(ys), SIDE / (span * 1.08)];
    [this.width, this.height] = [this.x(this.xs[1]), this.y(this.ys[0])];
  }

  x = (metres: number): number => Math.round((metres - this.xs[0]) * this.scale * 10) / 10;
  y = (metres: number): number => Math.round((this.ys[1] - metres) * this.scale * 10) / 10;

  path(points: readonly number[]): string {
    return `M${groups(points, 2)
      .map(([x, y]) => `${this.x(x!)} ${this.y(y!)}`)
      .join('L')}`;
  }

  axes(): string {
    const { width, height } = this;
    const span = SIDE / this.scale;
    return [
      `<rect width="${width}" height="${height}" fill="none" stroke="#222"/>`,
      ...ticksOf(this.xs, span).map(
        (tick) =>
          `<path d="M${this.x(tick)} ${height}v5" stroke="#222"/><text x="${this.x(tick)}" y="${height + 17}" text-anchor="middle">${tick}</text>`,
      ),
      ...ticksOf(this.ys, span).map(
        (tick) =>
          `<path d="M0 ${this.y(tick)}h-5" stroke="#222"/><text x="-8" y="${this.y(tick) + 4}" text-anchor="end">${tick}</text>`,
      ),
      `<text x="${width / 2}" y="${height + 35}" text-anchor="middle" font-size="12">x (m)</text>`,
      `<text transform="translate(-38 ${height / 2}) rotate(-90)" text-anchor="middle" font-size="12">y (m)</text>`,
    ].join('');
  }
}

function drawShape(shape: Shape, viewport: Viewport): string {
  const colour = TONES[shape.tone];
  const area = (parts: string[]): string =>
    `<g fill="${colour}" fill-opacity=".13" stroke="${colour}" stroke-width=".4">${parts.join('')}</g>`;
  switch (shape.kind) {
    case 'segments':
      return `<path d="${groups(shape.points, 4)
        .map((ends) => viewport.path(ends))
        .join('')}" fill="none" stroke="${colour}"${shape.dashed ? ' stroke-dasharray="4 3"' : ''}/>`;
    case 'circles':
      return area(
        groups(shape.points, 3).map(
          ([x, y, radius]) =>
            `<circle cx="${viewport.x(x!)}" cy="${viewport.y(y!)}" r="${(radius! * viewport.scale).toFixed(1)}"/>`,
        ),
      );
    case 'polygons':
      if (shape.merged)
        return `<path d="${shape.polygons.map((corners) => `${viewport.path(corners)}z`).join('')}" fill="${colour}" fill-opacity=".2"/>`;
      return area(shape.polygons.map((corners) => `<path d="${viewport.path(corners)}z"/>`));
    default:
      return `<g transform="translate(${viewport.x(shape.x)} ${viewport.y(shape.y)})"><path d="M0-4L4 0 0 4-4 0z" fill="${colour}"/><text x="6" y="-5" font-size="10">${escaped(shape.label)}</text></g>`;
  }
}

const cross = (x: number, y: number, size: number): string =>
  `<path d="M${x - size} ${y - size}l${2 * size} ${2 * size}m0 ${-2 * size}l${-2 * size} ${2 * size}" stroke="${TONES.bad}" stroke-width="1.3"/>`;

/** The field as an SVG file, or nothing if nothing has a place. */
export function fieldMap({ layout, dead, shapes }: FieldSnapshot): string | undefined {
  const corners = [...layout.x.map((x, index) => [x, layout.y[index]!]), ...shapes.flatMap(cornersOf)].filter((at) =>
    at.every(Number.isFinite),
  );
  if (new Set(corners.map(String)).size < 2) return undefined;
  const viewport = new Viewport(corners);
  const count = layout.x.length;
  const radius = count > 3000 ? 1 : count > 120 ? 2 : 3;
  const isSink = (population: number): boolean => layout.populations[population]!.role === 'sink';
  const isNamed = layout.populations.length <= COLOURS.length;
  const symbol = (population: number, x: number, y: number, size: number): string =>
    isSink(population)
      ? `<rect x="${x - 4.5}" y="${y - 4.5}" width="9" height="9" stroke="#fff"/>`
      : `<circle cx="${x}" cy="${y}" r="${size}" fill="${COLOURS[isNamed ? population : 0]}"/>`;
  const [isDead, stride] = [new Set(dead), Math.ceil(count / MAX_DRAWN_MOTES)];
  const motes = layout.population.map((population, index) => {
    if (index % stride !== 0 && !isSink(population)) return '';
    const [x, y] = [viewport.x(layout.x[index]!), viewport.y(layout.y[index]!)];
    return isDead.has(index) ? cross(x, y, radius) : symbol(population, x, y, radius);
  });

  const keys = new Map<string, string>();
  for (const [index, { name, role }] of layout.populations.entries())
    keys.set((isNamed && name) || role, symbol(index, 0, 0, 3));
  if (dead.length > 0) keys.set('dead', cross(0, 0, 3));
  for (const shape of shapes) {
    if (
      shape.kind === 'marker' ||
      keys.has(shape.layer) ||
      (shape.kind === 'polygons' ? shape.polygons : shape.points).length === 0
    )
      continue;
    const outline = shape.kind === 'segments' ? 'M-6 0h12' : 'M-5-4h10v8h-10z';
    keys.set(
      shape.layer,
      `<path d="${outline}" stroke="${TONES[shape.tone]}" fill="${TONES[shape.tone]}" fill-opacity=".2"/>`,
    );
  }
  if (stride > 1) keys.set(`one mote in ${stride} is drawn`, '');
  const legend = [...keys]
    .slice(0, MAX_LEGEND)
    .map(
      ([name, sign], row) =>
        `<g transform="translate(${viewport.width + 20} ${10 + 18 * row})">${sign}<text x="12" y="4">${escaped(fitted(name, 24))}</text></g>`,
    );
  const [width, height] = [
    Math.ceil(LEFT + viewport.width + LEGEND),
    Math.ceil(TOP + Math.max(viewport.height + BOTTOM, 18 * legend.length)),
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}" font-size="11">`,
    `<rect width="${width}" height="${height}" fill="#fff"/><g transform="translate(${LEFT} ${TOP})">`,
    `<svg width="${viewport.width}" height="${viewport.height}">${shapes.map((shape) => drawShape(shape, viewport)).join('')}${motes.join('')}</svg>`,
    `${viewport.axes()}${legend.join('')}</g></svg>`,
  ].join('\n');
}
