import { firstAtLeast } from "../../../kernels/arrays.js";
import { normalQuantile } from "../../common/normal.js";

/** Normal scores already worked out, by twice the rank. Every fit of a study has the same number of draws. */
let scores = new Float64Array(0);
const MOST_REMEMBERED = 2 ** 20;

function scoreOf(twiceRank: number, count: number): number {
  const size = count > MOST_REMEMBERED ? 0 : 2 * count + 1;
  if (scores.length !== size) scores = new Float64Array(size);
  const score = scores[twiceRank] || normalQuantile((twiceRank / 2 - 3 / 8) / (count + 1 / 4));
  if (twiceRank < scores.length) scores[twiceRank] = score;
  return score;
}

/**
 * One parameter's draws, ranked. A chain repeats most of its draws, so only the first of each run is sorted and
 * looked up. Each loop is a function of its own, which lets V8 compile it once and for all.
 */
export class Ranking {
  /** The first draw of each run, ascending. */
  private readonly values: Float64Array;
  /** [values] How many draws have each value. Equal values all count at the first of them. */
  private readonly counts: Int32Array;
  /** [draws] The place of each in `values`. */
  private readonly places: Int32Array;

  constructor(draws: Float64Array) {
    this.values = headsOf(draws).sort();
    this.places = placesOf(draws, this.values);
    this.counts = countsOf(this.places, this.values.length);
  }

  /** By linear interpolation, as R and NumPy do by default. */
  quantile(p: number): number {
    const rank = p * (this.places.length - 1);
    const below = this.valueAt(Math.floor(rank));
    return below + (rank % 1) * (this.valueAt(Math.ceil(rank)) - below);
  }

  /** Writes each draw's rank as a normal score, with ties averaged. */
  writeScores(out: Float64Array): void {
    // Distances from below every draw rank as the draws do.
    spread(scoresByDistance(this.values, this.counts, this.values[0], this.places.length), this.places, out);
  }

  /** The same for each draw's distance from the median. */
  writeFoldedScores(out: Float64Array): void {
    spread(scoresByDistance(this.values, this.counts, this.quantile(0.5), this.places.length), this.places, out);
  }

  private valueAt(rank: number): number {
    const { counts } = this;
    let place = 0;
    for (let passed = counts[0]; passed <= rank; passed += counts[place]) place++;
    return this.values[place];
  }
}

function headsOf(draws: Float64Array): Float64Array {
  const heads = new Float64Array(draws.length);
  return heads.subarray(0, copyHeads(draws, heads));
}

function copyHeads(draws: Float64Array, heads: Float64Array): number {
  let count = 1;
  heads[0] = draws[0];
  for (let i = 1; i < draws.length; i++) if (draws[i] !== draws[i - 1]) heads[count++] = draws[i];
  return count;
}

function placesOf(draws: Float64Array, values: Float64Array): Int32Array {
  const places = new Int32Array(draws.length);
  for (let i = 0; i < draws.length; i++) {
    places[i] = i > 0 && draws[i] === draws[i - 1] ? places[i - 1] : firstAtLeast(values, draws[i]);
  }
  return places;
}

function countsOf(places: Int32Array, size: number): Int32Array {
  const counts = new Int32Array(size);
  for (let i = 0; i < places.length; i++) counts[places[i]]++;
  return counts;
}

/** Ranks sorted values by their distance from `centre`, by merging outwards from it. */
function scoresByDistance(values: Float64Array, counts: Int32Array, centre: number, total: number): Float64Array {
  const result = new Float64Array(values.length);
  let up = firstAtLeast(values, centre);
  for (let down = up - 1, passed = 0; passed < total; ) {
    const nearest = Math.min(
      down >= 0 ? centre - values[down] : Infinity,
      up < values.length ? values[up] - centre : Infinity,
    );
    const firstDown = down;
    const firstUp = up;
    let tied = 0;
    while (down >= 0 && centre - values[down] === nearest) tied += counts[down--];
    while (up < values.length && values[up] - centre === nearest) tied += counts[up++];
    const score = scoreOf(2 * passed + tied + 1, total);
    for (let place = firstDown; place > down; place--) result[place] = score;
    for (let place = firstUp; place < up; place++) result[place] = score;
    passed += tied;
  }
  return result;
}

function spread(byPlace: Float64Array, places: Int32Array, out: Float64Array): void {
  for (let i = 0; i < places.length; i++) out[i] = byPlace[places[i]];
}
