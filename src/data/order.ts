const WHOLE = /^\d{1,15}$/;

/** Sorts `cell2` before `cell10`. Not `Intl.Collator`, whose order may change with the machine. */
export function naturalOrder(a: string, b: string): number {
  if (WHOLE.test(a) && WHOLE.test(b)) return Number(a) - Number(b) || compare(a, b);
  // Splitting on a group puts the runs of digits at odd indices.
  const [left, right] = [a.split(/(\d+)/), b.split(/(\d+)/)];
  for (let i = 0; i < Math.min(left.length, right.length); i++) {
    const order = i % 2 === 1 ? compare(BigInt(left[i]), BigInt(right[i])) : compare(left[i], right[i]);
    if (order !== 0) return order;
  }
  return left.length - right.length || compare(a, b);
}

function compare<T extends string | bigint>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
