/** The words that follow a measured value. A missed budget is reported, and does not fail the benchmark. */
export const againstBudget = (measured: number, budget: number, unit = '') =>
  `(budget ${budget}${unit}: ${measured <= budget ? 'met' : 'missed'})`;
