const sink = new Uint8Array(1);

/**
 * A large network waits mostly for memory, and in a tight loop the processor fetches several objects in the time that
 * it would wait for one. So a `prefetch` method reads the fields that will soon be needed, changes nothing, and
 * returns any number made from them. Give the sum of those to this, or the compiler leaves the reads out.
 */
export function keepReads(sum: number): void {
  sink[0] = sum;
}
