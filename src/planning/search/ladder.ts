/** The values that a search may try, in order of rising effort. */
export interface Ladder {
  readonly values: readonly number[];
  /** [values] ± the log of each, so that they ascend. */
  readonly efforts: readonly number[];
  /** The place of the value to try first. */
  readonly start: number;
}

export interface Extent {
  readonly low: number;
  readonly high: number;
  /** The source's own value. */
  readonly own: number;
  readonly isWhole: boolean;
  /** Whether a smaller value is the greater effort, as a shorter frame interval is. */
  readonly descends: boolean;
}

/** Round numbers no more than 5% apart, where whole numbers allow that, and the two ends. */
export function ladderOf({ low, high, own, isWhole, descends }: Extent): Ladder {
  const first = Math.min(Math.max(own, low), high);
  const values = new Set([low, high, first]);
  for (let exponent = Math.floor(Math.log10(low)) - 2; 100 * 10 ** exponent < high; exponent++) {
    for (let digits = 100; digits < 1000; digits += digits < 200 ? 5 : 10) {
      const value = Number(`${digits}e${exponent}`);
      if (value > low && value < high && (!isWhole || Number.isInteger(value))) values.add(value);
    }
  }
  const sign = descends ? -1 : 1;
  const ordered = [...values].sort((a, b) => sign * (a - b));
  return { values: ordered, efforts: ordered.map((value) => sign * Math.log(value)), start: ordered.indexOf(first) };
}

export function nearest({ efforts }: Ladder, effort: number): number {
  return efforts.reduce((best, one, i) => (Math.abs(one - effort) < Math.abs(efforts[best] - effort) ? i : best), 0);
}

/** The first place with at least this effort, or the last if none has. */
export function atLeast({ efforts }: Ladder, effort: number): number {
  const place = efforts.findIndex((one) => one >= effort);
  return place < 0 ? efforts.length - 1 : place;
}
