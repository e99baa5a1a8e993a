import type { Dataset } from "../dataset.js";

/** In frames, the widest average that is looked for. */
const WIDEST = 12;
/** The lowest agreement of unsmoothed motion, which it has when states last about a frame. A moving average gives −1/3. */
const UNSMOOTHED = -0.18;
/** More would tell no more. */
const MOST_INCREMENTS = 50_000;

/**
 * A jolt that enters an average over w frames leaves it w frames later. So the changes between successive increments
 * are opposed at that lag, where noise, diffusion and switches oppose only those that are neighbours.
 */
export function smoothingWarnings(data: Dataset): string[] {
  const lags = Array.from({ length: WIDEST - 1 }, (_, i) => i + 2);
  if (!lags.some((lag) => isOpposed(data, lag))) return [];
  return [
    "the positions look smoothed, as by a moving average. Smoothing turns noise and diffusion into what look like " +
      "short runs, and stuck cargo into diffusing cargo. Export the positions as they were measured.",
  ];
}

/** Whether the signs of changes that are `lag` frames apart agree less than motion explains, by three standard errors. */
function isOpposed({ increments, lengths }: Dataset, lag: number): boolean {
  const sign = (i: number): number => Math.sign(increments[i] - increments[i - 1]);
  let [sum, pairs] = [0, 0];
  for (let segment = 0, from = 0; segment < lengths.length; from += lengths[segment++]) {
    const to = Math.min(from + lengths[segment], MOST_INCREMENTS);
    for (let i = from + 1 + lag; i < to; i++, pairs++) sum += sign(i) * sign(i - lag);
  }
  return sum < UNSMOOTHED * pairs - 3 * Math.sqrt(pairs);
}
