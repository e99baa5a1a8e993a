import { expect, it } from "vitest";
import { asQueries } from "../../src/inference/queries.js";
import { MotionMaker } from "../../src/model/model.js";
import { fittingOf } from "../../src/spec/fitting.js";

it("leaves nothing of one model in the motions that the next takes over", () => {
  const run = { velocity: 3, rate: 1, spread: 1, wander: 0.1 };
  const models = {
    rich: { states: { run, pause: { velocity: 0, rate: 2, diffusion: 5 } }, sigma: "fit", outliers: 0.01, exposure: 1 },
    plain: { states: { still: { velocity: 0 }, stuck: { velocity: 0, share: 0.3 } }, sigma: "fit" },
  };
  const seen = [];
  for (const [i, model] of fittingOf({ dt: 0.3, likelihood: "camera", models }).models.entries()) {
    const [maker, theta] = [new MotionMaker(model, 1 + i), Float64Array.of(7 + i)];
    const fitter = (function* () {
      yield [theta];
    })();
    const queries = asQueries(fitter, maker, { dataset: 0 });
    const [{ motion }] = queries.next().value;
    expect(motion).toEqual(maker.make(theta));
    queries.next(new Float64Array(1));
    seen.push(motion);
  }
  expect(seen[1]).toBe(seen[0]);
});
