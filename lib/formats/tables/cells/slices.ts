import { breathe } from '../../../kernel/breathe';

const SLICE_ITEMS = 4096;

/** A loop over `count` rows that gives way to the event loop. Awaiting once per row would cost more than the work. */
export async function eachRow(count: number, visit: (row: number) => void): Promise<void> {
  for (let start = 0; start < count; start += SLICE_ITEMS) {
    for (let row = start; row < Math.min(start + SLICE_ITEMS, count); row++) visit(row);
    await breathe();
  }
}

export async function rowsWhere(count: number, isWanted: (row: number) => boolean): Promise<Uint32Array> {
  const rows = new Uint32Array(count);
  let found = 0;
  await eachRow(count, (row) => {
    if (isWanted(row)) rows[found++] = row;
  });
  return rows.subarray(0, found);
}

export async function gather(values: Float64Array, rows: Uint32Array): Promise<Float64Array> {
  const gathered = new Float64Array(rows.length);
  await eachRow(rows.length, (at) => (gathered[at] = values[rows[at]!]!));
  return gathered;
}

export async function rangeOf(values: Float64Array): Promise<{ min: number; max: number }> {
  const range = { min: Infinity, max: -Infinity };
  await eachRow(values.length, (row) => {
    range.min = Math.min(range.min, values[row]!);
    range.max = Math.max(range.max, values[row]!);
  });
  return range;
}

/** Sorts rows by their keys, in place. It is a stable merge sort, since the built-in one cannot give way. */
export async function sortRows(rows: Uint32Array, keys: Float64Array): Promise<void> {
  await breathe();
  if (rows.length <= SLICE_ITEMS) return rows.set(rows.toSorted((a, b) => keys[a]! - keys[b]! || a - b));
  const middle = rows.length >> 1;
  await sortRows(rows.subarray(0, middle), keys);
  await sortRows(rows.subarray(middle), keys);
  if (keys[rows[middle - 1]!]! <= keys[rows[middle]!]!) return;
  const left = rows.slice(0, middle);
  let [nextLeft, nextRight] = [0, middle];
  await eachRow(rows.length, (at) => {
    if (nextLeft === middle) return;
    const takesLeft = nextRight === rows.length || keys[left[nextLeft]!]! <= keys[rows[nextRight]!]!;
    rows[at] = takesLeft ? left[nextLeft++]! : rows[nextRight++]!;
  });
}
