import { InputError } from '../../kernel/errors';
import { Random } from '../../kernel/random';
import { SPEED } from '../../models/core/motion';
import { param, type Values } from '../../scenario/params';

const MAX_LEGS = 1_000_000;
const SAMPLES = 2000;
const SIDE = { quantity: 'length', min: '1 m', max: '1e7 m' } as const;

/** Named as the options of ns-2's setdest. */
export const setdestParams = {
  v: param.choice({
    label: 'Version',
    help: '1 pauses first; 2 starts in the steady state',
    choices: { 1: '1', 2: '2' },
    default: '1',
  }),
  n: param.number({
    label: 'Nodes',
    help: 'number of nodes',
    quantity: 'count',
    default: '50',
    min: '1',
    max: '200000',
  }),
  p: param.number({ label: 'Pause', help: 'pause, in s', quantity: 'time', default: '0', min: '0' }),
  P: param.choice({
    label: 'Pause type',
    help: 'pauses: 1 constant, 2 uniform from 0 to twice -p',
    choices: { 1: '1', 2: '2' },
    default: '1',
  }),
  s: param.optionalNumber({
    label: 'Speed',
    help: 'with -v 1, the same as -M; with -v 2, speeds: 1 uniform, 2 normal',
    ...SPEED,
    blank: '',
  }),
  m: param.optionalNumber({ label: 'Least speed', help: 'least speed, in m/s; -v 2 needs it', ...SPEED, blank: '' }),
  M: param.optionalNumber({ label: 'Top speed', help: 'top speed, in m/s', ...SPEED, blank: '10' }),
  t: param.number({ label: 'Duration', help: 'duration, in s', quantity: 'time', default: '200', min: '0' }),
  x: param.number({ label: 'Width', help: 'width of the field, in m', ...SIDE, default: '500' }),
  y: param.number({ label: 'Height', help: 'height of the field, in m', ...SIDE, default: '500' }),
  seed: param.number({
    label: 'Seed',
    help: 'the same seed gives the same file',
    quantity: 'count',
    default: '1',
    min: '0',
  }),
};

type Options = Values<typeof setdestParams>;
type Point = readonly [x: number, y: number];

const fixed = (...values: number[]): string => values.map((value) => value.toFixed(12)).join(' ');
const metres = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The random draws of the random waypoint model. */
class Draws {
  readonly least: number;
  readonly top: number;
  private readonly isNormal: boolean;

  constructor(private readonly options: Options) {
    const { v, s, m, M } = options;
    if (v === '1' && s !== undefined && M !== undefined)
      throw new InputError('-s and -M are both the top speed with -v 1; give one');
    if (v === '2' && s !== undefined && s !== 1 && s !== 2)
      throw new InputError('-s: with -v 2 it is 1 (uniform) or 2 (normal)');
    if (v === '2' && m === undefined) throw new InputError('-m: with -v 2, give the least speed');
    this.least = m ?? 0;
    this.top = M ?? (v === '1' ? s : undefined) ?? 10;
    this.isNormal = v === '2' && s === 2;
    if (this.least > this.top)
      throw new InputError(`-m: ${this.least} m/s is more than the top speed, ${this.top} m/s`);
  }

  /** ns-2 refuses a target on the very edge. */
  place(random: Random): Point {
    const { x, y } = this.options;
    return [random.uniform(1e-6, x - 1e-6), random.uniform(1e-6, y - 1e-6)];
  }

  pause(random: Random): number {
    return this.options.P === '2' ? random.uniform(0, 2 * this.options.p) : this.options.p;
  }

  speed(random: Random): number {
    const { least, top } = this;
    if (!this.isNormal || least === top) return random.uniform(least, top);
    for (;;) {
      const speed = random.normal((least + top) / 2, (top - least) / 4);
      if (speed >= least && speed <= top) return speed;
    }
  }

  /** Slow legs last longer, so a node met on its way is more likely on one. */
  speedUnderWay(random: Random): number {
    for (;;) {
      const speed = this.speed(random);
      if (random.uniform() * speed <= this.least) return speed;
    }
  }

  /** The share of its time that a node spends in pauses. */
  pausedShare(random: Random): number {
    let travel = 0;
    for (let leg = 0; leg < SAMPLES; leg++)
      travel += metres(this.place(random), this.place(random)) / this.speed(random);
    return this.options.p / (this.options.p + travel / SAMPLES);
  }
}

/** The lines of a movement file. It has none of setdest's hop counts, which only feed a statistic in ns-2's traces. */
export function generateMovement(options: Options): string[] {
  const { v, n, p, t, x, y, seed } = options;
  const draws = new Draws(options);
  const pausedShare = v === '1' ? 1 : draws.pausedShare(new Random(seed, -1, 'setdest'));
  const lines = [
    `# nodes: ${n}, pause: ${p}, min speed: ${draws.least}, max speed: ${draws.top}, seed: ${seed}, max x: ${x}, max y: ${y}`,
  ];
  const legs: (readonly [time: number, line: string])[] = [];
  for (let node = 0; node < n; node++) {
    const random = new Random(seed, node, 'setdest');
    let place = draws.place(random);
    for (const [index, value] of [...place, 0].entries())
      lines.push(`$node_(${node}) set ${'XYZ'[index]}_ ${fixed(value)}`);
    let isUnderWay = random.uniform() > pausedShare;
    for (let time = isUnderWay ? 0 : draws.pause(random); time < t; isUnderWay = false) {
      const target = draws.place(random);
      const speed = isUnderWay ? draws.speedUnderWay(random) : draws.speed(random);
      if (legs.push([time, `$ns_ at ${fixed(time)} "$node_(${node}) setdest ${fixed(...target, speed)}"`]) > MAX_LEGS)
        throw new InputError(`that makes more than ${MAX_LEGS} journeys; lower -n, -t or the speed`);
      time += metres(place, target) / speed + draws.pause(random);
      place = target;
    }
  }
  return lines.concat(legs.toSorted((a, b) => a[0] - b[0]).map(([, line]) => line));
}
