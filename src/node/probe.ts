import type { Backend, Increments, Query } from "../../kernels/backend.js";
import { Starts } from "../inference/optimiser/starts.js";
import type { Model } from "../model/model.js";
import { extentOf } from "../model/priors.js";
import { Random } from "../model/random.js";
import { Space } from "../model/space.js";
import type { Fitting } from "../spec/spec.js";

/** Parameter sets like those that a fit would try, each four times over, as a sampler's chains are alike. */
export function trialQueries(model: Model, data: Increments, fitting: Fitting, count: number): Query[] {
  const space = new Space(model, extentOf(data, fitting));
  const starts = new Starts(space, data, fitting);
  return Array.from({ length: count }, (_, i) => {
    const cube = starts.draw(2 * (i >> 2), new Random("trial", i >> 2));
    return {
      dataset: 0,
      motion: space.maker.make(
        space.complete(
          cube.map(() => Number.NaN),
          cube,
        ),
      ),
    };
  });
}

/** Evaluates `queries` for about a tenth of a second, and returns their values and the least time that one took. */
export async function probe(
  backend: Backend,
  fitting: Fitting,
  data: Increments,
  queries: readonly Query[],
): Promise<{ values: Float64Array; secondsEach: number }> {
  const likelihood = backend.load([data], fitting);
  const values = new Float64Array(queries.length);
  let least = Infinity;
  try {
    // The first pass also pays for compiling.
    for (let pass = 0, end = performance.now() + 100; pass < 2 || performance.now() < end; pass++) {
      const started = performance.now();
      await likelihood.evaluate(queries, values);
      least = Math.min(least, performance.now() - started);
    }
  } finally {
    likelihood.release();
  }
  return { values, secondsEach: least / 1000 / queries.length };
}
