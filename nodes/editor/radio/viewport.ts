export const SPAN = { least: 20e-6, first: 2, mostByItself: 600, most: 365 * 86_400 } as const;
/** A frame that is jumped to is at least this many pixels wide. */
const LEAST_FRAME_PIXELS = 6;
/** The first zoom aims at this many pixels for each frame of the busiest row. */
const PIXELS_PER_FRAME = 20;

const ROUND_SECONDS = [10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400];

/** The least round time that is no shorter: 1, 2 or 5 times a power of ten, or what a clock has. */
export function roundTime(seconds: number): number {
  const byClock = seconds > 5 && ROUND_SECONDS.find((round) => round >= seconds);
  if (byClock) return byClock;
  const unit = seconds > 5 ? 86_400 : 1;
  const power = 10 ** Math.floor(Math.log10(seconds / unit));
  return unit * power * [1, 2, 5, 10].find((digit) => digit * power >= seconds / unit)!;
}

/** The stretch of time that is on the screen. It follows the end of the record until the user moves it. */
export class Viewport {
  span: number = SPAN.first;
  width = 1;
  /** The end of the record. */
  latest = 0;
  private fixedEnd: number | undefined;
  private isZoomChosen = false;

  get isFollowing(): boolean {
    return this.fixedEnd === undefined;
  }

  get to(): number {
    return this.fixedEnd ?? Math.max(this.span, this.latest);
  }

  get from(): number {
    return this.to - this.span;
  }

  x(time: number): number {
    return ((time - this.from) / this.span) * this.width;
  }

  timeAt(x: number): number {
    return this.from + (x / this.width) * this.span;
  }

  /** For another simulation. */
  reset(): void {
    this.span = SPAN.first;
    this.isZoomChosen = false;
  }

  follow(): void {
    this.fixedEnd = undefined;
  }

  hold(): void {
    this.show(this.from, this.span);
  }

  show(from: number, span: number): void {
    this.setSpan(span);
    this.fixedEnd = Math.max(this.span, Math.min(from + this.span, this.latest + this.span / 2));
  }

  pan(pixels: number): void {
    this.show(this.timeAt(-pixels), this.span);
  }

  /** Keeps one time in its place. Without one that is the middle, or the end while it follows. */
  zoom(factor: number, time?: number): void {
    if (time === undefined && this.isFollowing) return this.setSpan(this.span / factor);
    const anchor = time ?? this.from + this.span / 2;
    const share = (anchor - this.from) / this.span;
    this.setSpan(this.span / factor);
    this.show(anchor - share * this.span, this.span);
  }

  /** Puts this stretch in the middle, with as much time on each side as `margin` times its length. */
  centreOn(start: number, end: number, margin: number): void {
    this.setSpan((end - start) * (1 + 2 * margin));
    this.show((start + end - this.span) / 2, this.span);
  }

  /** Moves and zooms no more than it takes to see a frame. */
  reveal(start: number, end: number): void {
    const { from, to, span, width } = this;
    const airtime = end - start;
    if (airtime > span) this.centreOn(start, end, 1);
    else if ((airtime / span) * width < LEAST_FRAME_PIXELS) this.centreOn(start, end, 4);
    else if (start < from || end > to) this.show((start + end - span) / 2, span);
    else this.hold();
  }

  /** Until the user zooms, it looks for a span that suits the traffic. `frames` are those on view in the busiest row. */
  suit(frames: number, recordedSeconds: number): void {
    if (this.isZoomChosen) return;
    const { span } = this;
    const wanted = this.width / PIXELS_PER_FRAME;
    const longer = Math.min(SPAN.mostByItself, roundTime(Math.min(4 * span, Math.max(span, recordedSeconds))));
    if (frames > 3 * wanted) this.setSpan(roundTime((Math.min(span, recordedSeconds || span) * wanted) / frames));
    else if (frames < wanted / 4) this.span = longer;
  }

  private setSpan(span: number): void {
    this.span = Math.min(SPAN.most, Math.max(SPAN.least, span));
    this.isZoomChosen = true;
  }
}
