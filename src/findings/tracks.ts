// What a tracker, or a hand, may have done to the positions of a file.

import { stretchesOf } from "../../kernels/arrays.js";
import type { Increments } from "../../kernels/backend.js";
import { type Finding, finding } from "./finding.js";
import { THRESHOLDS } from "./thresholds.js";

const { tracks: limits } = THRESHOLDS;

/** In frames, the moving averages that are looked for, and the increments beyond which more would tell no more. */
const WIDTHS = Array.from({ length: 11 }, (_, i) => i + 2);
const MOST_INCREMENTS = 50_000;
/** The most decimals that are looked for. Positions with more are as good as unrounded. */
const DECIMALS = 6;

/** A file's own numbers, before an axis is chosen. */
export interface Positions {
  readonly kind: "positions" | "increments";
  /** [tracks + 1] Where each track starts in `frames` and in each coordinate. */
  readonly starts: Int32Array;
  readonly frames: Float64Array;
  readonly coordinates: Partial<Record<string, Float64Array>>;
}

type Named = Increments & { readonly tracks: readonly string[]; readonly firstFrames: Float64Array };

/**
 * @param data cut at every gap
 * @param offAxis the share of the motion that is at right angles to the axis, where that is more than noise could give
 */
export function* checkTracks(
  file: string,
  positions: Positions,
  data: Named,
  { axis, offAxis = 0, planeAllowed }: { axis: string; offAxis?: number; planeAllowed?: boolean },
): Generator<Finding> {
  if (offAxis > (limits.offAxis[axis as keyof typeof limits.offAxis] ?? 1))
    yield finding("off axis", { file }, { share: offAxis, axis, planeAllowed });
  const mislinks = mislinksIn(data);
  if (mislinks.count > 0) yield finding("mislinks", { file }, mislinks);

  const share = shareDrawn(positions);
  if (share > 0) return yield finding("straight lines", { file }, { share });
  const repeats = shareRepeated(data);
  if (repeats >= limits.repeats[1]) yield finding("repeats", { file }, { share: repeats });
  const first = stretchesOf(data.increments.subarray(0, MOST_INCREMENTS), data.lengths.subarray(0, MOST_INCREMENTS));
  if (WIDTHS.some((width) => isSmoothed(first, width))) yield finding("smoothed", { file }, {});
}

/** The share of the moving steps that lie on straight lines, where it shows tracks that were drawn by hand. Else 0. */
export function shareDrawn(positions: Positions): number {
  const shares = Object.values(positions.coordinates).map((values) => (values ? shareOnLines(positions, values) : 0));
  return Math.max(0, ...shares.filter((share) => share >= limits.straight[1]));
}

/**
 * A velocity-jump process has a top speed, so its largest increments come in company. A wrong link is far beyond
 * nearly all the others, and unlike a rare run it is not continued by the step before or after.
 */
function mislinksIn({ increments: dx, incrementsY: dy, lengths, tracks, firstFrames }: Named) {
  const n = dx.length;
  const dot = (i: number, j: number): number => dx[i] * dx[j] + (dy ? dy[i] * dy[j] : 0);
  const sizeOf = (i: number): number => (dy ? Math.hypot(dx[i], dy[i]) : Math.abs(dx[i]));
  const found = { count: 0, factor: limits.mislink[Number(n < 100)], largest: 0, track: "", frame: 0 };
  const ordinary = new Float32Array(n).map((_, i) => sizeOf(i)).sort()[n - 1 - Math.max(4, Math.ceil(0.02 * n))];
  if (n < 20 || ordinary === 0) return found;
  for (let stretch = 0, from = 0; stretch < lengths.length; from += lengths[stretch++]) {
    const to = from + lengths[stretch];
    for (let i = from; i < to; i++) {
      const size = sizeOf(i);
      if (size <= found.factor * ordinary) continue;
      if ([i - 1, i + 1].some((j) => j >= from && j < to && dot(i, j) > 0.2 * dot(i, i))) continue;
      found.count++;
      if (size > found.largest)
        Object.assign(found, { largest: size, track: tracks[stretch], frame: firstFrames[stretch] + i - from });
    }
  }
  return found;
}

/** Independent noise never gives the same increment twice running; interpolation and coarse rounding do. */
function shareRepeated({ increments, lengths }: Increments): number {
  let repeats = 0;
  for (let stretch = 0, from = 0; stretch < lengths.length; from += lengths[stretch++]) {
    for (let i = from + 1; i < from + lengths[stretch]; i++) {
      if (Math.abs(increments[i] - increments[i - 1]) <= 1e-6 * Math.abs(increments[i])) repeats++;
    }
  }
  return repeats < limits.repeats[0] ? 0 : repeats / (increments.length - lengths.length);
}

/**
 * A jolt that enters an average over w frames leaves it w frames later. So the changes between successive increments
 * are opposed at that lag, where noise, diffusion and switches oppose only those that are neighbours.
 */
function isSmoothed(stretches: readonly Float64Array[], width: number): boolean {
  let [sum, pairs] = [0, 0];
  for (const dy of stretches) {
    for (let i = 1 + width; i < dy.length; i++, pairs++)
      sum += Math.sign(dy[i] - dy[i - 1]) * Math.sign(dy[i - width] - dy[i - width - 1]);
  }
  return sum < limits.unsmoothed * pairs - 3 * Math.sqrt(pairs);
}

/**
 * Tools that trace a kymograph by hand save a position for each frame, on straight lines between the user's clicks.
 * Three steps running then agree to within the rounding of the file, which noise would not allow.
 */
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
  return straight >= limits.straight[0] ? straight / moving : 0;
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
