export const toRatio = (dB: number): number => 10 ** (dB / 10);
export const toDb = (ratio: number): number => 10 * Math.log10(ratio);

/** A level in dBm is a ratio to one milliwatt. */
export const toMilliwatts = toRatio;
export const toDbm = toDb;

/** Rounding gives back a level such as -95 dBm as it was set. */
export const toRoundedDbm = (milliwatts: number): number => Number(toDbm(milliwatts).toFixed(9));
