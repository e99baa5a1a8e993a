import type { Increments, Likelihood, LikelihoodKind, Query } from "../../backend.js";
import { hasSpread, networksOf } from "../../positions/network.js";
import { LANES } from "../module.js";
import { isGood, isInRange } from "./guard.js";
import { MOST_NODES, type PositionsInstance } from "./instance.js";
import { type Lane, runPass } from "./pass.js";
import { PassResult, totalOf } from "./pass-result.js";
import { type Stretches, stretchesOf } from "./stretches.js";
import { Tables } from "./tables.js";

/** The tables that a query is tried on, in turn: the most that two nodes are apart, in standard deviations. */
const STEPS = [0.2, 0.05];

/** A query, by its place in the batch, with a lane for each of its networks. */
interface Evaluation {
  readonly index: number;
  readonly lanes: readonly Lane[];
}

/** A batch of queries on its way to being answered. */
interface Batch {
  readonly queries: readonly Query[];
  readonly out: Float64Array;
  /** The places of those that a finer table may serve. */
  tooCoarse: number[];
}

/** Leaves NaN where the kernels cannot vouch for a value. */
export class PositionsLikelihood implements Likelihood {
  private prepared: Stretches[] = [];
  /** [networks] */
  private results: PassResult[] = [];

  constructor(
    private readonly instanceFor: (states: number) => PositionsInstance,
    private readonly datasets: readonly Increments[],
    private readonly kind: LikelihoodKind,
  ) {}

  evaluate(queries: readonly Query[], out: Float64Array): undefined {
    const batch: Batch = { queries, out: out.fill(Number.NaN, 0, queries.length), tooCoarse: [...queries.keys()] };
    for (const step of STEPS) this.tryAll(batch, step);
  }

  release(): void {
    this.prepared = [];
    this.results = [];
  }

  private tryAll(batch: Batch, step: number): void {
    const { queries, tooCoarse: waiting } = batch;
    const together: Evaluation[] = [];
    // The number of networks tells their sizes, since all but one have a single state.
    const areAlike = (a: Evaluation, b: Evaluation): boolean =>
      queries[a.index].dataset === queries[b.index].dataset && a.lanes.length === b.lanes.length;
    batch.tooCoarse = [];
    for (const index of waiting) {
      const evaluation = { index, lanes: this.lanesFor(queries[index], step) };
      if (evaluation.lanes.length === 0) continue;
      if (together.length > 0 && !areAlike(together[0], evaluation)) this.sweep(batch, together.splice(0));
      if (together.push(evaluation) === LANES) this.sweep(batch, together.splice(0));
    }
    if (together.length > 0) this.sweep(batch, together);
  }

  /** Gives none for a query that the kernel cannot take. */
  private lanesFor({ dataset, motion }: Query, step: number): Lane[] {
    const { groups, unit } = this.stretches(dataset);
    const networks = networksOf(motion);
    if (!networks || hasSpread(motion) || groups.length === 0) return [];
    const [least, greatest] = [motion.sigma * groups[0].factor, motion.sigma * groups[groups.length - 1].factor];
    if (!isInRange(motion, networks, least, unit)) return [];
    const lanes = networks.map((network) => ({
      motion,
      network,
      tables: network.states.length > 1 ? new Tables(network, least, greatest, step) : undefined,
    }));
    return (lanes[0].tables?.mostNodes ?? 0) <= MOST_NODES ? lanes : [];
  }

  private sweep({ queries, out, tooCoarse }: Batch, evaluations: readonly Evaluation[]): void {
    const { dataset } = queries[evaluations[0].index];
    const data = this.stretches(dataset);
    const results = evaluations[0].lanes.map(({ network }, k) => {
      const result = this.result(k, data.lengths.length);
      const lanes = evaluations.map((evaluation) => evaluation.lanes[k]);
      runPass(this.instanceFor(network.states.length), data, lanes, result);
      return result;
    });

    const count = this.datasets[dataset].increments.length;
    for (const [lane, { index }] of evaluations.entries()) {
      const total = totalOf(results, lane, data.lengths.length);
      if (queries[index].rough ? Number.isFinite(total.value) : isGood(total, count)) out[index] = total.value;
      else if (isGood({ ...total, variance: 0 }, count)) tooCoarse.push(index);
    }
  }

  private result(network: number, stretches: number): PassResult {
    if (!(this.results[network]?.stretches >= stretches)) this.results[network] = new PassResult(stretches);
    return this.results[network];
  }

  private stretches(dataset: number): Stretches {
    this.prepared[dataset] ??= stretchesOf(this.datasets[dataset], this.kind);
    return this.prepared[dataset];
  }
}
