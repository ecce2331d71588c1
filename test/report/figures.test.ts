import assert from 'node:assert/strict';
import { inflateSync } from 'node:zlib';
import { DOMParser, onErrorStopParsing } from '@xmldom/xmldom';
import fc from 'fast-check';
import { textsOf, type Drawing, type TextMark } from '../../lib/report/drawing/marks';
import { pdfOf } from '../../lib/report/drawing/pdf';
import { numberScale } from '../../lib/report/drawing/scales';
import { SeriesStyle } from '../../lib/report/drawing/styles';
import { svgOf } from '../../lib/report/drawing/svg';
import { FONT_SIZE, lackingFromFont, widthOf, wrapped } from '../../lib/report/drawing/text';
import { fieldMap } from '../../lib/report/field-map';
import type { Figure } from '../../lib/report/drawing/figure';
import { plotOf } from '../../lib/report/plot';
import { assertNear } from '../support/flows';

const range = (count: number) => [...Array(count).keys()];

const figureOf = (rest: Partial<Figure>): Figure => ({
  name: 'alive',
  caption: 'The caption.',
  kind: 'curve',
  x: { title: 'Round' },
  y: { title: 'Energy left (J)' },
  series: [{ label: '', points: range(3).map((x) => ({ x, y: x })) }],
  ...rest,
});

/** From the top of Arial's capitals to the foot of its descenders. */
function boxOf({ text, at: [x, y], anchor, isTurned, size = FONT_SIZE }: TextMark) {
  const length = widthOf(text, size);
  const start = -{ start: 0, middle: 0.5, end: 1 }[anchor] * length;
  return isTurned
    ? [x - 0.72 * size, y - start - length, x + 0.21 * size, y - start]
    : [x + start, y - 0.72 * size, x + start + length, y + 0.21 * size];
}

function assertLegible(drawing: Drawing) {
  const texts = textsOf(drawing.marks);
  const boxes = texts.map(boxOf);
  for (const [index, [left, top, right, bottom]] of boxes.entries()) {
    const { text, size = FONT_SIZE } = texts[index];
    assert.ok(size >= 8);
    assert.ok(left >= 0 && top >= 0 && right <= drawing.width && bottom <= drawing.height, `"${text}" is cut off`);
    const other = boxes.findIndex(
      (box, at) => at < index && Math.min(right - box[0], box[2] - left, bottom - box[1], box[3] - top) > 0.01,
    );
    assert.equal(other, -1, `"${text}" covers "${texts[other]?.text}"`);
  }
  assert.doesNotMatch(svgOf(drawing), /="[^"]*(NaN|Infinity)/);
}

const words = fc.oneof(
  fc.constantFrom('', 'SEP', 'Motes alive', 'Delay (µs)'),
  fc.lorem({ maxCount: 25 }),
  fc.string({ unit: 'binary', maxLength: 60 }),
);
const width = fc.constantFrom(0.055, 0.085, 0.18);
const RUNS = { seed: 20, numRuns: Number(process.env['FUZZ_RUNS'] ?? 150) };

describe('a figure', function () {
  this.timeout(60_000);

  const numbers = (count: number) =>
    fc
      .record({
        size: fc.constantFrom(0, 1e-30, 1e-7, 0.01, 1, 1000, 1e9),
        offset: fc.constantFrom(0, 0, 1, -1, 1e6),
        isWide: fc.boolean(),
        draws: fc.array(fc.integer({ min: -20, max: 100 }), { minLength: count, maxLength: count }),
      })
      .map(({ size, offset, isWide, draws }) => draws.map((draw) => offset + size * (isWide ? 1.4 ** draw : draw)));
  const axis = fc.record(
    { title: words, isLogarithmic: fc.boolean(), min: fc.constant(0), max: fc.constant(100), isWhole: fc.boolean() },
    { requiredKeys: ['title'] },
  );
  const anyFigure = fc
    .record({
      kind: fc.constantFrom('curve', 'steps', 'points', 'dots', 'bars'),
      x: axis,
      y: axis,
      legend: words,
      labels: fc.array(words, { maxLength: 9 }),
      names: fc.array(words, { maxLength: 12 }),
      xs: numbers(12),
      ys: numbers(9 * 12),
    })
    .map(({ labels, names, xs, ys, ...rest }) =>
      figureOf({
        ...rest,
        series: labels.map((label, row) => ({
          label,
          points: names.map((name, column) => {
            const y = ys[12 * row + column];
            const x = rest.kind === 'bars' ? name : xs.toSorted((a, b) => a - b)[column];
            return (row + column) % 7 === 3
              ? { x, y: null }
              : { x, y, low: y - Math.abs(y) / 4, high: y + Math.abs(y) / 4 };
          }),
        })),
      }),
    );

  it('has all its text whole, apart and at least 8 pt large, whatever its data and labels', () => {
    fc.assert(
      fc.property(anyFigure, width, (figure, metres) => {
        const { drawing } = plotOf(figure, metres);
        assertLegible(drawing);
        new DOMParser({ onError: onErrorStopParsing }).parseFromString(svgOf(drawing), 'image/svg+xml');
      }),
      RUNS,
    );
  });

  it('stays legible with hundreds of series or bars, and says how many its legend leaves out', () => {
    const many = range(200).map((index) => ({ label: `${index} motes`, points: [{ x: 1, y: index }] }));
    const bars = [{ label: '', points: range(500).map((y) => ({ x: `protocol ${y}`, y })) }];
    const { drawing } = plotOf(figureOf({ series: many }), 0.085);
    assertLegible(drawing);
    assert.match(svgOf(drawing), />31 motes<.*>and 168 more</);
    assertLegible(plotOf(figureOf({ kind: 'bars', series: bars }), 0.085).drawing);
  });

  it('tells a bar without a value from one of 0', () => {
    const points = [
      { x: 'a', y: 0 },
      { x: 'b', y: null },
      { x: 'c', y: 1 },
    ];
    const texts = textsOf(plotOf(figureOf({ kind: 'bars', series: [{ label: '', points }] }), 0.085).drawing.marks);
    const placesOf = (wanted) => texts.filter(({ text }) => text === wanted).map(({ at: [x] }) => x);
    assert.deepEqual(placesOf('n/a'), placesOf('b'));
  });

  it('is as wide as was asked for, with no title in it', () => {
    // 85 mm are 240.94 points of 1/72 inch.
    const svg = svgOf(plotOf(figureOf({}), 0.085).drawing);
    assert.match(svg, /^<svg [^>]*width="240.94pt"/);
    assert.doesNotMatch(svg, /caption/);
  });

  it('draws each value where its ticks say, and breaks the line at a gap', () => {
    const points = [0, 10, null, 30, 40].map((y, x) => ({ x, y }));
    const { drawing } = plotOf(figureOf({ kind: 'steps', series: [{ label: '', points }] }), 0.085);
    const labelAt = (text, anchor) =>
      textsOf(drawing.marks).find((each) => each.text === text && each.anchor === anchor).at;
    const line = (drawing.marks.find((mark) => 'clip' in mark) as any).marks.find(({ dash }) => dash);
    const stretches = line.path.split('M').slice(1);
    assert.equal(stretches.length, 2);
    const corners = stretches[1].split('L').map((corner) => corner.split(' ').map(Number));
    // A step holds its value until the next. A label's baseline is half a digit under its tick.
    for (const [index, [x, y]] of [
      ['3', '30'],
      ['4', '30'],
      ['4', '40'],
    ].entries()) {
      assertNear(corners[index][0], labelAt(x, 'middle')[0], 0.01);
      assertNear(corners[index][1], labelAt(y, 'end')[1] - 3, 0.01);
    }
  });

  it('gives the numbers that it draws, with their units', () => {
    const points = [
      { x: 1, y: 0.1234567891, low: 0.1, high: 0.2 },
      { x: 2, y: null },
      { x: 3, y: 5 },
    ];
    const { sheet } = plotOf(figureOf({ legend: 'Protocol', series: [{ label: 'SEP', points }] }), 0.085);
    assert.deepEqual(sheet, {
      heads: ['Protocol', 'Round', 'Energy left (J)', 'Low end of 95 % interval (J)', 'High end of 95 % interval (J)'],
      rows: [
        ['SEP', 1, 0.1234567891, 0.1, 0.2],
        ['SEP', 2, null, null, null],
        ['SEP', 3, 5, null, null],
      ],
    });
  });
});

describe('series in grey', () => {
  /** CIE L* of an sRGB colour, from 0 to 100. */
  function lightness(colour: string) {
    const [red, green, blue] = colour.match(/\w\w/g).map((hex) => {
      const value = Number.parseInt(hex, 16) / 255;
      return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
    });
    return Math.max(0, 116 * Math.cbrt(0.2126 * red + 0.7152 * green + 0.0722 * blue) - 16);
  }
  const styles = range(32).map((index) => new SeriesStyle(index));
  const dashOf = (style) => String(style.line('').dash);
  const markerOf = (style) => `${style.markers([[0, 0]]).path} ${style.markers([]).fill === style.colour}`;

  it('differ in both dash and marker up to eight, and in one of them up to the end of a legend', () => {
    for (const of of [dashOf, markerOf]) assert.equal(new Set(styles.slice(0, 8).map(of)).size, 8);
    assert.equal(new Set(styles.map((style) => dashOf(style) + markerOf(style))).size, 32);
  });

  it('differ in lightness from their neighbours, and as bars in hatching or lightness from all others', () => {
    for (const index of range(7))
      assert.ok(Math.abs(lightness(styles[index].colour) - lightness(styles[index + 1].colour)) > 12);
    const bars = styles.slice(0, 8).map((style) => style.bar({ left: 0, top: 0, width: 10, height: 30 }));
    for (const [index, [fill, hatching]] of bars.entries())
      for (const other of bars.slice(0, index))
        assert.ok(hatching.path !== other[1].path || Math.abs(lightness(fill.fill) - lightness(other[0].fill)) > 20);
  });
});

describe('the ticks of an axis', () => {
  const labels = (values, axis = {}, options = {}) =>
    numberScale({ title: '', ...axis }, values, { length: 120, isVertical: true }, { endsAtTicks: true, ...options })
      .ticks.map(({ lines, exponent }) => lines[0] + (exponent ? `^${exponent}` : ''))
      .join(' ');

  it('are round, and enclose the data', () => {
    assert.equal(labels([3, 97]), '0 20 40 60 80 100');
    assert.equal(labels([-0.9, 0.9]), '−1.0 −0.5 0.0 0.5 1.0');
    assert.equal(labels([0, 3.7e7]), '0 1×10^7 2×10^7 3×10^7 4×10^7');
    assert.equal(labels([0.002, 70], { isLogarithmic: true }), '0.001 0.01 0.1 1 10 100');
  });

  it('are whole for a count, and do not magnify the rounding of sums', () => {
    assert.equal(labels([0, 2], { isWhole: true }), '0 1 2');
    assert.equal(labels([0, 0], { isWhole: true }), '0 1');
    assert.equal(labels([0.1 + 0.2, 0.3]), '0.15 0.20 0.25 0.30 0.35 0.40 0.45');
  });

  it('are the varied values themselves, unless those would collide', () => {
    assert.equal(labels([75, 125, 175], {}, { ticksAtValues: true }), '75 125 175');
    assert.equal(labels([1, 2, 100], {}, { ticksAtValues: true }), '0 20 40 60 80 100');
  });
});

describe('text in figures', () => {
  it("has the widths of Helvetica's published metrics", () => {
    for (const [character, thousandths] of Object.entries({ ' ': 278, 0: 556, W: 944, i: 222, é: 556, '…': 1000 }))
      assertNear(widthOf(character, 1000), thousandths, 0.5);
  });

  it('has units, Greek, Cyrillic and accents', () => {
    assert.deepEqual(lackingFromFont('µ±×−°²†≤αΩжŁệ中'), ['中']);
  });

  it('keeps the ends of labels that are too long, since they differ there', () => {
    const [first, second] = ['5 s', '10 s'].map((end) => wrapped(`${'very '.repeat(40)}long, ${end}`, 100, 2));
    assert.match(first[1], /^….*long, 5 s$/);
    assert.match(second[1], /^….*long, 10 s$/);
  });
});

describe('the PDF of a figure', () => {
  it('is one page of its size with its font embedded and no image, and the same bytes each time', async () => {
    const { drawing } = plotOf(figureOf({ x: { title: 'α ± 5 µs, Ło\u0301dź' } }), 0.085);
    const bytes = await pdfOf(drawing);
    const text = bytes.toString('latin1');
    assert.match(text, /\/MediaBox \[0 0 240\.94 /);
    assert.match(text, /\/Count 1\n/);
    assert.match(text, /\/FontFile2 /);
    assert.doesNotMatch(text, /\/Subtype \/(Image|Type1|Type3)|Helvetica/);
    assert.doesNotMatch(text, new RegExp(`D:${new Date().getUTCFullYear()}`));
    assert.deepEqual(await pdfOf(drawing), bytes);
    // ISO 32000, 9.6.4: different subsets of a font in one file must have different tags.
    const tagsOf = (pdf) => [...new Set(pdf.toString('latin1').match(/[A-Z]{6}(?=\+Liberation)/g))];
    assert.equal(tagsOf(bytes).length, 1);
    assert.notDeepEqual(tagsOf(await pdfOf(plotOf(figureOf({}), 0.085).drawing)), tagsOf(bytes));
    // The map from glyphs back to Unicode, by which the text can be searched.
    const streams = [...text.matchAll(/FlateDecode\n>>\nstream\n(.*?)\nendstream/gs)].map(([, data]) =>
      inflateSync(Buffer.from(data, 'latin1')).toString(),
    );
    const map = streams.find((stream) => stream.includes('begincmap'));
    for (const code of ['03b1', '00b1', '00b5', '0141', '00f3']) assert.ok(map.includes(`<${code}>`), code);
  }).timeout(60_000);
});

describe('the map of a field', function () {
  this.timeout(60_000);
  const fieldOf = (places, shapes = [], names = ['sensors', 'sink']): any => ({
    time: 0,
    dead: [1],
    shapes,
    layout: {
      populations: names.map((name, index) => ({ name, role: index === 0 ? 'sensor' : 'sink' })),
      addresses: places.map((_, index) => index),
      population: places.map((_, index) => (index === 0 ? 1 : 0)),
      x: places.map(([x]) => x),
      y: places.map(([, y]) => y),
    },
  });

  it('gives the place of each mote and line', () => {
    const route = { kind: 'segments', layer: 'Routes', tone: 'plain', points: [30, 40, 0, 0] };
    assert.deepEqual(
      fieldMap(
        fieldOf(
          [
            [0, 0],
            [10, 20],
            [30, 40],
          ],
          [route],
        ),
        0.085,
      ).sheet.rows,
      [
        ['sensors', 'mote', 2, 30, 40, null],
        ['dead', 'mote', 1, 10, 20, null],
        ['sink', 'mote', 0, 0, 0, null],
        ['Routes', 'segment', 1, 30, 40, null],
        ['Routes', 'segment', 1, 0, 0, null],
      ],
    );
  });

  it('marks an advanced mote with a plus, which does not hide whether it is dead', () => {
    const advanced = { kind: 'circles', layer: 'Advanced motes', tone: 'lit', sign: 'plus', points: [10, 20, 2] };
    const places = [0, 1, 2].map((index) => [10 * index, 20 * index]);
    const { marks } = fieldMap(fieldOf(places, [advanced]), 0.085).drawing.marks.find((mark) => 'clip' in mark);
    const { path, fill } = marks.at(-1);
    const [[left, y1, right, y2], [x1, top, x2, bottom]] = path
      .split('M')
      .slice(1)
      .map((line) => line.split(/[ L]/).map(Number));
    assert.deepEqual([fill, y1, x1], [undefined, y2, x2]);
    assert.ok(left < x1 && x1 < right && top < y1 && y1 < bottom);
  });

  it('is legible whatever its shape, its place and its names', () => {
    const place = fc.tuple(fc.nat(100), fc.nat(100));
    const size = fc.constantFrom(0, 0.01, 1, 1000);
    const parts = fc.record({
      places: fc.array(place, { minLength: 2, maxLength: 8 }),
      markers: fc.array(fc.tuple(place, words), { maxLength: 8 }),
      names: fc.tuple(words, words),
      sizes: fc.tuple(size, size),
      offset: fc.constantFrom(0, -50, 5_400_000),
    });
    fc.assert(
      fc.property(parts, width, ({ places, markers, names, sizes, offset }, metres) => {
        const moved = (at) => at.map((value, axis) => offset + value * sizes[axis]);
        const shapes = markers.map(([at, label]) => {
          const [x, y] = moved(at);
          return { kind: 'marker', layer: 'Nodes', tone: 'accent', x, y, label };
        });
        const map = fieldMap(fieldOf(places.map(moved), shapes, names), metres);
        fc.pre(map !== undefined);
        assertLegible(map.drawing);
      }),
      RUNS,
    );
  });
});
