import type { Query } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import type { MotionMaker } from "../model/model.js";
import { type Fitter, translated } from "./fitter.js";

type Hints = Omit<Query, "motion" | "blocks">;

/**
 * [states][place in a batch] A motion is a dozen objects, and a hundred thousand queries may be waiting for a card. So
 * all the fits of a thread share these, and a query writes its θ into one whenever another has used it since.
 */
const shared: { readonly motion: Motion; holder: ThetaQuery }[][] = [];

class ThetaQuery implements Query {
  readonly dataset: number;
  readonly family?: Motion;
  readonly typicalSigma?: number;
  readonly rough?: boolean;
  private isWritten = false;

  constructor(
    private theta: Float64Array,
    private readonly place: number,
    private readonly maker: MotionMaker,
    { dataset, family, typicalSigma, rough }: Hints,
  ) {
    this.dataset = dataset;
    this.family = family;
    this.typicalSigma = typicalSigma;
    this.rough = rough;
  }

  moveTo(theta: Float64Array): this {
    this.theta = theta;
    this.isWritten = false;
    return this;
  }

  get motion(): Motion {
    const { theta, place, maker } = this;
    shared[maker.states] ??= [];
    const motions = shared[maker.states];
    motions[place] ??= { motion: maker.make(theta), holder: this };
    const { motion, holder } = motions[place];
    if (holder !== this) maker.make(theta, motion);
    else if (!this.isWritten) maker.fill(motion, theta);
    motions[place].holder = this;
    this.isWritten = true;
    return motion;
  }
}

/** Turns a fitter's vectors θ into queries for a back end. Two such fitters share motions, so they cannot share a batch. */
export function asQueries<Result>(fitter: Fitter<Result>, maker: MotionMaker, hints: Hints): Fitter<Result, Query> {
  const queries: ThetaQuery[] = [];
  return translated(fitter, (theta, place) => {
    queries[place] ??= new ThetaQuery(theta, place, maker, hints);
    return queries[place].moveTo(theta);
  });
}
