import type { StepDensity } from "./densities/step-density.js";
import type { StepTable } from "./densities/step-table.js";
import type { Filter } from "./filter.js";
import { logSum } from "./special.js";

/**
 * The paper's forward pass, α ← α · G, which takes the noise of successive increments to be independent. It works in
 * logarithms throughout, so that nothing underflows however far an increment lies from the model.
 */
export class IndependentFilter implements Filter {
  readonly states: number[];
  /** [n] log α */
  readonly carried: Float64Array;
  private readonly logStart: Float64Array;
  private readonly logG: Float64Array;
  /** [n][n] log(α_s G_su), by u and then s, and [n] their sums over s. */
  private readonly terms: Float64Array[];
  private readonly sums: Float64Array;

  /**
   * @param start π
   * @param table gives the table that `below` reads, which a likelihood alone never pays for
   */
  constructor(
    start: Float64Array,
    private readonly density: StepDensity,
    private readonly table: () => StepTable,
  ) {
    const n = start.length;
    this.states = [...start.keys()];
    this.logStart = start.map(Math.log);
    this.carried = new Float64Array(n);
    this.logG = new Float64Array(n * n);
    this.terms = this.states.map(() => new Float64Array(n));
    this.sums = new Float64Array(n);
  }

  restart(): void {
    this.carried.set(this.logStart);
  }

  advance(dy: number): number {
    const { carried: logAlpha, logG, terms, sums } = this;
    const n = sums.length;
    this.density(dy, logG);
    for (let u = 0; u < n; u++) {
      for (let s = 0; s < n; s++) terms[u][s] = logAlpha[s] + logG[s * n + u];
      sums[u] = logSum(terms[u]);
    }
    const logDensity = logSum(sums);
    for (let u = 0; u < n; u++) logAlpha[u] = sums[u] - logDensity;
    return logDensity;
  }

  below(dy: number): number {
    return this.table().below(dy, this.carried);
  }

  probabilities(out: Float64Array): void {
    for (let s = 0; s < this.carried.length; s++) out[s] = Math.exp(this.carried[s]);
  }

  weights(out: Float64Array): void {
    const { terms, sums } = this;
    const n = sums.length;
    out.fill(0);
    for (let u = 0; u < n; u++) {
      if (sums[u] > -Infinity) for (let s = 0; s < n; s++) out[u * (n + 1) + s] = Math.exp(terms[u][s] - sums[u]);
    }
  }
}
