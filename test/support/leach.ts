export const framesOf = ({ frames }, type: string): any[] => frames.filter((frame) => frame.type === type);

/** The times at which the motes of one node died, the earliest first. */
export const deathsOf = ({ motes }, name: string): number[] =>
  motes
    .filter(({ kind, diedAt }) => kind.name === name && diedAt !== undefined)
    .map(({ diedAt }) => diedAt)
    .toSorted((a, b) => a - b);
