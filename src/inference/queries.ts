import type { Query } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import type { MotionMaker } from "../model/model.js";
import { type Fitter, translated } from "./fitter.js";

/** A new motion costs a third as much as its likelihood. So this many are kept from fit to fit, for each number of states. */
const MOST_SPARE = 8192;
const spares: Motion[][] = [];

/** Turns a fitter's vectors θ into queries for a back end. */
export function* asQueries<Result>(
  fitter: Fitter<Result>,
  maker: MotionMaker,
  { dataset, family, typicalSigma, rough }: Omit<Query, "motion" | "blocks">,
): Fitter<Result, Query> {
  spares[maker.states] ??= [];
  const spare = spares[maker.states];
  const queries: Query[] = [];
  const result = yield* translated(fitter, (theta, slot) => {
    if (slot < queries.length) maker.fill(queries[slot].motion, theta);
    else queries.push({ dataset, motion: maker.make(theta, spare.pop()), family, typicalSigma, rough });
    return queries[slot];
  });
  for (let i = 0; i < queries.length && spare.length < MOST_SPARE; i++) spare.push(queries[i].motion);
  return result;
}
