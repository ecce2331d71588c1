/** Data with more objects than this is left to `structuredClone`, which takes some microseconds however small its work. */
const FEW_OBJECTS = 16;
const NOT_PLAIN = Symbol('not plain');

/** Copies a few plain objects and arrays, none of which occurs twice. */
function copyPlain(data: unknown, seen: unknown[]): unknown {
  if (typeof data === 'function' || typeof data === 'symbol') return NOT_PLAIN;
  if (typeof data !== 'object' || data === null) return data;
  if (seen.includes(data) || seen.push(data) > FEW_OBJECTS) return NOT_PLAIN;
  const prototype: unknown = Object.getPrototypeOf(data);
  if (prototype !== Object.prototype && prototype !== Array.prototype) return NOT_PLAIN;
  const copy: object = Array.isArray(data) ? Object.assign(data.slice(), data) : { ...data };
  for (const key in copy) {
    const value: unknown = Reflect.get(copy, key);
    const inner = copyPlain(value, seen);
    if (inner === NOT_PLAIN) return NOT_PLAIN;
    if (inner !== value) Reflect.set(copy, key, inner);
  }
  return copy;
}

/** Motes must share no objects: a change on one would reach another without a packet. */
export function copyOf(data: unknown): unknown {
  if (typeof data !== 'object' && typeof data !== 'function') return data;
  if (Buffer.isBuffer(data)) return Buffer.from(data);
  const copy = copyPlain(data, []);
  return copy === NOT_PLAIN ? structuredClone(data) : copy;
}
