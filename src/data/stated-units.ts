import type { ReadOptions } from "./options.js";
import type { FileSummary } from "./summary.js";
import { secondsIn } from "./units.js";

/** The units of a fit's results, or null where they are not known. */
export interface Units {
  readonly length: string | null;
  readonly time: string | null;
}

/** Claims only what every file states, and what the user's `scale` and `dt` leave as it was. */
export function statedUnits(files: readonly FileSummary[], { scale = 1, dt = 0 }: ReadOptions): Units {
  const times = files.map(({ frameInterval, timeUnit }) => {
    const isDt = (factor: number): boolean => isSameInterval(factor * (frameInterval ?? 0), dt);
    if (isDt(secondsIn(timeUnit) ?? 0)) return "s";
    return isDt(1) ? timeUnit : null;
  });
  // A file with a scale of its own has been brought to the unit of those that need none.
  const unscaled = files.filter((file) => (file.scale ?? scale) === 1);
  return { length: common(unscaled.map(({ spaceUnit }) => spaceUnit)), time: common(times) };
}

/** The time between frames that a file states: in seconds if it names its unit of time, and else as it stands. */
export function statedInterval({ frameInterval, timeUnit }: FileSummary): { dt: number; unit: string | null } | null {
  if (frameInterval === null) return null;
  const seconds = secondsIn(timeUnit);
  return { dt: Number((frameInterval * (seconds ?? 1)).toPrecision(10)), unit: seconds ? "s" : timeUnit };
}

/** Intervals within 2% of each other are the same one, rounded. */
export function isSameInterval(a: number, b: number): boolean {
  return Math.abs(a / b - 1) <= 0.02;
}

/** The value that all have, or null if they differ. */
export function common<Value>(values: readonly Value[]): Value | null {
  return new Set(values).size === 1 ? values[0] : null;
}
