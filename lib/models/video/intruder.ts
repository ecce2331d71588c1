import type { Timer } from '../../kernel/kernel';
import { Random } from '../../kernel/random';
import { Tally } from '../../observe/statistics';
import type { ElementContext } from '../../scenario/element';
import { param, type Values } from '../../scenario/params';
import type { Camera } from './camera';
import type { Point } from '../world/obstacles/geometry';
import type { CameraNetwork } from './camera-network';

const RANDOM = { path: ['random'] };
const SIDE = { quantity: 'length', min: '0 m', max: '10 km', when: { shape: ['rectangle'] } } as const;
const RECENT_SIGHTINGS = 12;

// prettier-ignore
export const intruderParams = {
  path: param.choice({
    label: 'Path',
    help: 'It always moves along x, to the edge of the field.',
    choices: { random: 'From random places', scan: 'Scan lines' },
    default: 'random',
  }),
  lines: param.number({ label: 'Lines', help: 'Evenly spread over the field, each crossed once.', quantity: 'count', default: '10', min: '1', max: '1e6', when: { path: ['scan'] } }),
  intrusions: param.optionalNumber({ label: 'Intrusions', help: 'How many come, one after another.', quantity: 'count', blank: 'no limit', min: '0', when: RANDOM }),
  endsWhenSeen: param.flag({ label: 'Ends when seen', help: 'The next one comes after the first sighting. When off, it walks on.', default: true, when: RANDOM, advanced: true }),
  speed: param.number({ label: 'Speed', help: 'Speed of the intruder along x.', quantity: 'speed', default: '5 m/s', min: '0.001 m/s', max: '1000 m/s' }),
  start: param.number({ label: 'Start', help: 'When the first one appears.', quantity: 'time', default: '10 s', min: '0 s' }),
  pause: param.number({ label: 'Pause', help: 'Time from the end of one intrusion to the next.', quantity: 'time', default: '0 s', min: '0 s', advanced: true }),
  shape: param.choice({
    label: 'Shape',
    help: 'A rectangle has eight points to be seen: its corners, and the middles of its sides.',
    choices: { point: 'Point', rectangle: 'Rectangle' },
    default: 'point',
  }),
  length: param.number({ label: 'Length', help: 'Size of the rectangle along x.', ...SIDE, default: '8 m' }),
  breadth: param.number({ label: 'Breadth', help: 'Size of the rectangle along y.', ...SIDE, default: '4 m' }),
};

/** The corners and the middles of the sides of a square of side 2. */
// prettier-ignore
const OUTLINE = [[-1, -1], [0, -1], [1, -1], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0]] as const;

interface Intrusion {
  readonly number: number;
  readonly origin: Point;
  readonly since: number;
  stealthTime: number | undefined;
  sightings: number;
}

/** What a camera reports. `points` counts those of the intruder's points that are in the frame. */
export interface Sighting extends Point {
  readonly intrusion: number;
  readonly points: number;
  readonly first: boolean;
}

/** Makes one intrusion after another. Its position follows from the time, so each costs two events. */
export class Intruder {
  current: Intrusion | undefined;
  begun = 0;
  unseen = 0;
  readonly stealth = new Tally();
  /** The latest sightings, which the map shows. */
  readonly recent: { readonly time: number; readonly from: Point; readonly at: Point }[] = [];

  private readonly random: Random;
  private readonly arrival: Timer;
  private readonly exit: Timer;

  constructor(
    private readonly config: Values<typeof intruderParams>,
    private readonly cameraNetwork: CameraNetwork,
    private readonly context: ElementContext,
  ) {
    this.random = new Random(context.seed, cameraNetwork.intruders.length, 'intruder');
    this.arrival = context.timer(() => this.beginNext());
    this.exit = context.timer(() => this.end());
    cameraNetwork.intruders.push(this);
  }

  get position(): Point | undefined {
    const { current, config, context } = this;
    if (!current) return undefined;
    return { x: current.origin.x + config.speed * (context.kernel.now - current.since), y: current.origin.y };
  }

  /** The points by which it can be seen just now. */
  get points(): Point[] {
    const { position, config } = this;
    if (!position) return [];
    if (config.shape === 'point') return [position];
    return OUTLINE.map(([u, w]) => ({
      x: position.x + (u * config.length) / 2,
      y: position.y + (w * config.breadth) / 2,
    }));
  }

  start(): void {
    this.arrival.start(this.config.start);
  }

  /** Begins an intrusion now, in place of any that is under way. */
  appear(place: Partial<Point>): void {
    const { left, right, bottom, top } = this.cameraNetwork.field;
    const origin = { x: place.x ?? this.random.uniform(left, right), y: place.y ?? this.random.uniform(bottom, top) };
    if (this.current) this.end();
    this.arrival.cancel();
    const since = this.context.kernel.now;
    this.current = { number: this.begun++, origin, since, stealthTime: undefined, sightings: 0 };
    this.exit.start(Math.max(0, right - origin.x) / this.config.speed);
  }

  /** Called when a camera captures a frame. Returns what the frame shows of the intruder, if anything. */
  observeBy(camera: Camera): Sighting | undefined {
    const { current, config } = this;
    const points = this.points.filter((point) => camera.sees(point)).length;
    if (!current || points === 0) return undefined;
    const [at, time] = [this.position!, this.context.kernel.now];
    const first = current.sightings++ === 0;
    this.cameraNetwork.pointsSeen.add(points);
    if (this.recent.push({ time, from: camera.view.p, at }) > RECENT_SIGHTINGS) this.recent.shift();
    if (first) {
      current.stealthTime = time - current.since;
      this.stealth.add(current.stealthTime);
      this.cameraNetwork.noteStealth(current.stealthTime);
    }
    if (config.path === 'random' && config.endsWhenSeen) this.end();
    return { ...at, intrusion: current.number, points, first };
  }

  private beginNext(): void {
    const { path, lines, intrusions = Infinity } = this.config;
    if (this.begun >= (path === 'scan' ? lines : intrusions)) return;
    const { left, bottom, top } = this.cameraNetwork.field;
    this.appear(path === 'scan' ? { x: left, y: bottom + ((this.begun + 0.5) * (top - bottom)) / lines } : {});
  }

  private end(): void {
    const { number, origin, stealthTime = null, sightings } = this.current!;
    const { context } = this;
    if (sightings === 0) this.unseen++;
    this.current = undefined;
    this.exit.cancel();
    this.arrival.start(this.config.pause);
    context.emit(0, () => ({
      topic: 'wsn/intruder/intrusion',
      payload: { intrusion: number, ...origin, stealthTime, sightings },
      wsn: { time: context.kernel.now, kind: 'intrusion' },
    }));
  }
}
