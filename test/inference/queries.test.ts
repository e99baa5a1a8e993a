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

it("gives each waiting query its own motion again, after another fit has used the same", () => {
  const models = { still: { states: { still: { velocity: "fit" } }, sigma: 1 } };
  const maker = new MotionMaker(fittingOf({ dt: 1, models }).models[0], 1);
  function* asking(...rounds) {
    for (const round of rounds) yield round.map((velocity) => Float64Array.of(velocity));
  }
  const velocitiesOf = (queries) => queries.map(({ motion }) => motion).map(({ velocities }) => velocities[0]);
  const [one, other] = [asking([1, 2], [5, 6, 7]), asking([3, 4])].map((fit) => asQueries(fit, maker, { dataset: 0 }));
  const [first, second] = [one.next().value, other.next().value];
  expect([first, second, first].flatMap(velocitiesOf)).toEqual([1, 2, 3, 4, 1, 2]);
  expect([one.next(new Float64Array(2)).value, second].flatMap(velocitiesOf)).toEqual([5, 6, 7, 3, 4]);
});
