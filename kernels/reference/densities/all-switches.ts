import { powerOfTwoAtLeast } from "../../fourier.js";
import type { Motion } from "../../motion.js";
import { MAX_FFT_NODES } from "../../small-sigma.js";
import { type Period, StepTransform } from "../step-transform.js";
import type { ScaledDensity } from "./step-density.js";

/** All lengths here are in units of 2σ. Between nodes, G is a Gaussian blur of a table that was sharpened to match. */
const LONGEST_STEP = 0.2;
const BLUR_VARIANCE = 0.1;
const BLUR_REACH = 2.8;
/** A period leaves out mass of at most exp(−DEPTH). */
const DEPTH = 50;
/** A table's rounding is about 1e-16 of its peak, so a value this far below the peak still has ten digits. */
const TRUSTED = 1e-6;
/** How many values the tilted tables may hold between them. */
const CACHE_SIZE = 2 ** 24;

/** The weights of the nodes in reach. A step is never under half the longest. */
const blur = new Float64Array(Math.ceil((4 * BLUR_REACH) / LONGEST_STEP) + 2);

interface Table extends Period {
  readonly tilt: number;
  readonly cumulant: number;
  readonly values: Float64Array;
  readonly peak: number;
}

/**
 * G with any number of switches, and diffusion, by Fourier inversion. A table's rounding noise hides G far from its
 * peak, so an increment out there gets a table that is tilted towards it. Gives NaN where σ is too small to resolve.
 */
export function allSwitches(motion: Motion, start: Float64Array): ScaledDensity {
  const transform = new StepTransform(motion, start);
  const tables: Table[] = [];
  /** The log of the factor that turns a table's values at x, noise and all, into G. */
  const logScale = (table: Table, x: number): number => table.cumulant - table.tilt * x;

  function addTable(tilt: number): Table | undefined {
    const period = periodFor(transform, tilt);
    if (!(period.size <= MAX_FFT_NODES)) return undefined;
    const values = transform.invert(period, tilt, BLUR_VARIANCE);
    while (tables.length > 1 && tables.reduce((sum, table) => sum + table.values.length, 0) > CACHE_SIZE) tables.pop();
    tables.push({ tilt, cumulant: transform.cumulant(tilt), values, peak: largestOf(values), ...period });
    return tables.at(-1);
  }

  function bestTable(x: number, out: Float64Array): Table | undefined {
    let known = tables[0];
    for (let t = 1; t < tables.length; t++) if (logScale(tables[t], x) < logScale(known, x)) known = tables[t];
    if (interpolate(known, x, out) > TRUSTED * known.peak) return known;
    const tilt = saddlePoint(transform, x);
    // Between two steps G can be small without being in a tail. No tilt helps there.
    if (transform.cumulant(tilt) - tilt * x > logScale(known, x) - 3) return known;
    const tilted = addTable(tilt);
    if (tilted) interpolate(tilted, x, out);
    return tilted;
  }

  const resolved = addTable(0) !== undefined;
  const logUnit = Math.log(transform.unit);
  return (dy, out) => {
    const x = (dy - transform.centre) / transform.unit;
    const table = resolved ? bestTable(x, out) : undefined;
    for (let i = 0; i < out.length; i++) out[i] = Math.max(out[i], 0);
    return table ? logScale(table, x) - logUnit : Number.NaN;
  };
}

/** Writes the table's entries at x to `out`, and returns the largest. */
function interpolate({ origin, step, size, values }: Table, x: number, out: Float64Array): number {
  const first = Math.max(0, Math.ceil((x - BLUR_REACH - origin) / step));
  const last = Math.min(size - 1, Math.floor((x + BLUR_REACH - origin) / step));
  // From node to node a Gaussian changes by a ratio that itself changes by a constant factor.
  const distance = x - origin - first * step;
  let weight = (step / Math.sqrt(2 * Math.PI * BLUR_VARIANCE)) * Math.exp(-(distance * distance) / (2 * BLUR_VARIANCE));
  let ratio = Math.exp((step * (distance - step / 2)) / BLUR_VARIANCE);
  const factor = Math.exp(-(step * step) / BLUR_VARIANCE);
  const taps = (last - first + 1) | 0;
  for (let j = 0; j < taps; j++, weight *= ratio, ratio *= factor) blur[j] = weight;
  const entries = out.length;
  // Three sums at once share their weights, and need not wait for one another. Past the last entry they repeat it.
  for (let a = 0; a < entries; a += 3) {
    const b = Math.min(a + 1, entries - 1);
    const c = Math.min(a + 2, entries - 1);
    let sumA = 0;
    let sumB = 0;
    let sumC = 0;
    for (let j = 0, row = (first * entries) | 0; j < taps; j++, row += entries) {
      sumA += blur[j] * values[row + a];
      sumB += blur[j] * values[row + b];
      sumC += blur[j] * values[row + c];
    }
    out[a] = sumA;
    out[b] = sumB;
    out[c] = sumC;
  }
  return largestOf(out);
}

function largestOf(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > largest) largest = values[i];
  return largest;
}

/** A period that holds the tilted density. A strong tilt gathers it at one edge, which keeps the period short. */
function periodFor(transform: StepTransform, tilt: number): Period {
  const edge = (side: number): number => {
    if (tilt === 0) return side * (transform.reach + Math.sqrt(DEPTH) * transform.width);
    // Chernoff: the mass beyond b is at most exp(K(θ + t) − K(θ) − t b), for every t > 0.
    const here = transform.cumulant(tilt);
    let nearest = Infinity;
    for (let t = 16; t > 1e-6; t /= 2) {
      const bound = (transform.cumulant(tilt + side * t) - here + DEPTH) / t;
      if (bound > nearest) break;
      nearest = bound;
    }
    return side * nearest;
  };
  const [low, high] = [edge(-1), edge(1)];
  const size = powerOfTwoAtLeast((high - low) / LONGEST_STEP);
  return { origin: low, step: (high - low) / size, size };
}

/** The tilt that puts the density's mean at x: the minimum of K(θ) − θx, by golden section. */
function saddlePoint(transform: StepTransform, x: number): number {
  const cost = (tilt: number): number => transform.cumulant(tilt) - tilt * x;
  // The noise alone moves the mean by θ / 2, and the steps by no more than their reach.
  let [low, high] = [Math.min(0, 2 * (x - transform.reach)), Math.max(0, 2 * (x + transform.reach))];
  const fine = 0.1 / (transform.reach + transform.width);
  let inner = low + 0.382 * (high - low);
  let least = cost(inner);
  for (let i = 0; i < 100 && high - low > fine; i++) {
    const probe = inner + 0.382 * (high - inner > inner - low ? high - inner : low - inner);
    const value = cost(probe);
    const [worse, better] = value < least ? [inner, probe] : [probe, inner];
    if (worse < better) low = worse;
    else high = worse;
    [inner, least] = [better, Math.min(value, least)];
  }
  return inner;
}
