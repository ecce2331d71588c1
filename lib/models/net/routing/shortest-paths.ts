import { NOT_QUEUED, TimerQueue, type Queued } from '../../../kernel/timer-queue';

export interface Edge {
  readonly to: number;
  readonly cost: number;
}

/**
 * Dijkstra's algorithm, with ns-2's ties: the lowest address is settled first, and only a strictly cheaper path
 * replaces another. Gives, for each address reached, the first edge of its path and the whole cost.
 */
export function shortestPaths<E extends Edge>(
  source: number,
  edgesOf: (address: number) => Iterable<E>,
): Map<number, { first: E; cost: number }> {
  const paths = new Map<number, { first: E; cost: number }>();
  const settled = new Set<number>();
  const frontier = new TimerQueue<Queued & { readonly address: number }>();
  frontier.add({ address: source, slot: NOT_QUEUED }, 0, source);
  while (frontier.firstTime < Infinity) {
    const reached = frontier.firstTime;
    const near = frontier.takeFirst().address;
    if (settled.has(near)) continue;
    settled.add(near);
    for (const edge of edgesOf(near)) {
      const cost = reached + edge.cost;
      if (edge.to === source || cost >= (paths.get(edge.to)?.cost ?? Infinity)) continue;
      paths.set(edge.to, { first: paths.get(near)?.first ?? edge, cost });
      frontier.add({ address: edge.to, slot: NOT_QUEUED }, cost, edge.to);
    }
  }
  return paths;
}
