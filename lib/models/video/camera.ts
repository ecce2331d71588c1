import type { Owner } from '../../kernel/errors';
import type { Timer } from '../../kernel/kernel';
import type { Random } from '../../kernel/random';
import type { OutputSheet } from '../../observe/outputs';
import type { Flow } from '../../observe/trace';
import type { ElementContext } from '../../scenario/element';
import type { Application } from '../core/layers';
import type { Mote } from '../core/mote';
import { BROADCAST, type Packet } from '../core/packet';
import { eventMessage } from '../apps/node/messages';
import type { CameraConfig } from './camera-params';
import type { Point } from '../world/obstacles/geometry';
import { CameraMessage, type CameraPayload } from './messages';
import { CameraNeighbours, type CoverSet } from './neighbours';
import { CaptureScheduler } from './capture-scheduler';
import type { CameraNetwork } from './camera-network';
import { FieldOfView } from './field-of-view';

const DETECTIONS = 1;
/** The end of the discovery is left free, for the last positions to get through the MAC. */
const ANNOUNCING_SHARE = 0.9;
/** A neighbour counts as dead after three missed heartbeats, with a margin for their delay. */
const SILENT_ROUNDS = 3.5;
/** Seconds that an exhausted camera's mote stays on, to send its dead message. */
const SHUTDOWN_DELAY = 1;

/** What all the cameras of one `wsn-camera` share. */
export interface CameraGroup {
  readonly config: CameraConfig;
  readonly context: ElementContext;
  readonly cameraNetwork: CameraNetwork;
  readonly flow: Flow;
}

/** The camera of one mote: it finds its cover sets, sleeps while one of them watches, and captures otherwise. */
export class Camera implements Application {
  readonly owner: Owner;
  /** `off` while its mote sleeps or has not started. */
  state: 'off' | 'active' | 'inactive' | 'dead' = 'off';
  view: FieldOfView;
  hasBuiltSets = false;
  frames = 0;
  detections = 0;
  readonly neighbours: CameraNeighbours;
  readonly scheduler: CaptureScheduler;

  private readonly random: Random;
  private readonly timers: Readonly<Record<'announce' | 'discovery' | 'round', Timer>>;
  private reliesOn: CoverSet | undefined;
  private announced = 0;
  private owesPosition = false;
  private hasDecided = false;

  constructor(
    readonly mote: Mote,
    private readonly group: CameraGroup,
  ) {
    const { config, context } = group;
    const lens = mote.random('camera lens');
    const [heading, isNarrow] = [lens.uniform(0, 360), lens.uniform() < config.narrowShare];
    const angle = isNarrow ? config.narrowAngle : config.angle;
    this.view = new FieldOfView(mote.position, config.heading ?? heading, config.depth, angle);
    this.random = mote.random('camera schedule');
    this.neighbours = new CameraNeighbours(mote.address, this.view, config, context);
    this.scheduler = new CaptureScheduler(mote, config, context.owner, () => this.capture());
    this.timers = {
      announce: mote.timer(context.owner, () => this.announce()),
      discovery: mote.timer(context.owner, () => this.endDiscovery()),
      round: mote.timer(context.owner, () => this.runRound()),
    };
    this.owner = context.owner;
  }

  start(): void {
    if (this.state === 'dead') return;
    const { discovery } = this.group.config;
    [this.announced, this.hasDecided] = [0, false];
    this.enter('active');
    this.timers.announce.start(this.random.uniform(0, this.announcingSlot));
    this.timers.discovery.start(discovery);
  }

  stop(state: 'asleep' | 'dead'): void {
    this.scheduler.endAlert();
    if (this.state !== 'dead') this.enter(state === 'dead' ? 'dead' : 'off');
  }

  sees(point: Point): boolean {
    return this.view.contains(point) && !this.group.cameraNetwork.obstacles.blockLineOfSight(this.view.p, point);
  }

  outputs(sheet: OutputSheet): void {
    const { neighbours, scheduler } = this;
    const figures = {
      'frames a second': this.state === 'active' ? scheduler.rate : 0,
      criticality: scheduler.level,
      neighbours: neighbours.count,
      'cover sets': neighbours.sets.length,
      'sets alive': neighbours.livingSets,
      'set coverage (%)': neighbours.meanCoverage,
      frames: this.frames,
      detections: this.detections,
    };
    for (const [label, value] of Object.entries(figures))
      if (value !== undefined) sheet.value('application', 'Camera', label, value);
  }

  private get announcingSlot(): number {
    return (ANNOUNCING_SHARE * this.group.config.discovery) / this.group.config.announcements;
  }

  private get onlyBuildsSets(): boolean {
    return this.group.config.stopWhen === 'built';
  }

  private enter(state: Camera['state'], reliesOn?: CoverSet): void {
    this.reliesOn = reliesOn;
    if (state === this.state) return;
    this.state = state;
    if (state === 'active' && !this.onlyBuildsSets) this.scheduler.start();
    else this.scheduler.stop();
    this.group.cameraNetwork.update(this);
  }

  private broadcast(payload: CameraPayload): void {
    if (this.mote.interfaces.length === 0) return;
    const body = new CameraMessage(payload);
    this.mote.send({ flow: this.group.flow, kind: payload.kind, destination: BROADCAST, size: body.size, body });
  }

  private sendPosition(): void {
    this.owesPosition = false;
    this.broadcast({ kind: 'position', view: this.view, isActive: this.state === 'active' });
  }

  private sendActivity(): void {
    const reliesOn = this.reliesOn?.members.map(({ address }) => address) ?? [];
    this.broadcast({ kind: 'activity', isActive: this.state === 'active', reliesOn });
  }

  private announce(): void {
    this.sendPosition();
    if (++this.announced < this.group.config.announcements)
      this.timers.announce.start(this.random.uniform(0.5, 1) * this.announcingSlot);
  }

  private endDiscovery(): void {
    this.buildSets();
    this.hasBuiltSets = true;
    if (!this.onlyBuildsSets) this.timers.round.start(this.random.uniform(0, this.group.config.round));
  }

  private buildSets(): void {
    const { neighbours, group } = this;
    neighbours.buildSets();
    this.scheduler.countSets(neighbours.livingSets);
    if (neighbours.isCapped)
      group.context.warn(
        `some cameras have more than ${group.config.setLimit} cover sets, and keep only the smallest`,
        'model-limit',
      );
  }

  receive({ body, source }: Packet): void {
    if (!(body instanceof CameraMessage) || this.state === 'dead') return;
    const { payload } = body;
    if (payload.kind === 'alert') return this.scheduler.noteAlert();
    // A newcomer has missed this camera's own announcement.
    if (payload.kind === 'position' && this.neighbours.notePosition(source, payload.view) && this.timers.round.running)
      this.owesPosition = true;
    if (this.neighbours.noteState(source, payload)) this.review();
  }

  private runRound(): void {
    const { config, context } = this.group;
    if (!this.hasEnergyFor(1)) return this.shutDown(0);
    this.timers.round.start(config.round);
    this.followMote();
    if (this.owesPosition) this.sendPosition();
    if (config.heartbeat) this.neighbours.expireSilent(context.kernel.now - SILENT_ROUNDS * config.round);
    if (this.neighbours.isStale) this.buildSets();
    const hasTold = this.review() || this.trySleep();
    this.hasDecided = true;
    if (config.heartbeat && !hasTold) this.sendActivity();
  }

  /**
   * A camera tries only in its own round, or two could each sleep relying on the other. Returns true if it now sleeps.
   */
  private trySleep(): boolean {
    const { scheduling } = this.group.config;
    if (this.state !== 'active' || scheduling === 'off' || (scheduling === 'once' && this.hasDecided)) return false;
    const set = scheduling === 'protective' && this.neighbours.isReliedOn ? undefined : this.neighbours.activeSet;
    if (!set) return false;
    this.enter('inactive', set);
    this.sendActivity();
    return true;
  }

  /** Turns to another set, or wakes, if the one in use no longer watches. True if it told its neighbours so. */
  private review(): boolean {
    const { neighbours, reliesOn } = this;
    this.scheduler.countSets(neighbours.livingSets);
    if (!reliesOn) return false;
    const isOnce = this.group.config.scheduling === 'once';
    const watches = reliesOn.members.every(({ state }) => (isOnce ? state !== 'dead' : state === 'active'));
    if (watches && neighbours.sets.includes(reliesOn)) return false;
    const other = neighbours.activeSet;
    this.enter(other ? 'inactive' : 'active', other);
    this.sendActivity();
    return true;
  }

  private followMote(): void {
    const { p, heading, depth, angle } = this.view;
    const { position } = this.mote;
    if (position.x === p.x && position.y === p.y) return;
    this.view = new FieldOfView(position, heading, depth, angle);
    this.neighbours.setView(this.view);
    this.owesPosition = true;
    this.group.cameraNetwork.update(this);
  }

  private hasEnergyFor(frames: number): boolean {
    // The margin is for rounding: 1 J pays for ten frames of 0.1 J.
    return this.mote.energy.remaining >= (frames - 1e-6) * this.group.config.frameEnergy;
  }

  private capture(): void {
    const { config, cameraNetwork } = this.group;
    if (!this.hasEnergyFor(1)) return this.shutDown(0);
    this.frames++;
    this.followMote();
    for (const intruder of cameraNetwork.intruders) {
      const sighting = intruder.observeBy(this);
      if (sighting) this.report(sighting);
    }
    if (this.hasEnergyFor(2)) this.mote.energy.spend('sensing', config.frameEnergy);
    else this.shutDown(config.frameEnergy);
  }

  private report(payload: object): void {
    const { context } = this.group;
    this.detections++;
    context.emit(DETECTIONS, () => eventMessage(this.mote, 'detection', payload));
    if (this.scheduler.noteDetection()) this.broadcast({ kind: 'alert' });
  }

  /** The last frame is paid for only after the dead message, which an empty battery could not send. */
  private shutDown(owed: number): void {
    const { mote } = this;
    for (const timer of Object.values(this.timers)) timer.cancel();
    this.enter('dead');
    this.broadcast({ kind: 'dead' });
    const switchOff = (): void => {
      if (mote.state !== 'dead') mote.energy.spend('sensing', owed);
      mote.kill();
    };
    this.group.context.timer(switchOff).start(SHUTDOWN_DELAY);
  }
}
