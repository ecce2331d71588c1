/** Metres. */
export interface Position {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export function distance(a: Position, b: Position): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}
