import type { Positions } from "../tracks/positions.js";

/** The most decimals that are looked for. Positions with more are as good as unrounded. */
const DECIMALS = 6;
const FEWEST_ON_LINES = 10;

/**
 * Tools that trace a kymograph by hand save a position for each frame, on straight lines between the user's clicks.
 * Three steps running then agree to within the rounding of the file, which noise would not allow.
 */
export function drawnLineWarnings(positions: Positions): string[] {
  const shares = Object.values(positions.coordinates).map((values) => shareOnLines(positions, values));
  const share = Math.max(...shares);
  if (!(share >= 0.5)) return [];
  return [
    `${Math.round(100 * share)}% of the moving steps lie on exactly straight lines, as when positions are ` +
      "interpolated along a line drawn on a kymograph. Such positions have no noise of their own and are not " +
      "separate measurements. A fit will find too small a sigma, too many states and too narrow intervals, and " +
      "misses any pause that was not drawn. Use positions that a tracker measured in each frame.",
  ];
}

function shareOnLines({ kind, starts, frames }: Positions, values: Float64Array): number {
  const rounding = roundingOf(values);
  const step = (i: number): number => (kind === "positions" ? values[i + 1] - values[i] : values[i]);
  let [moving, straight] = [0, 0];
  for (let track = 0; track + 1 < starts.length; track++) {
    for (let i = starts[track]; i + 3 < starts[track + 1]; i++) {
      // Six significant digits round a large position more coarsely than a small one.
      const tolerance = 1.01 * Math.max(rounding, 1e-5 * Math.abs(values[i]));
      if (frames[i + 3] !== frames[i] + 3 || !(Math.abs(step(i)) > 10 * tolerance)) continue;
      moving++;
      if (Math.abs(step(i + 1) - step(i)) <= tolerance && Math.abs(step(i + 2) - step(i)) <= tolerance) straight++;
    }
  }
  return straight >= FEWEST_ON_LINES ? straight / moving : 0;
}

/** The last decimal place that the first values use. */
function roundingOf(values: Float64Array): number {
  const sample = values.subarray(0, 1000).filter(Number.isFinite);
  for (let decimals = 0; decimals <= DECIMALS; decimals++) {
    const scaled = sample.map((value) => value * 10 ** decimals);
    if (scaled.every((value) => Math.abs(value - Math.round(value)) < 1e-4)) return 10 ** -decimals;
  }
  return 0;
}
