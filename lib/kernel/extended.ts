/**
 * As `{ ...base, ...extra }`, for an object that a run reads again and again. V8 gives each result of that spread a
 * hidden class of its own, so the code that reads it would be compiled anew for each run, and end up slow.
 */
export function extended<Base extends object, const Extra extends object>(
  base: Base,
  extra: Extra,
): Omit<Base, keyof Extra> & Extra {
  return Object.assign({}, base, extra);
}
