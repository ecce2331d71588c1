import type { TracedParts } from '../../observe/trace';
import { slower, type Packet } from './packet';

/** A fused packet that was fused again: its parts, and the hops and the slowest link that they crossed in it. */
export interface NestedParts {
  readonly parts: Parts;
  readonly hops: number;
  readonly bitRate: number;
}

/** Told of a part, with the hops and the slowest link that it crossed in earlier fused packets. */
type Visitor = (part: Packet, hops: number, bitRate: number) => void;

/** The packets that a fused packet stands for. They form a tree, so that fusing at each hop of a chain copies none. */
export class Parts implements TracedParts {
  readonly count: number = 0;
  /** The most hops that any of them had made when they were fused. */
  readonly mostHops: number = 0;
  readonly depth: number = 1;
  readonly firstId: number = -1;

  constructor(private readonly pieces: readonly (Packet | NestedParts)[]) {
    for (const piece of pieces) {
      const inner = piece.parts;
      if (this.count === 0) this.firstId = 'id' in piece ? piece.id : piece.parts.firstId;
      this.count += inner?.count ?? 1;
      this.mostHops = Math.max(this.mostHops, piece.hops + (inner?.mostHops ?? 0));
      if (inner) this.depth = Math.max(this.depth, inner.depth + 1);
    }
  }

  /** In the order of fusing. It does not recurse, since a chain may be longer than the call stack. */
  forEach(visit: Visitor): void {
    const stack = [{ pieces: this.pieces, next: 0, hops: 0, bitRate: 0 }];
    for (let top; (top = stack.at(-1));) {
      const piece = top.pieces[top.next++];
      if (!piece) stack.pop();
      else if ('id' in piece) visit(piece, top.hops, top.bitRate);
      else {
        const [hops, bitRate] = [top.hops + piece.hops, slower(top.bitRate, piece.bitRate)];
        stack.push({ pieces: piece.parts.pieces, next: 0, hops, bitRate });
      }
    }
  }
}
