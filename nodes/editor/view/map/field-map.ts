import type { JourneyAccount, MapPart, MoteDetail } from '../../../../lib/view/protocol';
import { formatValue } from '../../../../lib/scenario/units';
import { h, iconButton, named, setText } from '../../ui/dom';
import type { Theme } from '../../ui/theme';
import { Camera, type Bounds, type Point } from './camera';
import { drawJourney, drawSelection } from './draw-focus';
import { drawLabels } from './draw-labels';
import { drawMotes } from './draw-motes';
import { drawGrid, drawShapes, drawSigns } from './draw-shapes';
import { Field } from './field';
import { listen, ZOOM_STEP } from './gestures';
import { LayoutBar } from './layout-bar';
import { Legend } from './legend';
import type { Pen } from './pen';
import { Traffic } from './traffic';

/** Layers that the view draws without being told of them. */
const OWN_LAYERS = { Names: true, Addresses: true, Queues: true, Packets: true, 'Protocol packets': true, Drops: true };

/** A run at full speed may share its processor with the browser, and its packets are a blur anyway. */
const RACING = { crossings: 40, frameMs: 70, coresToAnimate: 4 } as const;
const hasCoresToSpare = (): boolean => navigator.hardwareConcurrency >= RACING.coresToAnimate;

/** Pixels from the right edge of the wide map that the mote's panel covers. */
const PANEL_REACH = 310;
const MAX_NAMED = 8;

export interface MapActions {
  /** The selection or the layers have changed. */
  changed(): void;
  mayMove(): boolean;
  move(mote: MoteDetail, to: Point): void;
}

/** Two canvases: the field is drawn when it changes, and what moves is drawn above it for each frame. */
export class FieldMap {
  readonly element: HTMLElement;
  /** Those that the user has switched. */
  readonly layers: Record<string, boolean> = {};
  selected: number | undefined;

  private readonly still = h('canvas', 'wsn-still');
  private readonly moving = named('Field map', h('canvas', 'wsn-moving'));
  private readonly scaleBar = h('div', 'wsn-scale');
  private readonly camera = new Camera();
  private readonly legend: Legend;
  private readonly layoutBar = new LayoutBar();
  private field = new Field();
  private traffic = new Traffic();
  private offered: Readonly<Record<string, boolean>> = {};
  private detail: MoteDetail | undefined;
  private journey: JourneyAccount | undefined;
  private carried: Point | undefined;
  private isRacing = false;
  /** Until the user pans or zooms. */
  private keepsFitted = true;
  /** What is fitted only grows, so that the picture holds still while shapes come and go. */
  private fitted: Bounds | undefined;
  /** The user has dragged a mote, which must stay under the pointer even outside what is fitted. */
  private isHeld = false;
  private isStale = true;
  private nextFrame: number | undefined;
  private awaitsFrame = false;

  constructor(
    private readonly theme: Theme,
    private readonly actions: MapActions,
  ) {
    this.legend = new Legend(theme, (layer, isOn) => {
      this.layers[layer] = isOn;
      this.redraw();
      actions.changed();
    });
    const tools = h(
      'div',
      'wsn-map-tools',
      iconButton('plus', 'Zoom in', () => this.steer(() => this.camera.zoom(ZOOM_STEP))),
      iconButton('minus', 'Zoom out', () => this.steer(() => this.camera.zoom(1 / ZOOM_STEP))),
      iconButton('crosshairs', 'Fit', () => this.fit()),
      iconButton('list-ul', 'Legend and layers', () => this.element.classList.toggle('wsn-legend-switched')),
    );
    const surface = h('div', 'wsn-surface', this.still, this.moving, this.scaleBar, tools, this.layoutBar.element);
    this.element = h('div', 'wsn-map', this.legend.element, surface);
    new ResizeObserver(() => {
      Object.assign(this.camera, { width: surface.clientWidth, height: surface.clientHeight });
      this.redraw();
    }).observe(surface);
    this.listen();
  }

  /** For a run that starts anew. The camera stays, so that the same spot can be watched again. */
  clear(): void {
    this.field = new Field();
    this.traffic = new Traffic();
    this.detail = undefined;
    this.offered = {};
    this.fitted = undefined;
    this.isHeld = false;
    this.legend.clear();
    this.layoutBar.show(this.field.layout);
    this.redraw();
  }

  fit(): void {
    this.keepsFitted = true;
    this.fitted = undefined;
    this.isHeld = false;
    this.redraw();
  }

  select(address: number | undefined): void {
    const place = address === undefined ? undefined : this.field.placeOf(address);
    if (place) {
      // The mote's panel lies over the map, on the side where the mote is not.
      const [x, y] = this.camera.toPixels(place);
      this.element.classList.toggle('wsn-mote-right', x > this.camera.width - PANEL_REACH);
      this.element.classList.toggle('wsn-mote-low', y > this.camera.height * 0.56);
    }
    this.selected = address;
    this.detail = undefined;
    this.animate();
    this.actions.changed();
  }

  show(map: MapPart, detail: MoteDetail | undefined, spanMs: number, isRacing: boolean): void {
    this.isRacing = isRacing;
    if (this.field.update(map)) this.isStale = true;
    if (map.layout) this.layoutBar.show(map.layout);
    this.detail = detail;
    this.offered = map.layers ?? this.offered;
    // The shapes come seldom at full speed, and a run that has to share the processor gets a picture only with them.
    const isSpared = isRacing && !hasCoresToSpare() && !map.shapes && !map.layout;
    const crossings = map.crossings.filter(({ packet }) =>
      this.shows(packet === null ? 'Protocol packets' : 'Packets'),
    );
    this.traffic.add(
      isRacing ? crossings.slice(-RACING.crossings) : crossings,
      this.shows('Drops') ? map.drops : [],
      performance.now(),
      spanMs,
    );
    const { populations } = this.field.layout;
    const layers = Object.entries({ ...this.offered, ...(populations.length > 0 ? OWN_LAYERS : {}) });
    this.legend.show(this.field, Object.fromEntries(layers.map(([name, isOn]) => [name, this.layers[name] ?? isOn])));
    if (!isSpared) this.animate();
  }

  showJourney(journey: JourneyAccount | undefined): void {
    this.journey = journey;
    this.animate();
  }

  redraw(): void {
    this.isStale = true;
    this.animate();
  }

  private shows(layer: keyof typeof OWN_LAYERS): boolean {
    return this.layers[layer] ?? OWN_LAYERS[layer];
  }

  private steer(change: () => void): void {
    this.keepsFitted = false;
    change();
    this.redraw();
  }

  private selectAmong(addresses: readonly number[], by: 1 | -1): void {
    const present = addresses.indexOf(this.selected ?? -1);
    this.select(addresses.at(present < 0 ? Math.min(by, 0) : (present + by) % addresses.length));
  }

  private listen(): void {
    const { camera, actions } = this;
    // Only the selected mote can be dragged, so that panning over a crowd never changes the run.
    const grabs = (pixel: Point): boolean =>
      this.detail !== undefined && actions.mayMove() && this.field.motesAt(pixel, camera).includes(this.detail.address);
    listen(this.moving, {
      grabs,
      hover: (pixel) => {
        const under = this.field.motesAt(pixel, camera).slice(0, MAX_NAMED);
        this.moving.style.cursor = under.length === 0 ? '' : grabs(pixel) ? 'move' : 'pointer';
        const names = under.map((address) => `Mote ${address} · ${this.field.nameOf(address)}`);
        const needsHint = under.length > 0 && actions.mayMove() && !grabs(pixel);
        this.moving.title = [...names, ...(needsHint ? ['To move it, click it and then drag it.'] : [])].join('\n');
      },
      // Motes that lie on top of each other take turns.
      click: (pixel) => this.selectAmong(this.field.motesAt(pixel, camera), 1),
      turn: (by) => this.selectAmong(this.field.layout.addresses, by),
      carry: (pixel) => {
        this.isHeld = true;
        this.carried = camera.toMetres(pixel);
        this.animate();
      },
      release: (pixel) => {
        if (pixel && this.detail) actions.move(this.detail, camera.toMetres(pixel));
        this.carried = undefined;
        this.animate();
      },
      pan: (across, down) => this.steer(() => camera.pan(across, down)),
      zoom: (factor, pixel) => this.steer(() => camera.zoom(factor, pixel)),
    });
  }

  private animate(): void {
    if (this.awaitsFrame) return;
    this.awaitsFrame = true;
    requestAnimationFrame(() => {
      this.awaitsFrame = false;
      if (this.camera.width === 0 || this.camera.height === 0) return;
      if (this.isStale) this.drawStill();
      this.drawMoving();
      if (!this.traffic.isMoving) return;
      clearTimeout(this.nextFrame);
      if (!this.isRacing) this.animate();
      else if (hasCoresToSpare()) this.nextFrame = window.setTimeout(() => this.animate(), RACING.frameMs);
    });
  }

  private drawStill(): void {
    const { camera, field, scaleBar } = this;
    this.isStale = false;
    if (!this.isHeld || !this.fitted) this.fitted = field.bounds(field.shapes, this.fitted);
    if (this.keepsFitted) camera.fit(this.fitted);
    const pen = this.cleanPen(this.still);
    const metres = camera.roundLength(Math.min(120, camera.width / 4));
    drawGrid(pen, metres);
    drawShapes(pen, field.shapes);
    drawMotes(pen, field, this.shows('Queues'));
    drawSigns(pen, field.shapes);
    drawLabels(pen, field, {
      names: this.shows('Names'),
      addresses: this.shows('Addresses'),
      queues: this.shows('Queues'),
    });
    scaleBar.style.width = `${metres * camera.scale}px`;
    setText(scaleBar, formatValue(metres, 'm'));
    // Elements with no place of their own are laid out as on the canvas, where a length means nothing.
    scaleBar.hidden = field.layout.addresses.length === 0;
  }

  private drawMoving(): void {
    const { field, selected, journey } = this;
    const pen = this.cleanPen(this.moving);
    const place = selected === undefined ? undefined : (this.carried ?? field.placeOf(selected));
    if (place) drawSelection(pen, field, place, this.detail);
    if (journey) drawJourney(pen, field, journey);
    this.traffic.draw(pen, field, performance.now());
  }

  private cleanPen(canvas: HTMLCanvasElement): Pen {
    const { camera, theme } = this;
    const [width, height] = [Math.round(camera.width * devicePixelRatio), Math.round(camera.height * devicePixelRatio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext('2d')!;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, camera.width + 1, camera.height + 1);
    Object.assign(context, { lineCap: 'round', lineJoin: 'round' });
    return { context, camera, theme, radius: this.field.moteRadius(camera) };
  }
}
