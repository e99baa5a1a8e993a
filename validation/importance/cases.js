// Posteriors that are far from Gaussian, on which importance sampling is held to long MCMC.

import { simulate } from "../../dist/src/index.js";

export const TWO = { forward: { velocity: 2000, rate: 1 }, backward: { velocity: -1500, rate: 0.5 } };

export function threeStates(reversal, sigma = 50) {
  const states = {
    forward: { velocity: 2000, rate: 1, to: { backward: reversal, pause: "rest" } },
    backward: { velocity: -1500, rate: 0.5, to: { forward: reversal, pause: "rest" } },
    pause: { velocity: 0, rate: 0.3, to: { forward: 0.7, backward: "rest" } },
  };
  return { states, sigma };
}

/** Every state may be followed by every other. `chances` are a state's probabilities, before its `rest`. */
function fourStates(velocities, rate, chances, sigma) {
  const names = Object.keys(velocities);
  const state = (name) => {
    const to = names.filter((other) => other !== name).map((other, i) => [other, chances[i] ?? "rest"]);
    return { velocity: velocities[name], rate, to: Object.fromEntries(to) };
  };
  return { states: Object.fromEntries(names.map((name) => [name, state(name)])), sigma };
}

function made(truth, increments, model, { tracks = 1, ...settings } = {}) {
  const data = simulate(truth, { dt: 0.3, increments, tracks }).map((track) => track.increments);
  return { data, options: { dt: 0.3, models: { model }, ...settings } };
}

const FREE = { a: { velocity: "fit", rate: [0.02, 4] }, b: { velocity: "fit", rate: [0.02, 4] } };

export const CASES = {
  "a probability at 0": () => made(threeStates(0), 1600, { extends: "three-state" }),
  "an order that the rates lean on": () =>
    made({ states: { ...TWO, backward: { velocity: -1500, rate: 1 } }, sigma: 50 }, 400, {
      extends: "two-state",
      order: ["rate_backward", "rate_forward"],
    }),
  "an order that names the states": () =>
    made({ states: TWO, sigma: 50 }, 400, { states: FREE, sigma: "fit", order: ["v_a", "v_b"] }),
  "rows of two estimated probabilities": () =>
    made(
      fourStates({ fast: 3000, slow: 1200, pause: 0, back: -1500 }, 0.6, [0.6, 0.35], 50),
      1000,
      fourStates(
        { fast: [2000, 5000], slow: [300, 2000], pause: 0, back: "negative" },
        [0.02, 4],
        ["fit", "fit"],
        "fit",
      ),
    ),
  "an overfitted model": () => made({ states: TWO, sigma: 50 }, 400, { extends: "three-state" }),
};

/** Those whose likelihood makes long MCMC slow. */
export const SLOW_CASES = {
  "diffusion at 0, under switches: all": () =>
    made(
      { states: TWO, sigma: 50 },
      400,
      {
        states: {
          forward: { velocity: "positive", rate: "fit" },
          backward: { velocity: "negative", rate: "fit", diffusion: "fit" },
        },
        sigma: "fit",
      },
      { switches: "all" },
    ),
  "cv, diffusion, a share and outliers": () =>
    made(
      {
        states: {
          run: { velocity: 1500, cv: 0.2, rate: 0.7 },
          pause: { velocity: 0, diffusion: 5000, rate: 0.4 },
          stuck: { velocity: 0, share: 0.25 },
        },
        sigma: 50,
        outliers: 0.005,
      },
      40,
      {
        states: {
          run: { velocity: "positive", cv: "fit", rate: "fit" },
          pause: { velocity: 0, diffusion: "fit", rate: "fit" },
          stuck: { velocity: 0, share: "fit" },
        },
        sigma: "fit",
        outliers: "fit",
      },
      { tracks: 15, likelihood: "camera" },
    ),
  "a spread": () =>
    made(
      { states: { run: { velocity: 0, spread: 1200, rate: 0.7 }, pause: { velocity: 0, rate: 0.4 } }, sigma: 50 },
      400,
      {
        states: { run: { velocity: 0, spread: "fit", rate: "fit" }, pause: { velocity: 0, rate: "fit" } },
        sigma: "fit",
      },
      { likelihood: "camera" },
    ),
};
