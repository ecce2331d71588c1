import type { Timer } from '../../kernel/kernel';
import type { ElementContext } from '../../scenario/element';
import type { CameraConfig } from './camera-params';
import { coveredShare } from './clipping';
import { groupsCovered, minimalSets, pointGroups } from './cover-sets';
import { separation, type Point } from '../world/obstacles/geometry';
import type { CameraPayload } from './messages';
import { Obstacles } from '../world/obstacles/obstacles';
import type { FieldOfView } from './field-of-view';

/** A neighbour that serves at least one group of points, as its packets describe it. */
export interface CoveringNeighbour {
  readonly address: number;
  view: FieldOfView;
  coveredGroups: number;
  state: 'active' | 'inactive' | 'dead';
  heardAt: number;
}

export interface CoverSet {
  readonly members: readonly CoveringNeighbour[];
  /** Percent of the view, once measured. */
  coverage?: number;
}

/** What one camera has heard of the others, and the cover sets that follow. It knows nothing that no packet told it. */
export class CameraNeighbours {
  sets: CoverSet[] = [];
  /** There were more sets than it may keep. */
  isCapped = false;
  /** The sets do not yet follow from all that was heard. */
  isStale = true;

  private readonly views = new Map<number, FieldOfView>();
  private readonly covering = new Map<number, CoveringNeighbour>();
  /** The neighbours that sleep because this camera watches, and when each last said so. */
  private readonly dependants = new Map<number, number>();
  private readonly obstacles: Obstacles | undefined;
  private readonly measuring: Timer;
  private groups: Point[][];
  private measured = 0;

  constructor(
    private readonly address: number,
    private view: FieldOfView,
    private readonly config: CameraConfig,
    private readonly context: ElementContext,
  ) {
    this.groups = pointGroups(view, config.strategy, config.withoutApex);
    this.obstacles = config.setsMindObstacles ? context.simulation.shared(Obstacles) : undefined;
    this.measuring = context.timer(() => this.measureNext());
  }

  get count(): number {
    return this.views.size;
  }

  get isReliedOn(): boolean {
    return this.dependants.size > 0;
  }

  get livingSets(): number {
    return this.sets.filter(({ members }) => members.every(({ state }) => state !== 'dead')).length;
  }

  /** The smallest set whose members are all active. */
  get activeSet(): CoverSet | undefined {
    return this.sets.find(({ members }) => members.every(({ state }) => state === 'active'));
  }

  /** The mean coverage of the sets measured so far, in percent. */
  get meanCoverage(): number | undefined {
    const shares = this.sets.flatMap(({ coverage }) => coverage ?? []);
    return shares.length > 0 ? shares.reduce((sum, share) => sum + share) / shares.length : undefined;
  }

  /** Returns whether the sender is a new neighbour. */
  notePosition(address: number, view: FieldOfView): boolean {
    const known = this.views.get(address);
    if (known === view) return false;
    const isNear = separation(view.p, this.view.p) <= (this.config.neighbourRadius ?? Infinity);
    if (isNear) this.views.set(address, view);
    else this.views.delete(address);
    const coveredGroups = isNear ? groupsCovered(this.groups, (point) => this.isSeen(point, view)) : 0;
    const neighbour = this.covering.get(address);
    if (neighbour) Object.assign(neighbour, { view, coveredGroups });
    else if (coveredGroups > 0)
      this.covering.set(address, { address, view, coveredGroups, state: 'active', heardAt: this.context.kernel.now });
    this.isStale ||= coveredGroups > 0 || neighbour !== undefined;
    return isNear && !known;
  }

  /** Returns whether the state of a covering neighbour has changed. */
  noteState(address: number, payload: CameraPayload): boolean {
    const { now } = this.context.kernel;
    if (payload.kind === 'activity' && payload.reliesOn.includes(this.address)) this.dependants.set(address, now);
    else if (payload.kind === 'activity' || payload.kind === 'dead') this.dependants.delete(address);
    const neighbour = this.covering.get(address);
    if (!neighbour || payload.kind === 'alert') return false;
    const before = neighbour.state;
    neighbour.heardAt = now;
    neighbour.state = 'isActive' in payload ? (payload.isActive ? 'active' : 'inactive') : 'dead';
    return neighbour.state !== before;
  }

  expireSilent(since: number): void {
    for (const neighbour of this.covering.values()) if (neighbour.heardAt < since) neighbour.state = 'dead';
    for (const [address, heardAt] of this.dependants) if (heardAt < since) this.dependants.delete(address);
  }

  /** Call it after the camera itself has moved. */
  setView(view: FieldOfView): void {
    const heard = [...this.views];
    this.view = view;
    this.groups = pointGroups(view, this.config.strategy, this.config.withoutApex);
    this.views.clear();
    for (const [address, other] of heard) this.notePosition(address, other);
    this.isStale = true;
  }

  buildSets(): void {
    const covering = [...this.covering.values()].filter(({ coveredGroups }) => coveredGroups > 0);
    [this.sets, this.measured, this.isStale, this.isCapped] = [[], 0, false, false];
    for (const members of minimalSets(covering.toSorted((a, b) => a.address - b.address))) {
      this.isCapped = this.sets.length === this.config.setLimit;
      if (this.isCapped) break;
      this.sets.push({ members });
    }
    if (this.config.measureSets && this.sets.length > 0) this.measuring.start(0);
  }

  private isSeen(point: Point, from: FieldOfView): boolean {
    return from.contains(point) && !this.obstacles?.blockLineOfSight(from.p, point);
  }

  /** Measures one set in each event, so that a dense field never holds the event loop. */
  private measureNext(): void {
    const set = this.sets[this.measured++];
    if (!set) return;
    const views = set.members.map(({ view }) => view);
    set.coverage = coveredShare(this.view, views);
    this.measuring.start(0);
  }
}
