const NEIGHBOURS_ANSWER_WITHIN = 0.03;
const WAIT = { first: 0.5, growth: 4, longest: 10 };

/** When DSR may ask for a path to each destination: the neighbours first, then everyone, and ever more rarely. */
export class Searches {
  private readonly open = new Map<number, { unanswered: number; startedAt: number; hasFlooded: boolean }>();

  /** Whom to ask now, if anyone. */
  next(target: number, now: number): 'neighbours' | 'everyone' | undefined {
    const search = this.open.get(target);
    if (!search || now - search.startedAt >= Math.min(WAIT.longest, WAIT.first * WAIT.growth ** search.unanswered)) {
      this.open.set(target, { unanswered: (search?.unanswered ?? 0) + 1, startedAt: now, hasFlooded: false });
      return 'neighbours';
    }
    if (search.hasFlooded || now - search.startedAt <= NEIGHBOURS_ANSWER_WITHIN) return undefined;
    search.hasFlooded = true;
    return 'everyone';
  }

  end(target: number): void {
    this.open.delete(target);
  }
}
