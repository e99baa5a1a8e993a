/** The place of the first value that is not below `value`, or else the last place. */
export function firstAtLeast(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let span = sorted.length; span > 1; span -= span >> 1) {
    // Arithmetic in place of a branch, which would be mispredicted half the time.
    low += (span >> 1) & -Number(sorted[low + (span >> 1) - 1] < value);
  }
  return low;
}
