import { breathe } from '../../kernel/breathe';
import { InputError } from '../../kernel/errors';
import { Tally } from '../../observe/statistics';
import { Trace } from '../../observe/trace';
import type { ElementContext } from '../../scenario/element';
import type { Simulation } from '../../scenario/simulation';
import type { Camera } from './camera';
import { cameraNetworkParams, type CameraConfig } from './camera-params';
import { partWithin, visiblePart } from './clipping';
import { CoverageGrid } from './coverage-grid';
import { fieldOf } from './field';
import { resized, type Box, type Polygon } from '../world/obstacles/geometry';
import type { Intruder } from './intruder';
import { Obstacles } from '../world/obstacles/obstacles';
import type { FieldOfView } from './field-of-view';

/** The time series for the charts and the result files. */
export const SERIES = {
  coverage: { id: 'video.coverage', name: 'Coverage', unit: '%' },
  activeNodes: { id: 'video.activeNodes', name: 'Active nodes', unit: '%' },
  stealthTime: { id: 'video.stealthTime', name: 'Stealth time', unit: 's' },
  meanStealthTime: { id: 'video.meanStealthTime', name: 'Mean stealth time', unit: 's' },
} as const;

const LIFETIME_COVERAGE = 50;

interface VisibleArea {
  readonly view: FieldOfView;
  readonly area: readonly Polygon[];
  isCounted: boolean;
}

/**
 * Global knowledge of all cameras and intruders, for statistics alone. Reach it by `simulation.shared(CameraNetwork)`.
 */
export class CameraNetwork {
  readonly cameras: Camera[] = [];
  readonly intruders: Intruder[] = [];
  readonly obstacles: Obstacles;
  readonly stealth = new Tally();
  /** How many of an intruder's points each frame with one in it shows. */
  readonly pointsSeen = new Tally();
  /** Percent of the field that is seen with every camera active. */
  initialCoverage: number | null = null;
  /** When deaths first left less than half of that. */
  lifetime: number | null = null;

  private readonly visibleAreas = new Map<Camera, VisibleArea>();
  private leader: { readonly config: CameraConfig; readonly context: ElementContext } | undefined;
  private box: Box | undefined;
  private grid: CoverageGrid | undefined;

  constructor(private readonly simulation: Simulation) {
    this.obstacles = simulation.shared(Obstacles);
  }

  /** The area to be watched. Read it only from `start` on. */
  get field(): Box {
    const { fieldWidth, fieldHeight } = this.leader?.config ?? {};
    return (this.box ??= resized(fieldOf(this.cameras, this.simulation), fieldWidth, fieldHeight));
  }

  /** What the active cameras cover, in percent of the initial coverage. */
  get coverage(): number | null {
    return this.grid && this.initialCoverage ? (100 * this.grid.percent) / this.initialCoverage : null;
  }

  get activeNodes(): number | null {
    return this.percentOf(({ state }) => state === 'active');
  }

  percentOf(holds: (camera: Camera) => boolean): number | null {
    return this.cameras.length > 0 ? (100 * this.cameras.filter(holds).length) / this.cameras.length : null;
  }

  /** Registers a `wsn-camera` that has motes. Returns true for the first, which then calls `start`. */
  join(config: CameraConfig, context: ElementContext): boolean {
    const leader = (this.leader ??= { config, context });
    const settings = new Map(Object.entries(leader.config));
    const [name] =
      Object.entries(config).find(([key, value]) => key in cameraNetworkParams && settings.get(key) !== value) ?? [];
    if (name) throw new InputError(`${name}: it holds for all cameras, so set it as on ${leader.context.owner.label}`);
    return leader.context === context;
  }

  async start(): Promise<void> {
    const { config, context } = this.leader!;
    const grid = new CoverageGrid(this.field, config.samplePoints);
    for (const camera of this.cameras) {
      const visible = this.visibleAreaOf(camera);
      grid.count(visible.area, 1);
      this.visibleAreas.set(camera, { ...visible, isCounted: true });
      await breathe();
    }
    this.initialCoverage = grid.percent;
    this.grid = grid;
    const timer = context.timer(() => {
      this.takeStatistics();
      if (context.kernel.now > 0 && this.isOver()) context.run.stop();
      else timer.start(config.statisticsInterval);
    });
    timer.start(0);
    for (const camera of this.cameras) {
      // The others may start in a moment, with their node.
      if (camera.mote.kind.startDelay + camera.mote.kind.startSpread > 0) this.update(camera);
      await breathe();
    }
  }

  /** What a camera sees of the field, past the obstacles. */
  areaOf(camera: Camera): readonly Polygon[] {
    return this.visibleAreas.get(camera)?.area ?? [];
  }

  /** Call it after a camera has moved or changed its state. */
  update(camera: Camera): void {
    const { grid } = this;
    if (!grid) return;
    const before = this.visibleAreas.get(camera)!;
    const isActive = camera.state === 'active';
    if (before.view === camera.view && before.isCounted === isActive) return;
    if (before.isCounted) grid.count(before.area, -1);
    const visible = before.view === camera.view ? before : this.visibleAreaOf(camera);
    if (isActive) grid.count(visible.area, 1);
    visible.isCounted = isActive;
    this.visibleAreas.set(camera, visible);
    if (camera.state === 'dead' && (this.coverage ?? 100) < LIFETIME_COVERAGE)
      this.lifetime ??= this.simulation.kernel.now;
  }

  noteStealth(seconds: number): void {
    this.stealth.add(seconds);
    this.chart('stealthTime', seconds);
    this.chart('meanStealthTime', this.stealth.mean);
  }

  private visibleAreaOf({ view }: Camera): VisibleArea {
    const visible = visiblePart(view, this.obstacles.near(view.triangle));
    return { view, area: partWithin(view, visible, this.field), isCounted: false };
  }

  private takeStatistics(): void {
    if (!this.simulation.shared(Trace).samples.observed) return;
    this.chart('coverage', this.coverage ?? 0);
    this.chart('activeNodes', this.activeNodes);
  }

  private isOver(): boolean {
    const { stopWhen, stopBelow } = this.leader!.config;
    const { cameras } = this;
    if (stopWhen === 'built') return cameras.every(({ hasBuiltSets, state }) => hasBuiltSets || state === 'dead');
    if (stopWhen === 'never' || !cameras.some(({ state }) => state === 'dead')) return false;
    // One whose mote sleeps will be back, and one whose mote outlives it has yet to wake those who rely on it.
    return this.percentOf(({ state, mote }) => state !== 'inactive' && mote.state !== 'dead')! <= 100 * stopBelow;
  }

  private chart(series: keyof typeof SERIES, value: number | null): void {
    const { samples } = this.simulation.shared(Trace);
    if (samples.observed && value !== null)
      samples.next({ ...SERIES[series], time: this.simulation.kernel.now, value });
  }
}
