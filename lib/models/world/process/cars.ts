import type { Kernel, Timer } from '../../../kernel/kernel';
import { Random } from '../../../kernel/random';
import type { OutputSheet } from '../../../observe/outputs';
import { defineVariant, type ElementContext } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import { coordinateParam, PhysicalProcess, superposed, valueParam, type Source } from './physical-process';

const FALLOFF = 0.1;

const params = {
  fromEast: coordinateParam('From x', 'One end of the road.', '0 m'),
  fromNorth: coordinateParam('From y', 'One end of the road.', '0 m'),
  toEast: coordinateParam('To x', 'The other end.', '100 m'),
  toNorth: coordinateParam('To y', 'The other end.', '0 m'),
  interval: param.number({
    label: 'A car every',
    help: 'Each gap is uniform between half of this and one and a half times it.',
    quantity: 'time',
    default: '20 s',
    min: '1 ms',
  }),
  speed: param.number({
    label: 'Speed',
    help: 'Speed in m/s.',
    quantity: 'number',
    default: '16',
    min: '1e-6',
    unit: 'm/s',
  }),
  value: { ...valueParam('Value', 'Value at a car itself.', '30'), advanced: true },
  maxCars: param.number({
    label: 'Most cars',
    help: 'A car that finds this many on the road stays away.',
    quantity: 'count',
    default: '5',
    min: '0',
    max: '1000',
    advanced: true,
  }),
};

/** Numbers the roads of a simulation, to give each its own random stream. */
class Roads {
  count = 0;
}

class Cars extends PhysicalProcess {
  private cars: { readonly since: number; readonly isReversed: boolean }[] = [];
  private generated = 0;
  private readonly crossingTime: number;
  private readonly kernel: Kernel;
  private readonly random: Random;
  private readonly arrival: Timer;

  constructor(
    private readonly config: Values<typeof params>,
    context: ElementContext,
  ) {
    super();
    this.kernel = context.kernel;
    this.crossingTime = Math.hypot(config.toEast - config.fromEast, config.toNorth - config.fromNorth) / config.speed;
    this.random = new Random(context.seed, context.simulation.shared(Roads).count++, 'cars');
    this.arrival = context.timer(() => this.arrive());
  }

  override start(): void {
    this.arrival.start(this.random.uniform(0.5, 1.5) * this.config.interval);
  }

  sources(): Source[] {
    const { fromEast, fromNorth, toEast, toNorth, value } = this.config;
    return this.onTheRoad().map(({ since, isReversed }) => {
      const done = (this.kernel.now - since) / this.crossingTime;
      const share = isReversed ? 1 - done : done;
      return { x: fromEast + share * (toEast - fromEast), y: fromNorth + share * (toNorth - fromNorth), value };
    });
  }

  valueAt(mote: Mote): number {
    return superposed(this.sources(), mote, FALLOFF, 1);
  }

  override outputs(sheet: OutputSheet): void {
    if (this.generated > 0) sheet.value('process', 'Cars generated on the road', '', this.generated);
  }

  private onTheRoad(): Cars['cars'] {
    return this.cars.filter(({ since }) => this.kernel.now - since < this.crossingTime);
  }

  private arrive(): void {
    this.start();
    this.cars = this.onTheRoad();
    if (this.cars.length >= this.config.maxCars) return;
    this.generated++;
    this.cars.push({ since: this.kernel.now, isReversed: this.random.uniform() < 0.5 });
  }
}

export const cars = defineVariant({
  name: 'cars',
  label: 'Cars on a road',
  help: 'Cars cross in either direction, and each gives value / (0.1 × distance + 1).',
  params,
  create: (config, context): PhysicalProcess => new Cars(config, context),
});
