import { expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { scaledOneSwitch } from "../../kernels/reference/densities/one-switch.js";
import { filterFor, logLikelihood } from "../../kernels/reference/likelihood.js";
import { scaledPass } from "../../kernels/reference/scaled-pass.js";
import { stationary } from "../../kernels/stationary.js";
import { Random } from "../../src/model/random.js";
import { randomValues, simulated, tracksOf } from "../support/motions.js";

const KIND = { likelihood: "track", switches: 1 } as const;

function inLogarithms(motion, data) {
  const filter = filterFor(motion, data, KIND, "exact");
  filter.restart(0);
  return data.increments.reduce((sum, dy) => sum + filter.advance(dy), 0);
}

function scaled(motion, data) {
  return scaledPass(scaledOneSwitch(motion), stationary(motion), data, true);
}

it("gives the value of the pass in logarithms, on a model's own tracks and far from them", () => {
  for (let seed = 0; seed < 60; seed++) {
    const values = randomValues(new Random("scaled", seed), 2 + (seed % 3), false);
    const [motion, own] = [motionOf(values), simulated(values, 200, seed)];
    const far = tracksOf(Array.from(own.increments, (dy, i) => (i % 50 ? dy : dy + 40 * values.sigma)));
    expect(scaled(motion, own), `seed ${seed}`).toBeCloseTo(inLogarithms(motion, own), 8);
    expect(logLikelihood(motion, far, KIND) / inLogarithms(motion, far), `seed ${seed}`).toBeCloseTo(1, 11);
  }
});

it("hands over where a path that underflowed ends as the likeliest", () => {
  // Neither state is ever left. The first step all but rules out the one that the other two then call for.
  const transitions = [
    [0, 0],
    [0, 0],
  ];
  const motion = motionOf({ velocities: [0, 100], rates: [0, 0], share: [0.5, 0.5], transitions, sigma: 1, dt: 1 });
  const data = tracksOf([0, 100, 100]);
  expect(scaled(motion, data)).toBeNaN();
  const expected = Math.log(0.5) - 100 ** 2 / 4 - 3 * Math.log(2 * Math.sqrt(Math.PI));
  expect(logLikelihood(motion, data, KIND)).toBeCloseTo(expected, 9);
});
