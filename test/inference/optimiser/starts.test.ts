import { expect, it } from "vitest";
import { Starts } from "../../../src/inference/optimiser/starts.js";
import { extentOf } from "../../../src/model/priors.js";
import { Random } from "../../../src/model/random.js";
import { Space } from "../../../src/model/space.js";
import { fittingOf } from "../../../src/spec/fitting.js";
import { incrementsOf } from "../../support/fits.js";
import { tracksOf } from "../../support/motions.js";
import { THREE_STATE_TRUTH } from "../../support/specs.js";

it("guesses every parameter from the data alone, and gives a second guess rates of its own", () => {
  const fitting = fittingOf({ dt: 0.3, models: { three: { extends: "three-state" } } });
  const data = tracksOf([...incrementsOf(THREE_STATE_TRUTH, 1600)[0]]);
  const space = new Space(fitting.models[0], extentOf(data, fitting));
  const guesses = new Starts(space, data, fitting).guesses(2, new Random(1));
  const [first, second] = guesses.map((cube) => space.maker.make(space.at(cube)));
  // The rarest state has some 80 steps with no switch beside them. Each has a noise of 236, which neighbours share.
  for (const [s, velocity] of [2000, -1500, 0].entries()) {
    for (const { velocities } of [first, second]) expect(Math.abs(velocities[s] - velocity)).toBeLessThan(60);
  }
  // The median of all the differences of successive steps would give about 65.
  expect(Math.abs(first.sigma / 50 - 1)).toBeLessThan(0.15);
  for (const [i, p] of [0, 0.2, 0.8, 0.3, 0, 0.7, 0.7, 0.3, 0].entries())
    expect(Math.abs(first.transitions[i] - p)).toBeLessThan(0.2);
  for (const [s, rate] of [1, 0.5, 0.3].entries()) expect(Math.abs(Math.log2(first.rates[s] / rate))).toBeLessThan(1);
  expect(second.rates).not.toEqual(first.rates);
});

it("offers the velocity of a state that only one track in a hundred shows", () => {
  const random = new Random("rare");
  const tracks = Array.from({ length: 100 }, (_, track) =>
    Array.from({ length: 200 }, () => (track === 37 ? 30 : 0) + random.normal()),
  );
  const states = { run: { velocity: "fit", rate: "fit" }, pause: { velocity: 0, rate: "fit" } };
  const [fitting, data] = [fittingOf({ dt: 1, models: { two: { states, sigma: "fit" } } }), tracksOf(...tracks)];
  const space = new Space(fitting.models[0], extentOf(data, fitting));
  const [guess] = new Starts(space, data, fitting).guesses(1, random);
  expect(Math.abs(space.at(guess)[0] - 30)).toBeLessThan(2);
});
