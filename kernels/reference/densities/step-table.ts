import { firstAtLeast } from "../../arrays.js";
import type { Motion } from "../../motion.js";
import type { StepDensity } from "./step-density.js";

/** Stands for log 0, which cannot be interpolated. */
const LOG_ZERO = -1e4;

/** G and its integral, interpolated to about three digits. It serves plots and residuals, not likelihoods. */
export class StepTable {
  private readonly n: number;
  private readonly nodes: Float64Array;
  /** [nodes × n × n] */
  private readonly logG: Float64Array;
  /** [nodes × n] The chance of an increment below each node, given the start state. */
  private readonly chances: Float64Array;

  /** @param start π */
  constructor(motion: Motion, start: Float64Array, density: StepDensity) {
    const [n, nodes] = [start.length, likelyIncrements(motion, start)];
    const logG = new Float64Array(nodes.length * n * n);
    const [masses, before] = [new Float64Array(nodes.length * n), new Float64Array(n)];
    for (const [j, dy] of nodes.entries()) {
      const row = logG.subarray(j * n * n, (j + 1) * n * n);
      density(dy, row);
      for (let s = 0; s < n; s++) {
        const sum = row.subarray(s * n, (s + 1) * n).reduce((total, entry) => total + Math.exp(entry), 0);
        if (j > 0) masses[j * n + s] = masses[(j - 1) * n + s] + ((before[s] + sum) * (dy - nodes[j - 1])) / 2;
        before[s] = sum;
      }
    }
    const totals = masses.slice(-n);
    [this.n, this.nodes] = [n, nodes];
    this.logG = logG.map((entry) => Math.max(entry, LOG_ZERO));
    this.chances = masses.map((mass, at) => mass / (totals[at % n] || 1));
  }

  readonly density: StepDensity = (dy, out) => {
    const place = this.placeOf(dy);
    for (let i = 0; i < out.length; i++) out[i] = between(this.logG, place, out.length, i);
  };

  /** The chance of an increment below `dy`, given the log-probability of each start state. */
  below(dy: number, logAlpha: Float64Array): number {
    const place = this.placeOf(dy);
    let chance = 0;
    for (let s = 0; s < this.n; s++) chance += Math.exp(logAlpha[s]) * between(this.chances, place, this.n, s);
    return chance;
  }

  /** The index of the node before `dy`, plus the share of the way to the next. */
  private placeOf(dy: number): number {
    const { nodes } = this;
    const j = Math.max(1, firstAtLeast(nodes, dy)) - 1;
    return j + Math.min(Math.max((dy - nodes[j]) / (nodes[j + 1] - nodes[j]), 0), 1 - 1e-9);
  }
}

function between(rows: Float64Array, place: number, width: number, column: number): number {
  const j = Math.floor(place);
  const at = j * width + column;
  return rows[at] + (place - j) * (rows[at + width] - rows[at]);
}

/** Ascending increments that cover what a motion can make: close together about each state's step, sparser between. */
export function likelyIncrements(
  { velocities, diffusion, spread, sigma, dt }: Motion,
  start: Float64Array,
): Float64Array {
  const evenly = (low: number, high: number, count: number): number[] =>
    Array.from({ length: count + 1 }, (_, j) => low + ((high - low) * j) / count);
  const peaks = [...start.keys()].flatMap((s) => {
    const reach = 7 * Math.sqrt(2 * sigma * sigma + 2 * diffusion[s] * dt + (spread[s] * dt) ** 2);
    return start[s] > 0 ? evenly(velocities[s] * dt - reach, velocities[s] * dt + reach, 140) : [];
  });
  return Float64Array.from(new Set([...peaks, ...evenly(Math.min(...peaks), Math.max(...peaks), 200)])).sort();
}
