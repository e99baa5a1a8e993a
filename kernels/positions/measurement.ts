// What the likelihoods `positions` and `camera` take from the data, once, before any fit.

import { sum, sumOver } from "../arrays.js";
import type { Increments, LikelihoodKind } from "../backend.js";
import { pixelOf } from "./pixels.js";

export interface Measurement {
  /** [stretches] Each one's σ over the dataset's. Few values occur, so that stretches share tables. */
  readonly factors: Float64Array;
  /** The width of an outlier's Cauchy density: half the largest |Δy|. */
  readonly outlierWidth: number;
}

/** A track says nothing of its precision with fewer changes than this. */
const FEWEST_CHANGES = 3;
/** In pixels, the median change that an error of a pixel over √12 would give. */
const ROUNDING_CHANGE = 0.48;
/** A track is rounded or interpolated if this share of its increments repeat the one before. */
const REPEATING = 0.05;

const known = { common: new WeakMap<Increments, Measurement>(), track: new WeakMap<Increments, Measurement>() };

export function measurementOf(
  data: Increments,
  { precision = "common" }: Pick<LikelihoodKind, "precision">,
): Measurement {
  const measurement = known[precision].get(data) ?? {
    factors: precision === "track" ? precisionFactors(data) : new Float64Array(data.lengths.length).fill(1),
    // Where every increment is 0 there is no length to go by.
    outlierWidth: longestStep(data) / 2 || 1,
  };
  known[precision].set(data, measurement);
  return measurement;
}

function longestStep({ increments: x, incrementsY: y }: Increments): number {
  let longest = 0;
  for (let i = 0; i < x.length; i++) longest = Math.max(longest, y ? Math.hypot(x[i], y[i]) : Math.abs(x[i]));
  return longest;
}

export function outlierDensity(dy: number, width: number): number {
  return 1 / (Math.PI * width * (1 + (dy / width) ** 2));
}

/**
 * The log of each track's median |Δy_(i+1) − Δy_i|, shrunk towards the dataset's by its sampling variance, and
 * rounded to a quarter power of 2.
 */
function precisionFactors(data: Increments): Float64Array {
  const factors = new Float64Array(data.lengths.length).fill(1);
  const tracks = noiseLevels(data);
  if (tracks.length < 2) return factors;
  const mean = sumOver(tracks, ({ level }) => level) / tracks.length;
  const observed = sumOver(tracks, ({ level }) => (level - mean) ** 2) / (tracks.length - 1);
  const between = Math.max(0, observed - sumOver(tracks, ({ variance }) => variance) / tracks.length);
  const weight = ({ variance }: NoiseLevel): number => 1 / (between + variance);
  const centre = sumOver(tracks, (track) => track.level * weight(track)) / sumOver(tracks, weight);
  for (const track of tracks) {
    const shrunk = (track.level - centre) * between * weight(track);
    factors.fill(2 ** (Math.round((4 * shrunk) / Math.LN2) / 4), track.firstStretch, track.endStretch);
  }
  return factors;
}

interface TrackStretches {
  readonly firstStretch: number;
  readonly endStretch: number;
}

interface TrackChanges extends TrackStretches {
  /** Each |Δy_(i+1) − Δy_i|, ascending. */
  readonly changes: Float64Array;
}

interface NoiseLevel extends TrackStretches {
  readonly level: number;
  readonly variance: number;
}

/** The tracks that say something of their precision. */
function noiseLevels(data: Increments): NoiseLevel[] {
  const { all, tracks } = changesOf(data);
  const mean = sum(all) / all.length;
  const pixel = pixelOf(data.increments);
  // The log of a median length in the plane has 0.4 of the variance that it has on a line.
  return tracks.flatMap(({ changes, ...stretches }) => {
    const count = changes.length;
    const median = (changes[(count - 1) >> 1] + changes[count >> 1]) / 2;
    // Where positions are rounded or interpolated, a median of 0 is common and says nothing. Arithmetic, or an axis
    // that is askew of the pixels, turns that 0 into a small number, which must not pass for precision.
    const repeats = changes[Math.floor(REPEATING * count)] <= 1e-9 * mean;
    const least = Math.max(ROUNDING_CHANGE * pixel, repeats ? mean / 4 : 0);
    return count >= FEWEST_CHANGES && median > least
      ? [{ level: Math.log(median), variance: (data.incrementsY ? 0.8 : 2) / count, ...stretches }]
      : [];
  });
}

/** In the plane a change is a length. Steady motion cancels only between increments that span as many frames. */
function changesOf(data: Increments): { all: Float64Array; tracks: TrackChanges[] } {
  const { increments, incrementsY, spans, lengths, tracks } = data;
  const found: TrackChanges[] = [];
  const changes = new Float64Array(increments.length);
  let end = 0;
  for (let stretch = 0, firstStretch = 0, next = 0, first = 0; stretch < lengths.length; stretch++) {
    for (let i = next + 1; i < next + lengths[stretch]; i++) {
      if (spans && spans[i] !== spans[i - 1]) continue;
      const change = increments[i] - increments[i - 1];
      changes[end++] = incrementsY ? Math.hypot(change, incrementsY[i] - incrementsY[i - 1]) : Math.abs(change);
    }
    next += lengths[stretch];
    if (tracks && tracks[stretch + 1] === tracks[stretch]) continue;

    found.push({ firstStretch, endStretch: stretch + 1, changes: changes.subarray(first, end).sort() });
    [firstStretch, first] = [stretch + 1, end];
  }
  return { all: changes.subarray(0, end), tracks: found };
}
