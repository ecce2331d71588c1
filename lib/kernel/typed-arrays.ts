/** The same numbers, with room for twice `length`. */
export function withRoom(array: Float64Array, length: number): Float64Array {
  const grown = new Float64Array(2 * length);
  grown.set(array);
  return grown;
}

/** As `withRoom`, for whole numbers. */
export function wholeWithRoom(array: Int32Array, length: number): Int32Array {
  const grown = new Int32Array(2 * length);
  grown.set(array);
  return grown;
}
