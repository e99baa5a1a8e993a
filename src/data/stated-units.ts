import type { ReadOptions } from "./options.js";
import type { FileSummary } from "./summary.js";

/** The units of a fit's results, or null where they are not known. */
export interface Units {
  readonly length: string | null;
  readonly time: string | null;
}

/** Claims only what every file states, and what the user's `scale` and `dt` leave as it was. */
export function statedUnits(files: readonly FileSummary[], { scale = 1, dt = 0 }: ReadOptions): Units {
  const times = files.map(({ frameInterval, timeUnit }) => {
    const isDt = (factor: number): boolean => Math.abs((factor * (frameInterval ?? 0)) / dt - 1) <= 0.02;
    if (timeUnit === "ms" && isDt(1e-3)) return "s";
    return isDt(1) ? timeUnit : null;
  });
  return { length: scale === 1 ? common(files.map(({ spaceUnit }) => spaceUnit)) : null, time: common(times) };
}

/** The value that all have, or null if they differ. */
export function common<Value>(values: readonly Value[]): Value | null {
  return new Set(values).size === 1 ? values[0] : null;
}
