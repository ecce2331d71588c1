import { type Kernel } from '../../kernel/kernel';
import { distance, type Position } from './position';

/** In m and m/s, for places and speeds that do not come from a parameter. */
export const MAX_COORDINATE = 1e7;
export const MAX_SPEED = 1e5;
export const SPEED = { quantity: 'speed', min: '0.001 m/s', max: '1e5 m/s' } as const;

/** The end of a journey, and the speed along each axis. */
class Leg {
  x = 0;
  y = 0;
  z = 0;
  speedX = 0;
  speedY = 0;
  speedZ = 0;
}

/** Where a mote is. A journey is a straight leg, along which the place is worked out when asked for. */
export class Motion {
  /** The place at the instant of the last `update`. */
  private x = 0;
  private y = 0;
  private z = 0;
  private target: Position;
  /** Made by the first journey, since most motes never set off. */
  private leg: Leg | undefined = undefined;
  private arrival = -Infinity;
  private updatedAt = -Infinity;

  constructor(
    private readonly kernel: Pick<Kernel, 'now'>,
    place: Position,
  ) {
    this.target = place;
    this.jumpTo(place);
  }

  get position(): Position {
    if (this.kernel.now >= this.arrival) return this.target;
    this.update();
    return { x: this.x, y: this.y, z: this.z };
  }

  /** The end of the present leg, while under way. */
  get heading(): Position | undefined {
    return this.kernel.now < this.arrival ? this.target : undefined;
  }

  jumpTo(place: Position): void {
    this.target = place;
    this.arrival = this.updatedAt = -Infinity;
    ({ x: this.x, y: this.y, z: this.z } = place);
  }

  /** Sets off from the present place, and stops at the target. Returns the seconds that takes. */
  travelTo(target: Position, speed: number): number {
    const origin = this.position;
    this.jumpTo(origin);
    const duration = speed > 0 ? distance(origin, target) / speed : 0;
    if (duration === 0) return 0;
    this.target = target;
    const leg = (this.leg ??= new Leg());
    ({ x: leg.x, y: leg.y, z: leg.z } = target);
    leg.speedX = (target.x - origin.x) / duration;
    leg.speedY = (target.y - origin.y) / duration;
    leg.speedZ = (target.z - origin.z) / duration;
    this.updatedAt = this.kernel.now;
    this.arrival = this.kernel.now + duration;
    return duration;
  }

  private update(): void {
    const { now } = this.kernel;
    if (this.updatedAt === now || this.updatedAt >= this.arrival) return;
    const left = now < this.arrival ? this.arrival - now : 0;
    const leg = this.leg!;
    this.x = leg.x - leg.speedX * left;
    this.y = leg.y - leg.speedY * left;
    this.z = leg.z - leg.speedZ * left;
    this.updatedAt = now;
  }

  distanceTo(other: Motion): number {
    this.update();
    other.update();
    const dx = this.x - other.x;
    const dy = this.y - other.y;
    const dz = this.z - other.z;
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }
}
