// Small things that every layer does with arrays and maps.

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function sumOver<Item>(items: Iterable<Item>, term: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += term(item);
  return total;
}

/** The parts end to end, in a new array. */
export function joined<Values extends Float64Array | Float32Array | Int32Array>(
  Store: new (length: number) => Values,
  parts: readonly ArrayLike<number>[],
): Values {
  const whole = new Store(sumOver(parts, ({ length }) => length));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Views of one array of zeros, which are made several times as fast as arrays of their own. */
export function rowsOf(count: number, length: number): Float64Array[] {
  const [buffer, rows] = [new ArrayBuffer(8 * count * length), [] as Float64Array[]];
  for (let i = 0; i < count; i++) rows.push(new Float64Array(buffer, 8 * i * length, length));
  return rows;
}

/** Where each stretch lies, when stretches of these lengths are end to end. */
export function* rangesOf(lengths: ArrayLike<number>): Generator<{ stretch: number; from: number; to: number }> {
  for (let stretch = 0, from = 0; stretch < lengths.length; from += lengths[stretch++]) {
    yield { stretch, from, to: from + lengths[stretch] };
  }
}

/** A view of each stretch's values. */
export function stretchesOf(values: Float64Array, lengths: ArrayLike<number>): Float64Array[] {
  return Array.from(rangesOf(lengths), ({ from, to }) => values.subarray(from, to));
}

/** Groups are in the order of their first items, and keep the order of their own. */
export function groupedBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The place of the first value that is not below `value`, or else the last place. */
export function firstAtLeast(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let span = sorted.length; span > 1; span -= span >> 1) {
    // Arithmetic in place of a branch, which would be mispredicted half the time.
    low += (span >> 1) & -Number(sorted[low + (span >> 1) - 1] < value);
  }
  return low;
}

/** A bucket with more values than this would make the insertions slow. */
const MOST_IN_BUCKET = 64;

/**
 * The same as `values.toSorted()`, but that −0 and 0 are alike. Values that are spread smoothly take a quarter of the time:
 * they are dealt into as many buckets of equal width, which leaves each a few places from its own.
 */
export function ascending(values: Float64Array): Float64Array {
  const { length } = values;
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < length; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  const scale = (length - 1) / (most - least);
  if (!(scale > 0 && scale < Infinity)) return values.toSorted();
  const nexts = new Int32Array(length + 1);
  for (let i = 0; i < length; i++) {
    if (++nexts[(((values[i] - least) * scale) | 0) + 1] > MOST_IN_BUCKET) return values.toSorted();
  }
  for (let bucket = 1; bucket < length; bucket++) nexts[bucket] += nexts[bucket - 1];
  const sorted = new Float64Array(length);
  for (let i = 0; i < length; i++) sorted[nexts[((values[i] - least) * scale) | 0]++] = values[i];
  for (let i = 1; i < length; i++) {
    const value = sorted[i];
    let place = i;
    for (; place > 0 && sorted[place - 1] > value; place--) sorted[place] = sorted[place - 1];
    sorted[place] = value;
  }
  return sorted;
}
