export type Point = readonly [x: number, y: number];

export interface Bounds {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

const SCALES = { least: 1e-6, most: 1e5 } as const;

/** Turns metres, with y running up, into pixels and back. */
export class Camera {
  width = 0;
  height = 0;
  /** Pixels per metre. */
  scale = 1;
  private centre: Point = [0, 0];

  x(metres: number): number {
    return this.width / 2 + (metres - this.centre[0]) * this.scale;
  }

  y(metres: number): number {
    return this.height / 2 - (metres - this.centre[1]) * this.scale;
  }

  toPixels([x, y]: Point): Point {
    return [this.x(x), this.y(y)];
  }

  toMetres([x, y]: Point): Point {
    return [this.centre[0] + (x - this.width / 2) / this.scale, this.centre[1] - (y - this.height / 2) / this.scale];
  }

  sees(x: number, y: number, margin: number): boolean {
    return x > -margin && y > -margin && x < this.width + margin && y < this.height + margin;
  }

  /** It leaves room for the labels. An empty box is taken for the origin. */
  fit({ left, right, bottom, top }: Bounds): void {
    const [across, down] = [Math.min(96, this.width / 9), Math.min(40, this.height / 8)];
    const scale = Math.min((this.width - 2 * across) / (right - left), (this.height - 2 * down) / (top - bottom));
    this.centre = left <= right ? [(left + right) / 2, (bottom + top) / 2] : [0, 0];
    this.scale = Number.isFinite(scale) && scale > 0 ? scale : 10;
  }

  pan(across: number, down: number): void {
    this.centre = [this.centre[0] - across / this.scale, this.centre[1] + down / this.scale];
  }

  /** What lies under `pixel` stays there. */
  zoom(factor: number, pixel: Point = [this.width / 2, this.height / 2]): void {
    const held = this.toMetres(pixel);
    this.scale = Math.min(SCALES.most, Math.max(SCALES.least, this.scale * factor));
    this.pan(pixel[0] - this.x(held[0]), pixel[1] - this.y(held[1]));
  }

  /** 1, 2 or 5 times a power of ten metres, and no longer than so many pixels. */
  roundLength(pixels: number): number {
    const most = pixels / this.scale;
    const power = 10 ** Math.floor(Math.log10(most));
    return power * ([5, 2].find((step) => step * power <= most) ?? 1);
  }
}
