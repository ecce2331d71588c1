import { INK, MARGIN, rectangle, segment, type Box, type Mark, type TextMark } from './marks';
import { labelWidthOf, type AxisRoom, type Scale, type Tick } from './scales';
import { ASCENT, HALF_DIGIT, LINE_HEIGHT, paragraph, SMALLEST_FONT_SIZE, widestOf, wrapped } from './text';

const [TICK, MINOR_TICK, TICK_GAP, TITLE_GAP] = [2.5, 1.4, 2, 3];
const EXPONENT_RISE = 3;
/** For the upper half of the top label, and for a marker on the frame. */
const [ROOM_ABOVE, ROOM_RIGHT] = [7.5, 4];
const MAX_TITLE_LINES = 3;

export interface FrameAxis {
  readonly title: string;
  readonly hasGrid?: boolean;
  scaleFor(room: AxisRoom): Scale;
}

export interface FrameRequest {
  /** Of the whole drawing. */
  readonly width: number;
  /** What lies above this is taken. */
  readonly top: number;
  readonly horizontal: FrameAxis;
  readonly vertical: FrameAxis;
  /** The size of the area within the axes, given the most that it can be across. */
  sizeWithin(width: number): readonly [width: number, height: number];
}

/** Two axes with their labels, around the area in which data is drawn. */
export class Frame {
  readonly area: Box;
  /** Of the whole drawing. */
  readonly height: number;

  private readonly across: Scale;
  private readonly up: Scale;
  private readonly titles: TextMark[];

  constructor(private readonly request: FrameRequest) {
    const { width, top, horizontal, vertical } = request;
    // The room decides the ticks, and their labels the room. Margins only grow, so this comes to rest.
    let [left, right] = [0, ROOM_RIGHT];
    for (;;) {
      const room = width - left - right;
      const [areaWidth, height] = request.sizeWithin(room);
      this.area = { left: left + (room - areaWidth) / 2, top: top + ROOM_ABOVE, width: areaWidth, height };
      this.across = horizontal.scaleFor({ length: areaWidth, isVertical: false });
      this.up = vertical.scaleFor({ length: height, isVertical: true });
      const overhang = (distance: (share: number) => number): number =>
        Math.max(0, ...this.across.ticks.map((tick) => labelWidthOf(tick) / 2 - distance(tick.share) * areaWidth));
      const needsLeft = MARGIN + Math.max(this.widthOfLeftLabels, overhang(Number));
      const needsRight = MARGIN + overhang((share) => 1 - share);
      if (needsLeft <= left && needsRight <= right) break;
      [left, right] = [Math.max(left, Math.ceil(needsLeft)), Math.max(right, Math.ceil(needsRight))];
    }

    const { area } = this;
    const labelsHeight = LINE_HEIGHT * Math.max(1, ...this.across.ticks.map(({ lines }) => lines.length));
    const titleTop = this.labelsTop + labelsHeight + TITLE_GAP / 2;
    const lines = wrapped(horizontal.title, width - 2 * MARGIN, MAX_TITLE_LINES);
    const middle = Math.min(area.left + area.width / 2, width - MARGIN - widestOf(lines) / 2);
    const turned = this.verticalTitle.map((text, index): TextMark => ({
      text,
      at: [area.left - this.widthOfLeftLabels + ASCENT + index * LINE_HEIGHT, area.top + area.height / 2],
      anchor: 'middle',
      isTurned: true,
    }));
    this.titles = [...paragraph(lines, [middle, titleTop], 'middle'), ...turned];
    this.height = titleTop + lines.length * LINE_HEIGHT + MARGIN;
  }

  x(value: number): number {
    return this.xAt(this.across.shareOf(value));
  }

  y(value: number): number {
    return this.yAt(this.up.shareOf(value));
  }

  /** Goes under the data. */
  grid(): Mark {
    const { left, top, width, height } = this.area;
    const ticksOf = (axis: FrameAxis, { ticks }: Scale): readonly Tick[] => (axis.hasGrid ? ticks : []);
    const lines = [
      ...ticksOf(this.request.vertical, this.up).map(({ share }) =>
        segment(left, this.yAt(share), left + width, this.yAt(share)),
      ),
      ...ticksOf(this.request.horizontal, this.across).map(({ share }) =>
        segment(this.xAt(share), top, this.xAt(share), top + height),
      ),
    ];
    return { path: lines.join(''), stroke: '#dddddd', lineWidth: 0.4 };
  }

  axes(isClosed = false): Mark[] {
    const { area, across, up } = this;
    const [left, bottom] = [area.left, area.top + area.height];
    const tickLines = ({ ticks, minorTicks = [] }: Scale, line: (share: number, size: number) => string): string[] => [
      ...ticks.map(({ share }) => line(share, TICK)),
      ...minorTicks.map((share) => line(share, MINOR_TICK)),
    ];
    const path = [
      isClosed ? rectangle(area) : segment(left, area.top, left, bottom) + segment(left, bottom, this.xAt(1), bottom),
      ...tickLines(across, (share, size) => segment(this.xAt(share), bottom, this.xAt(share), bottom + size)),
      ...tickLines(up, (share, size) => segment(left, this.yAt(share), left - size, this.yAt(share))),
    ].join('');
    return [
      { path, stroke: INK, lineWidth: 0.5 },
      ...across.ticks.flatMap((tick) => labelOf(tick, this.xAt(tick.share), this.labelsTop, 'middle')),
      ...up.ticks.flatMap((tick) => {
        const top = this.yAt(tick.share) + HALF_DIGIT - ASCENT - ((tick.lines.length - 1) * LINE_HEIGHT) / 2;
        return labelOf(tick, left - TICK - TICK_GAP, top, 'end');
      }),
      ...this.titles,
    ];
  }

  private get verticalTitle(): string[] {
    return wrapped(this.request.vertical.title, this.area.height + 2 * (ROOM_ABOVE - MARGIN), MAX_TITLE_LINES);
  }

  private get widthOfLeftLabels(): number {
    const labels = Math.max(0, ...this.up.ticks.map(labelWidthOf));
    return this.verticalTitle.length * LINE_HEIGHT + TITLE_GAP + labels + TICK_GAP + TICK;
  }

  private get labelsTop(): number {
    const rise = this.across.ticks.some(({ exponent }) => exponent) ? EXPONENT_RISE : 0;
    return this.area.top + this.area.height + TICK + TICK_GAP + rise;
  }

  private xAt(share: number): number {
    return this.area.left + share * this.area.width;
  }

  private yAt(share: number): number {
    return this.area.top + (1 - share) * this.area.height;
  }
}

function labelOf(tick: Tick, x: number, top: number, anchor: 'middle' | 'end'): TextMark[] {
  const { lines, exponent } = tick;
  if (exponent === undefined) return paragraph(lines, [x, top], anchor);
  const joint = x - labelWidthOf(tick) * (anchor === 'end' ? 1 : 0.5) + widestOf(lines);
  return [
    ...paragraph(lines, [joint, top], 'end'),
    { text: exponent, at: [joint, top + ASCENT - EXPONENT_RISE], anchor: 'start', size: SMALLEST_FONT_SIZE },
  ];
}
