import { normalQuantile } from "./normal.js";
import { firstAtLeast } from "./statistics.js";

/** Normal scores already worked out, by twice the rank. Every fit of a study has the same number of draws. */
let scores = new Float64Array(0);
const MOST_REMEMBERED = 2 ** 20;

function scoreOf(twiceRank: number, count: number): number {
  const score = (): number => normalQuantile((twiceRank / 2 - 3 / 8) / (count + 1 / 4));
  if (count > MOST_REMEMBERED) return score();
  if (scores.length !== 2 * count + 1) scores = new Float64Array(2 * count + 1);
  scores[twiceRank] ||= score();
  return scores[twiceRank];
}

/**
 * The draws in ascending order, and each draw's rank as a normal score, with ties averaged.
 * A chain repeats most of its draws, so only the first of each run is sorted and looked up.
 */
export function rankNormalise(draws: Float64Array): { sorted: Float64Array; scores: Float64Array } {
  const heads = new Float64Array(draws.length);
  const lengths = new Int32Array(draws.length);
  let runs = 0;
  for (let i = 0; i < draws.length; i++) {
    if (i === 0 || draws[i] !== draws[i - 1]) heads[runs++] = draws[i];
    lengths[runs - 1]++;
  }

  const values = heads.slice(0, runs).sort();
  const places = new Int32Array(runs);
  const counts = new Int32Array(runs);
  for (let run = 0; run < runs; run++) {
    places[run] = firstAtLeast(values, heads[run]);
    counts[places[run]] += lengths[run];
  }

  const sorted = new Float64Array(draws.length);
  const scoreAt = new Float64Array(runs);
  for (let place = 0, below = 0; place < runs; place++) {
    if (counts[place] === 0) continue;
    scoreAt[place] = scoreOf(2 * below + counts[place] + 1, draws.length);
    for (let i = 0; i < counts[place]; i++) sorted[below++] = values[place];
  }

  const normalised = new Float64Array(draws.length);
  for (let run = 0, next = 0; run < runs; run++) {
    for (let i = 0; i < lengths[run]; i++) normalised[next++] = scoreAt[places[run]];
  }
  return { sorted, scores: normalised };
}
