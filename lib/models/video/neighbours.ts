import type { Timer } from '../../kernel/kernel';
import type { ElementContext } from '../../scenario/element';
import type { CameraConfig } from './camera-params';
import { coveredShare } from './clipping';
import { groupsServed, minimalSets, pointGroups } from './cover-sets';
import { separation, type Point } from '../world/obstacles/geometry';
import type { CameraNews } from './messages';
import { Obstacles } from '../world/obstacles/obstacles';
import type { View } from './view';

/** A neighbour that serves at least one group of points, as its packets describe it. */
export interface Server {
  readonly address: number;
  view: View;
  serves: number;
  state: 'active' | 'inactive' | 'dead';
  heardAt: number;
}

export interface CoverSet {
  readonly members: readonly Server[];
  /** Percent of the view, once measured. */
  coverage?: number;
}

/** What one camera has heard of the others, and the cover sets that follow. It knows nothing that no packet told it. */
export class Neighbours {
  sets: CoverSet[] = [];
  /** There were more sets than it may keep. */
  isCapped = false;
  /** The sets do not yet follow from all that was heard. */
  isStale = true;

  private readonly views = new Map<number, View>();
  private readonly servers = new Map<number, Server>();
  /** Those who sleep because this camera watches, and when each last said so. */
  private readonly dependants = new Map<number, number>();
  private readonly obstacles: Obstacles | undefined;
  private readonly measuring: Timer;
  private groups: Point[][];
  private measured = 0;

  constructor(
    private readonly address: number,
    private view: View,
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

  /** In percent, over the sets measured. */
  get meanCoverage(): number | undefined {
    const shares = this.sets.flatMap(({ coverage }) => coverage ?? []);
    return shares.length > 0 ? shares.reduce((sum, share) => sum + share) / shares.length : undefined;
  }

  /** Returns whether the sender is a new neighbour. */
  place(address: number, view: View): boolean {
    const known = this.views.get(address);
    if (known === view) return false;
    const isNear = separation(view.p, this.view.p) <= (this.config.neighbourRadius ?? Infinity);
    if (isNear) this.views.set(address, view);
    else this.views.delete(address);
    const serves = isNear ? groupsServed(this.groups, (point) => this.isSeen(point, view)) : 0;
    const server = this.servers.get(address);
    if (server) Object.assign(server, { view, serves });
    else if (serves > 0)
      this.servers.set(address, { address, view, serves, state: 'active', heardAt: this.context.kernel.now });
    this.isStale ||= serves > 0 || server !== undefined;
    return isNear && !known;
  }

  /** Returns whether the state of a server has changed. */
  note(address: number, news: CameraNews): boolean {
    const { now } = this.context.kernel;
    if (news.kind === 'activity' && news.reliesOn.includes(this.address)) this.dependants.set(address, now);
    else if (news.kind === 'activity' || news.kind === 'dead') this.dependants.delete(address);
    const server = this.servers.get(address);
    if (!server || news.kind === 'alert') return false;
    const before = server.state;
    server.heardAt = now;
    server.state = 'isActive' in news ? (news.isActive ? 'active' : 'inactive') : 'dead';
    return server.state !== before;
  }

  giveUpOnSilent(since: number): void {
    for (const server of this.servers.values()) if (server.heardAt < since) server.state = 'dead';
    for (const [address, heardAt] of this.dependants) if (heardAt < since) this.dependants.delete(address);
  }

  /** After the camera itself has moved. */
  lookFrom(view: View): void {
    const heard = [...this.views];
    this.view = view;
    this.groups = pointGroups(view, this.config.strategy, this.config.withoutApex);
    this.views.clear();
    for (const [address, other] of heard) this.place(address, other);
    this.isStale = true;
  }

  buildSets(): void {
    const servers = [...this.servers.values()].filter(({ serves }) => serves > 0);
    [this.sets, this.measured, this.isStale, this.isCapped] = [[], 0, false, false];
    for (const members of minimalSets(servers.toSorted((a, b) => a.address - b.address))) {
      this.isCapped = this.sets.length === this.config.setLimit;
      if (this.isCapped) break;
      this.sets.push({ members });
    }
    if (this.config.measureSets && this.sets.length > 0) this.measuring.start(0);
  }

  private isSeen(point: Point, from: View): boolean {
    return from.contains(point) && !this.obstacles?.hide(from.p, point);
  }

  /** One set an event, so that a dense field never holds the event loop. */
  private measureNext(): void {
    const set = this.sets[this.measured++];
    if (!set) return;
    const views = set.members.map(({ view }) => view);
    set.coverage = coveredShare(this.view, views);
    this.measuring.start(0);
  }
}
