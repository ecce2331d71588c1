import type { Owner } from '../../kernel/errors';
import type { Timer } from '../../kernel/kernel';
import type { Random } from '../../kernel/random';
import type { Mote } from '../core/mote';
import type { CameraConfig } from './camera-params';
import { bezierRate, reinforcedLevel } from './criticality';

/** What commands may change on one camera. `coverSets` stands in for the count of its own sets. */
export type RateSettings = Partial<
  Pick<CameraConfig, 'criticality' | 'criticalityLevel' | 'alertPeriod' | 'minCaptureRate' | 'maxCoverSets'> & {
    coverSets: number;
    fixedRate: number;
  }
>;

/** Decides when a camera captures: its criticality, the rate that follows, and the timer of the next frame. */
export class CaptureScheduler {
  /** Frames a second, while active. */
  rate = 0;

  private sets = 0;
  /** The alerts received since the last alert period ended. */
  private alerts = 0;
  private hasDetected = false;
  private alertSentAt = -Infinity;
  private readonly configured: CameraConfig['criticality'];
  private readonly frameTimer: Timer;
  private readonly alertTimer: Timer;
  private readonly phases: Random;

  constructor(
    private readonly mote: Mote,
    private settings: CameraConfig & RateSettings,
    owner: Owner,
    capture: () => void,
  ) {
    this.configured = settings.criticality;
    this.phases = mote.random('camera frames');
    this.alertTimer = mote.timer(owner, () => this.endAlert());
    this.frameTimer = mote.timer(owner, () => {
      this.frameTimer.start(1 / this.rate);
      capture();
    });
    this.updateRate();
  }

  get isAlerted(): boolean {
    return this.hasDetected || this.alerts > 0;
  }

  get level(): number {
    const { criticality, criticalityLevel, restLevel, alertedLevel } = this.settings;
    if (!this.isDynamic) return criticalityLevel;
    if (!this.isAlerted) return restLevel;
    const rises = criticality === 'reinforced' && !this.hasDetected;
    return Math.max(restLevel, rises ? reinforcedLevel(this.alerts, alertedLevel, criticalityLevel) : criticalityLevel);
  }

  private get isDynamic(): boolean {
    return this.settings.criticality === 'dynamic' || this.settings.criticality === 'reinforced';
  }

  start(): void {
    this.frameTimer.start(this.phases.uniform() / this.rate);
  }

  stop(): void {
    this.frameTimer.cancel();
  }

  change(changes: RateSettings): void {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined);
    this.settings = { ...this.settings, ...Object.fromEntries(given) };
    this.updateRate();
  }

  /** Switches to the criticality curve: the configured kind, or the dynamic one if the node has a fixed rate. */
  startScheduling(): void {
    this.change({ criticality: this.configured === 'none' ? 'dynamic' : this.configured });
  }

  countSets(sets: number): void {
    this.sets = sets;
    this.updateRate();
  }

  /** Returns whether the neighbours are to be alerted. */
  noteDetection(): boolean {
    if (!this.isDynamic) return false;
    this.hasDetected = true;
    this.stayAlert();
    const { criticality, deafPeriod } = this.settings;
    const { now } = this.mote.kernel;
    if (criticality === 'reinforced' && now < this.alertSentAt + deafPeriod) return false;
    this.alertSentAt = now;
    return true;
  }

  noteAlert(): void {
    if (!this.isDynamic) return;
    this.alerts++;
    this.stayAlert();
  }

  endAlert(): void {
    [this.alerts, this.hasDetected] = [0, false];
    this.updateRate();
  }

  private stayAlert(): void {
    this.alertTimer.start(this.settings.alertPeriod);
    this.updateRate();
  }

  private rateNow(): number {
    const { criticality, minCaptureRate, maxCaptureRate, maxCoverSets, coverCount, fixedRate } = this.settings;
    if (criticality === 'none') return fixedRate ?? minCaptureRate;
    const sets = this.settings.coverSets ?? this.sets;
    const covers = coverCount === 'plus-one' ? sets + 1 : coverCount === 'double' ? 2 * sets : Math.max(1, sets);
    return Math.max(minCaptureRate, bezierRate(covers, this.level, maxCoverSets, maxCaptureRate));
  }

  /** The share of the wait that is left stays the same, so cameras that hear one alert do not fall into step. */
  private updateRate(): void {
    const { frameTimer, mote, rate: before } = this;
    this.rate = this.rateNow();
    const { now } = mote.kernel;
    if (frameTimer.running && this.rate !== before)
      frameTimer.startAt(now + ((frameTimer.due - now) * before) / this.rate);
  }
}
