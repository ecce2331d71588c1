import { counted } from '../../../lib/observe/counted';
import type { RadioPart, RadioRow } from '../../../lib/view/radio/protocol';
import { button, h, iconButton, render } from '../ui/dom';
import type { Theme } from '../ui/theme';
import type { Point } from '../view/map/camera';
import { listen } from '../view/map/gestures';
import { nameAt } from '../ui/mentions';
import { clockText } from '../ui/text';
import { boxAt, boxesOf, type Box } from './boxes';
import { brushFor, drawAxis, drawRow, ticksOf } from './draw';
import type { Viewport } from './viewport';
import { airtimeText, MARK_WORDS, routeText, STATE_WORDS, typeText } from './words';

const ROW_HEIGHT = { least: 36, most: 64 } as const;
const AXIS_HEIGHT = 20;

export interface RowActions {
  /** The user has moved the viewport, or its width has changed. */
  moved(): void;
  pick(frame: number | undefined): void;
  showMote(address: number): void;
  addNeighbours(address: number): void;
  remove(address: number): void;
}

/** The time axis and a row for each radio, with the motes' names beside them. */
export class Rows {
  readonly canvas = h('canvas', 'wsn-radio-canvas');
  readonly element: HTMLElement;

  private readonly axis = h('canvas', 'wsn-radio-axis');
  private readonly labels = h('div', 'wsn-radio-names');
  private readonly tip = h('div', 'wsn-radio-tip');
  private readonly scroller = h('div', 'wsn-radio-rows', this.labels, this.canvas);
  private part: RadioPart | undefined;
  private until = 0;
  private picked: number | undefined;
  private boxes: (readonly Box[])[] = [];
  private rowHeight: number = ROW_HEIGHT.least;
  private pointer: Point | undefined;
  private isDrawDue = false;
  /** The picked frame has not been scrolled into view yet. */
  private seeksPicked = false;

  constructor(
    private readonly theme: Theme,
    private readonly viewport: Viewport,
    private readonly actions: RowActions,
  ) {
    const { canvas, scroller } = this;
    this.element = h('div', 'wsn-radio-plot', this.axis, scroller, this.tip);
    this.tip.hidden = true;
    Object.assign(canvas, { role: 'application', ariaLabel: 'Radio timeline' });
    listen(canvas, {
      hover: (pixel) => this.point(pixel),
      click: (pixel) => this.click(pixel),
      grabs: () => false,
      carry() {},
      release() {},
      pan: (across, down) => {
        scroller.scrollTop -= down;
        if (across !== 0) this.move(() => viewport.pan(across));
      },
      zoom: (factor, pixel) =>
        factor !== 1 && this.move(() => viewport.zoom(factor, pixel && viewport.timeAt(pixel[0]))),
    });
    canvas.addEventListener('wheel', ({ deltaX }) => deltaX !== 0 && this.move(() => viewport.pan(-deltaX)), {
      passive: true,
    });
    canvas.addEventListener('pointerleave', () => this.point(undefined));
    new ResizeObserver(() => {
      if (canvas.clientWidth === 0) return;
      viewport.width = canvas.clientWidth;
      actions.moved();
    }).observe(scroller);
  }

  /** `now` is the simulation's clock. */
  show(part: RadioPart | undefined, now: number, picked: number | undefined): void {
    this.part = part;
    this.until = Math.min(now, part?.to ?? 0);
    this.seeksPicked ||= picked !== this.picked;
    this.picked = picked;
    const labels = (part?.rows ?? []).map(({ address, population, mac }) => {
      const name = nameAt(address, part!.names);
      return { address, name, note: mac ?? (name === `mote ${address}` ? population : `mote ${address}`) };
    });
    render(this.labels, labels, () => labels.map(({ address, name, note }) => this.labelOf(address, name, note)));
    this.redraw();
  }

  redraw(): void {
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    requestAnimationFrame(() => {
      this.isDrawDue = false;
      if (this.canvas.clientWidth > 0) this.draw();
    });
  }

  private labelOf(address: number, name: string, note: string): HTMLElement {
    const { actions } = this;
    const link = button(name, () => actions.showMote(address), 'wsn-radio-name');
    link.title = `Show ${name} on the map`;
    return h(
      'div',
      '',
      link,
      Object.assign(h('small', '', note), { title: note }),
      iconButton('share-alt', `Add the neighbours of ${name}`, () => actions.addNeighbours(address)),
      iconButton('times', `Remove ${name}`, () => actions.remove(address)),
    );
  }

  private move(change: () => void): void {
    change();
    this.point(undefined);
    this.actions.moved();
  }

  private draw(): void {
    const { theme, viewport, scroller, until, picked } = this;
    const { rows = [], names = {} } = this.part ?? {};
    const fitting = Math.floor(scroller.clientHeight / Math.max(1, rows.length));
    const rowHeight = (this.rowHeight = Math.min(ROW_HEIGHT.most, Math.max(ROW_HEIGHT.least, fitting)));
    scroller.style.setProperty('--wsn-row-height', `${rowHeight}px`);
    const width = (viewport.width = this.canvas.clientWidth);
    const height = Math.max(1, rows.length * rowHeight);
    const ticks = ticksOf(viewport);
    this.axis.style.width = `${width}px`;
    drawAxis(brushFor(this.axis, theme, width, AXIS_HEIGHT), ticks, width, AXIS_HEIGHT);
    const brush = brushFor(this.canvas, theme, width, height);
    const { context } = brush;
    context.fillStyle = theme.colour('grid');
    for (const { x } of ticks) context.fillRect(x, 0, 1, height);
    this.boxes = rows.map((row) => boxesOf(row, viewport, rowHeight));
    for (const [index, row] of rows.entries()) {
      drawRow(brush, row, this.boxes[index]!, { viewport, rowHeight, until, names, picked });
      context.translate(0, rowHeight);
    }
    if (this.seeksPicked) this.scrollToPicked();
    this.point(this.pointer);
  }

  private scrollToPicked(): void {
    const { scroller, rowHeight, picked } = this;
    const tops = this.boxes.flatMap((boxes, index) =>
      boxes.some(({ mark }) => picked !== undefined && mark[4]?.id === picked) ? [index * rowHeight] : [],
    );
    if (tops.length === 0) return;
    this.seeksPicked = false;
    const { scrollTop, clientHeight } = scroller;
    if (!tops.some((top) => top >= scrollTop && top + rowHeight <= scrollTop + clientHeight))
      scroller.scrollTop = tops[0]!;
  }

  private at([x, y]: Point): { row: RadioRow | undefined; box: Box | undefined } {
    const index = Math.floor(y / this.rowHeight);
    return { row: this.part?.rows[index], box: boxAt(this.boxes[index] ?? [], x, y % this.rowHeight) };
  }

  private click(pixel: Point): void {
    const { viewport } = this;
    const mark = this.at(pixel).box?.mark;
    if (mark && !mark[4]) return this.move(() => viewport.zoom(8, viewport.timeAt(pixel[0])));
    this.actions.pick(mark?.[4]?.id);
  }

  private linesAt(pixel: Point): string[] {
    const { row, box } = this.at(pixel);
    if (box) {
      const [start, end, kind, count, frame] = box.mark;
      if (!frame) return [`${MARK_WORDS[kind]}: ${counted(count, 'frame')}`, 'Click to zoom in'];
      const route = `${typeText(frame.type)}, ${routeText(frame, this.part!.names)}`;
      return [route, `${MARK_WORDS[kind]}, ${frame.bytes} B, ${airtimeText(end - start)}`];
    }
    const time = this.viewport.timeAt(pixel[0]);
    const span = time <= this.until ? row?.states.findLast(([start]) => start <= time) : undefined;
    if (!span) return [];
    const [, state, share] = span;
    const text =
      share === undefined ? STATE_WORDS[state] : `On for ${Number((100 * share).toPrecision(2))} % of the time`;
    return [text, clockText(time, this.viewport.span < 1 ? 6 : 3)];
  }

  private point(pixel: Point | undefined): void {
    const { tip, canvas, element, scroller } = this;
    this.pointer = pixel;
    const [title, ...rest] = pixel ? this.linesAt(pixel) : [];
    tip.hidden = title === undefined;
    if (!pixel || title === undefined) return;
    canvas.style.cursor = this.at(pixel).box ? 'pointer' : '';
    render(tip, [title, rest], () => [h('b', '', title), ...rest]);
    const left = Math.min(this.labels.offsetWidth + pixel[0] + 12, element.clientWidth - tip.offsetWidth - 4);
    const y = AXIS_HEIGHT + pixel[1] - scroller.scrollTop;
    const top = y + 18 + tip.offsetHeight > element.clientHeight ? y - 10 - tip.offsetHeight : y + 18;
    tip.style.translate = `${Math.max(0, left)}px ${top}px`;
  }
}
