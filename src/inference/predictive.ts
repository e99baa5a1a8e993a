import type { Increments, Switches } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { stepDensity } from "../../kernels/reference/likelihood.js";
import { firstAtLeast } from "../../kernels/search.js";
import { startOf } from "../model/simulate.js";

/** No probability is taken as nearer 0 or 1 than this, about six standard deviations. */
const TAIL = 1e-9;

/** What a motion predicts for the next increment. A table of G that serves plots and residuals, not likelihoods. */
export class Predictive {
  /** Increments at which the table holds G: close together about each state's step, and sparser between. */
  readonly nodes: Float64Array;
  /** [nodes] π · G · 1 */
  readonly density: Float64Array;
  private readonly start: Float64Array;
  /** [nodes × n × n] */
  private readonly table: Float64Array;
  /** [nodes × n] The chance of an increment below each node, given the start state. */
  private readonly below: Float64Array;

  constructor(motion: Motion, switches: Switches) {
    this.start = startOf(motion);
    this.nodes = nodesFor(motion, this.start);
    const { start, nodes } = this;
    const n = start.length;
    const density = stepDensity(motion, start, switches);
    this.table = new Float64Array(nodes.length * n * n);
    this.below = new Float64Array(nodes.length * n);
    this.density = new Float64Array(nodes.length);

    const before = new Float64Array(n);
    for (const [j, dy] of nodes.entries()) {
      const row = this.table.subarray(j * n * n, (j + 1) * n * n);
      density(dy, row);
      for (let s = 0; s < n; s++) {
        let sum = 0;
        for (let at = s * n; at < (s + 1) * n; at++) {
          row[at] = Math.exp(row[at]);
          sum += row[at];
        }
        this.density[j] += start[s] * sum;
        if (j > 0) this.below[j * n + s] = this.below[(j - 1) * n + s] + ((before[s] + sum) * (dy - nodes[j - 1])) / 2;
        before[s] = sum;
      }
    }
    const totals = this.below.slice(-n);
    this.below = this.below.map((mass, at) => mass / (totals[at % n] || 1));
  }

  /** For each increment, the chance of a lower one, given those before it in its track. */
  transform({ increments, lengths }: Increments): Float64Array {
    const { nodes, table, below, start } = this;
    const n = start.length;
    const chances = new Float64Array(increments.length);
    const [alpha, next] = [new Float64Array(n), new Float64Array(n)];
    let i = 0;
    for (const length of lengths) {
      alpha.set(start);
      for (const end = i + length; i < end; i++) {
        const j = Math.max(1, firstAtLeast(nodes, increments[i]));
        const t = Math.min(Math.max((increments[i] - nodes[j - 1]) / (nodes[j] - nodes[j - 1]), 0), 1);
        let [chance, total] = [0, 0];
        for (let u = 0; u < n; u++) {
          chance += alpha[u] * ((1 - t) * below[(j - 1) * n + u] + t * below[j * n + u]);
          next[u] = 0;
          for (let s = 0, at = j * n * n + u; s < n; s++, at += n) {
            next[u] += alpha[s] * ((1 - t) * table[at - n * n] + t * table[at]);
          }
          total += next[u];
        }
        chances[i] = Math.min(Math.max(chance, TAIL), 1 - TAIL);
        for (let u = 0; u < n; u++) alpha[u] = total > 0 ? next[u] / total : start[u];
      }
    }
    return chances;
  }
}

function nodesFor({ velocities, diffusion, sigma, dt }: Motion, start: Float64Array): Float64Array {
  const evenly = (low: number, high: number, count: number): number[] =>
    Array.from({ length: count + 1 }, (_, j) => low + ((high - low) * j) / count);
  const peaks = [...start.keys()].flatMap((s) => {
    const reach = 7 * Math.sqrt(2 * sigma * sigma + 2 * diffusion[s] * dt);
    return start[s] > 0 ? evenly(velocities[s] * dt - reach, velocities[s] * dt + reach, 140) : [];
  });
  return Float64Array.from(new Set([...peaks, ...evenly(Math.min(...peaks), Math.max(...peaks), 200)])).sort();
}
