import {
  type Backend,
  FOLLOWS_STATE,
  type Increments,
  type Likelihood,
  type LikelihoodKind,
  type Query,
} from "../backend.js";
import { effectiveSigma } from "../motion.js";
import { reference } from "../reference/index.js";
import { logLikelihood } from "../reference/likelihood.js";
import { withFallback } from "../single/fallback.js";
import { isGood, SMALLEST_SIGMA, splineError } from "../single/guard.js";
import { isWorthRefining } from "../small-sigma.js";
import { solveStationary } from "../stationary.js";
import { CameraLikelihood } from "./camera.js";
import type { DataLayout } from "./data-layout.js";
import { Instance } from "./instance.js";
import { LayoutCache, stepFor } from "./layout-cache.js";
import { LANES, type WasmSource } from "./module.js";
import { Pass } from "./pass.js";
import { PositionsInstance } from "./positions/instance.js";
import { PositionsLikelihood } from "./positions/likelihood.js";

/** WebAssembly SIMD: four parameter sets at a time, on tables of G. */
export class SimdBackend implements Backend {
  readonly name = "simd";
  readonly device = "CPU, WebAssembly SIMD";
  handedOver = 0;
  private readonly instances: Instance[] = [];
  private readonly positionsInstances: PositionsInstance[] = [];

  constructor(private readonly wasm: WasmSource) {}

  load(datasets: readonly Increments[], kind: LikelihoodKind): Likelihood {
    const guarded = (fast: Likelihood): Likelihood => withFallback(fast, () => reference.load(datasets, kind), this);
    switch (kind.likelihood) {
      case "track":
      case "marginal":
        return new SimdLikelihood(this, datasets, kind);
      case "positions":
        return guarded(new PositionsLikelihood((states) => this.positionsInstance(states), datasets, kind));
      case "camera":
        return guarded(new CameraLikelihood(datasets, kind));
    }
  }

  instance(states: number): Instance {
    this.instances[states] ??= new Instance(states, this.wasm);
    return this.instances[states];
  }

  private positionsInstance(states: number): PositionsInstance {
    this.positionsInstances[states] ??= new PositionsInstance(states, this.wasm);
    return this.positionsInstances[states];
  }
}

/** Six-point interpolation errs by at most this much of the sixth difference. The eight points used do better. */
const LAGRANGE_ERROR = 5 / 1024;
/** A query is tried on its grid, then on one twice as fine, then on none, and last in double precision. */
const [GRID, FINE_GRID, DIRECT, DOUBLE, DONE] = [0, 1, 2, 3, 4];

/** A query's progress. */
interface Evaluation {
  stage: number;
  /** The grid's step at this stage, or 0 for none. */
  step: number;
  readonly start: Float64Array;
}

/** [states] They serve every call and dataset in turn, since a sampler makes millions of queries. */
const EVALUATIONS: Evaluation[][] = [];

class SimdLikelihood implements Likelihood {
  private readonly caches: LayoutCache[];
  private instance?: Instance;
  private pass?: Pass;
  private evaluations: Evaluation[] = [];
  /** The query in each lane. */
  private readonly lanes = new Int32Array(LANES);

  constructor(
    private readonly backend: SimdBackend,
    datasets: readonly Increments[],
    private readonly kind: LikelihoodKind,
  ) {
    this.caches = datasets.map((data) => new LayoutCache(data, kind));
  }

  evaluate(queries: readonly Query[], out: Float64Array): undefined {
    if (queries.length === 0) return;
    const states = queries[0].motion.rates.length;
    if (!this.pass || this.instance?.states !== states) {
      this.release();
      this.instance = this.backend.instance(states);
      this.pass = new Pass(this.instance, this.kind);
      this.evaluations = EVALUATIONS[states] ??= [];
    }
    for (let i = 0; i < queries.length; i++) {
      this.evaluations[i] ??= { stage: GRID, step: 0, start: new Float64Array(states) };
      this.begin(queries[i], this.evaluations[i]);
      out[i] = -Infinity;
    }
    for (let i = 0; i < queries.length; i++) {
      const evaluation = this.evaluations[i];
      while (evaluation.stage < DOUBLE) this.sweep(this.instance, this.pass, queries, i, out);
      if (evaluation.stage === DONE) continue;
      this.backend.handedOver++;
      out[i] = logLikelihood(queries[i].motion, this.caches[queries[i].dataset].data, this.kind);
    }
  }

  release(): void {
    this.instance?.clear();
  }

  private begin({ dataset, motion, typicalSigma }: Query, evaluation: Evaluation): void {
    const { unit } = this.caches[dataset];
    const sigma = effectiveSigma(motion);
    evaluation.step = stepFor(sigma, typicalSigma ?? unit);
    if (!solveStationary(motion, evaluation.start)) evaluation.stage = DONE;
    else evaluation.stage = sigma >= SMALLEST_SIGMA * unit ? GRID : DOUBLE;
  }

  /** Tries query `first`, with the next few that want the same dataset and grid. */
  private sweep(instance: Instance, pass: Pass, queries: readonly Query[], first: number, out: Float64Array): void {
    const { evaluations, lanes } = this;
    const { dataset } = queries[first];
    const { step } = evaluations[first];
    const cache = this.caches[dataset];
    const layout = cache.layout(instance, step);

    pass.size = 0;
    for (let i = first; i < queries.length && pass.size < LANES && queries[i].dataset === dataset; i++) {
      if (evaluations[i].stage >= DOUBLE || evaluations[i].step !== step) continue;
      lanes[pass.size] = i;
      pass.add(queries[i].motion, evaluations[i].start, cache.unit);
    }
    const count = cache.data.increments.length;
    pass.run(layout, cache.unit, count);

    for (let lane = 0; lane < pass.size; lane++) {
      const i = lanes[lane];
      const evaluation = evaluations[i];
      const value = pass.values[lane];
      const loss = pass.losses[lane];
      const error = layout.grid.nodes > 0 ? loss + this.gridError(pass, lane, step, queries[i]) : loss;
      out[i] = value;
      evaluation.stage = isGood(value, error, count)
        ? DONE
        : this.stageAfter(evaluation.stage, layout, isGood(value, loss, count));
      evaluation.step = evaluation.stage === FINE_GRID ? step / 2 : 0;
    }
  }

  /** @param gridAtFault whether the value would have been good but for the grid's error */
  private stageAfter(failed: number, { grid, blocks }: DataLayout, gridAtFault: boolean): number {
    if (grid.nodes === 0) return DOUBLE;
    const increments = blocks.length === 1 ? blocks[0].count : Infinity;
    const refine = failed === GRID && gridAtFault && isWorthRefining(this.kind.switches, grid.nodes, increments);
    return refine ? FINE_GRID : DIRECT;
  }

  private gridError({ risks, lossGrowths }: Pass, lane: number, step: number, { motion }: Query): number {
    if (!FOLLOWS_STATE[this.kind.likelihood]) return LAGRANGE_ERROR * risks[lane];
    return splineError(step / (2 * effectiveSigma(motion)), risks[lane], lossGrowths[lane]);
  }
}
