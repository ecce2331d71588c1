import type { Point } from './camera';

/** A press that moves no further than this many pixels is a click. */
const CLICK_SLACK = 4;
const KEY_PAN = 40;
export const ZOOM_STEP = 1.5;

export interface Gestures {
  hover(pixel: Point): void;
  click(pixel: Point): void;
  /** Whether a drag from here carries something rather than pans. */
  grabs(pixel: Point): boolean;
  carry(pixel: Point): void;
  /** Without a pixel if the drag was broken off. */
  release(pixel?: Point): void;
  /** Selects the next mote, or with -1 the one before. */
  turn?(by: 1 | -1): void;
  pan(across: number, down: number): void;
  zoom(factor: number, pixel?: Point): void;
}

const pixelOf = ({ offsetX, offsetY }: MouseEvent): Point => [offsetX, offsetY];

export function listen(surface: HTMLElement, gestures: Gestures): void {
  let press: { last: Point; isDrag: boolean; readonly carries: boolean } | undefined;
  surface.addEventListener('pointerdown', (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    surface.setPointerCapture(event.pointerId);
    press = { last: pixelOf(event), isDrag: false, carries: gestures.grabs(pixelOf(event)) };
  });
  surface.addEventListener('pointermove', (event) => {
    if (!event.isPrimary) return;
    const pixel = pixelOf(event);
    if (!press) return gestures.hover(pixel);
    const [across, down] = [pixel[0] - press.last[0], pixel[1] - press.last[1]];
    press.isDrag ||= Math.hypot(across, down) > CLICK_SLACK;
    if (!press.isDrag) return;
    press.last = pixel;
    if (press.carries) gestures.carry(pixel);
    else gestures.pan(across, down);
  });
  surface.addEventListener('pointerup', (event) => {
    if (press && !press.isDrag) gestures.click(pixelOf(event));
    else if (press?.carries) gestures.release(pixelOf(event));
    press = undefined;
  });
  surface.addEventListener('pointercancel', () => {
    press = undefined;
    gestures.release();
  });
  surface.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      gestures.zoom(Math.exp(-pixels / 400), pixelOf(event));
    },
    { passive: false },
  );
  const keys: Record<string, () => void> = {
    ArrowLeft: () => gestures.pan(KEY_PAN, 0),
    ArrowRight: () => gestures.pan(-KEY_PAN, 0),
    ArrowUp: () => gestures.pan(0, KEY_PAN),
    ArrowDown: () => gestures.pan(0, -KEY_PAN),
    PageDown: () => gestures.turn?.(1),
    PageUp: () => gestures.turn?.(-1),
    '+': () => gestures.zoom(ZOOM_STEP),
    '-': () => gestures.zoom(1 / ZOOM_STEP),
  };
  surface.tabIndex = 0;
  surface.addEventListener('keydown', ({ key }) => keys[key]?.());
}
