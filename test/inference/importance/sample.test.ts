// The sampler on likelihoods that are given by formulas, so that each posterior and its evidence are known.

import { describe, expect, it } from "vitest";
import { PriorMap } from "../../../src/inference/importance/prior-map.js";
import { runRounds } from "../../../src/inference/importance/rounds.js";
import { sampleByImportance } from "../../../src/inference/importance/sample.js";
import { Student } from "../../../src/inference/importance/student.js";
import { specOf } from "../../../src/library/arguments.js";
import { Random } from "../../../src/model/random.js";
import { Space } from "../../../src/model/space.js";
import { driveOn } from "../../support/fits.js";

/** A model's space, and the default settings. Its states are a, b, c and d, and all that is not given is fixed. */
function setUp(states, { importance, ...model } = {}) {
  const names = states.map((_, s) => "abcd"[s]);
  const whole = states.map((state, s) => [
    names[s],
    { velocity: 1000 * s, rate: 1, to: { [names[(s + 1) % names.length]]: 1 }, ...state },
  ]);
  const models = { model: { states: Object.fromEntries(whole), sigma: 0.01, ...model } };
  const spec = { dt: 0.1, data: { files: "none" }, models, method: "importance", importance };
  const { fitting } = specOf("test", spec).conditions[0];
  const space = new Space(fitting.models[0], { lowest: -1, highest: 1, largest: 1, dt: 0.1 });
  return { space, settings: fitting.importance };
}

function sample({ space, settings }, target, tops, seed = 1, isPlain = false) {
  const modes = tops.map((top) => ({ theta: Float64Array.from(top), logLikelihood: target(top), degenerate: false }));
  return driveOn(
    target,
    sampleByImportance(space, { best: modes[0], isPlain, modes }, settings, new Random("sample", seed)),
  );
}

/** The rounds alone, from a first proposal about `top` that has one scale on every axis. */
async function roundsFrom({ space, settings }, target, top, scale, seed = 1) {
  const map = new PriorMap(space);
  const centre = map.toFractions(Float64Array.from(top)).map((fraction, i) => map.toNormal(i, fraction));
  const first = Student.alongAxes(centre, centre.slice().fill(scale));
  return { first, found: await driveOn(target, runRounds(map, [first], settings, new Random("sample", seed))) };
}

/** Four Monte Carlo errors at an effective size of 1,000. That of a standard deviation is the most that is allowed. */
function expectPosterior({ marginals, importance }, moments, logEvidence) {
  expect(importance.fellBack).toBe(false);
  expect(Math.abs(importance.logEvidence - logEvidence)).toBeLessThan(4 / Math.sqrt(1000));
  for (const [i, [mean, sd]] of moments.entries()) {
    expect(Math.abs(marginals[i].mean - mean) / sd).toBeLessThan(4 / Math.sqrt(1000));
    expect(Math.abs(marginals[i].sd / sd - 1)).toBeLessThan((4 * 1.1) / Math.sqrt(1000));
  }
}

const beta = (a, b) => [a / (a + b), Math.sqrt((a * b) / (a + b + 1)) / (a + b)];
const logNormal = (x, mean, sd) => -0.5 * ((x - mean) / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI));
const logFactorial = (n) => (n < 2 ? 0 : Math.log(n) + logFactorial(n - 1));
const UNIT = { velocity: [0, 1] };

describe("importance sampling", () => {
  it("finds a correlated Gaussian in a few wide batches", async () => {
    // Each value is 0.9 of the one before, plus noise.
    const target = (x) =>
      logNormal(x[0], 0.5, 0.01) +
      [1, 2, 3].reduce((sum, i) => sum + logNormal(x[i] - 0.5, 0.9 * (x[i - 1] - 0.5), 0.01 * Math.sqrt(0.19)), 0);
    const found = await sample(setUp([UNIT, UNIT, UNIT, UNIT]), target, [[0.5, 0.5, 0.5, 0.5]]);
    expectPosterior(found, new Array(4).fill([0.5, 0.01]), 0);
    expect(found.importance).toMatchObject({ modes: 1 });
    expect(found.importance.evaluations).toBeLessThan(3000);
    // Four errors of a 2.5% quantile are a third of a standard deviation.
    expect(Math.abs(found.marginals[0].low - (0.5 - 0.0196))).toBeLessThan(0.0034);
  });

  it("spends fewer draws on a plain maximum, and finds the same skewed posterior", async () => {
    const target = (x) => x.reduce((sum, p) => sum + 9 * Math.log(p) + 39 * Math.log(1 - p), 0);
    const [made, top] = [setUp([UNIT, UNIT, UNIT, UNIT]), Array(4).fill(9 / 48)];
    const [usual, plain] = [await sample(made, target, [top]), await sample(made, target, [top], 1, true)];
    expectPosterior(plain, Array(4).fill(beta(10, 40)), 4 * (logFactorial(9) + logFactorial(39) - logFactorial(49)));
    const draws = ({ importance }) => importance.evaluations / importance.ess;
    expect(draws(plain)).toBeLessThan(draws(usual));
  });

  it.each([
    ["keeps a first proposal that is right", 1, true],
    ["improves one that is too wide", 2, false],
  ])("%s", async (_, scale, isKept) => {
    // A flat likelihood leaves the prior, which is standard normal where the proposal lives.
    const { first, found } = await roundsFrom(setUp([UNIT, UNIT, UNIT]), () => 0, [0.5, 0.5, 0.5], scale);
    expect(found.components[0].student === first).toBe(isKept);
    expect(found.ess).toBeGreaterThanOrEqual(1000);
    expect(Math.abs(found.logTotal)).toBeLessThan(4 / Math.sqrt(1000));
  });

  it("has no bias in the evidence of sixteen parameters", async () => {
    const state = (s) => ({
      velocity: [10 * s, 10 * s + 1],
      rate: [1, Math.E],
      to: { ["abcd"[(s + 1) % 4]]: "fit", ["abcd"[(s + 2) % 4]]: "fit", ["abcd"[(s + 3) % 4]]: "rest" },
    });
    const made = setUp([0, 1, 2, 3].map(state));
    const top = made.space.parameters.map(
      ({ kind, state }) => ({ velocity: 10 * state + 0.5, rate: Math.exp(0.5) })[kind] ?? 0.3,
    );
    const flat = (x, i) => (i >= 4 && i < 8 ? Math.log(x) : x);
    const target = (x) => top.reduce((sum, centre, i) => sum + logNormal(flat(x[i], i), flat(centre, i), 0.02), 0);
    let sum = 0;
    // The first proposal is too wide, so that later ones must be matched to the draws.
    for (let seed = 0; seed < 8; seed++) sum += (await roundsFrom(made, target, top, 0.09, seed)).found.logTotal;
    // Each simplex has a prior density of 2. One value errs by 0.02, and with no leaving out each is 0.1 low.
    expect(Math.abs(sum / 8 - 4 * Math.LN2)).toBeLessThan(0.05);
  });

  it("finds a Dirichlet posterior in a row whose maximum has a probability at 0", async () => {
    const target = ([b, c]) => 30 * Math.log(c) + 9 * Math.log(Math.max(1 - b - c, 0));
    const made = setUp([{ to: { b: "fit", c: "fit", d: "rest" } }, {}, {}, {}]);
    const logEvidence = Math.LN2 + logFactorial(30) + logFactorial(9) - logFactorial(41);
    expectPosterior(await sample(made, target, [[0, 30 / 39]]), [beta(1, 41), beta(31, 11)], logEvidence);
  });

  it("gives back the prior, and an evidence of 1, where the data say nothing", async () => {
    const ordered = setUp([UNIT, UNIT, UNIT], { order: ["v_c", "v_a", "v_b"] });
    expectPosterior(await sample(ordered, () => 0, [[0.5, 0.7, 0.1]]), [beta(2, 2), beta(3, 1), beta(1, 3)], 0);

    const rate = setUp([{ rate: [1, Math.E] }, {}]);
    const sd = Math.sqrt((Math.E ** 2 - 1) / 2 - (Math.E - 1) ** 2);
    expectPosterior(await sample(rate, () => 0, [[2]]), [[Math.E - 1, sd]], 0);
  });

  it.each([
    ["an order", [{ velocity: [0, 1] }, { velocity: [0.4, 0.7] }], { order: ["v_a", "v_b"] }],
    ["a row", [{ to: { b: [0.2, 0.9], c: [0, 0.6], d: "rest" } }, {}, {}, {}], {}],
    ["an ordered row", [{ to: { b: "fit", c: "fit", d: "rest" } }, {}, {}, {}], { order: ["p_a_c", "p_a_b"] }],
  ])("matches a grid over what %s leaves of a box", async (_, states, model) => {
    const made = setUp(states, model);
    const target = ([x, y]) => 2 * x - 3 * y;
    const grid = Array.from({ length: 250 ** 2 }, (_, j) => [
      ((j % 250) + 0.6) / 250,
      (Math.floor(j / 250) + 0.3) / 250,
    ]);
    const inside = grid.filter((point) => made.space.contains(point));
    const sum = (f) => inside.reduce((total, point) => total + f(point) * Math.exp(target(point)), 0);
    const total = sum(() => 1);
    const moments = [0, 1].map((i) => {
      const mean = sum((point) => point[i]) / total;
      return [mean, Math.sqrt(sum((point) => (point[i] - mean) ** 2) / total)];
    });
    const top = inside.reduce((a, b) => (target(b) > target(a) ? b : a));
    expectPosterior(await sample(made, target, [top]), moments, Math.log(total / inside.length));
  });

  it("follows a funnel, whose mouth holds little weight but most of a variance", async () => {
    // The width of x is lognormal, so its variance is exp(2 · 1²) times that at the centre.
    const target = ([x, y]) => logNormal(y, 0.5, 0.05) + logNormal(x, 0.5, 1e-4 * Math.exp((y - 0.5) / 0.05));
    const found = await sample(setUp([UNIT, UNIT]), target, [[0.5, 0.45]]);
    expectPosterior(
      found,
      [
        [0.5, 1e-4 * Math.E],
        [0.5, 0.05],
      ],
      0,
    );
  });

  describe("on two modes", () => {
    const mode = ([x, y], centre, sd) => Math.exp(logNormal(x, centre, sd) + logNormal(y, 0.5, sd));
    // The lower one is broader, and has three quarters of the weight.
    const target = (x) => Math.log(0.25 * mode(x, 0.2, 0.002) + 0.75 * mode(x, 0.8, 0.02));
    const tops = [
      [0.2, 0.5],
      [0.8, 0.5],
    ];

    it("gives each its weight", async () => {
      const found = await sample(setUp([UNIT, UNIT]), target, tops);
      expectPosterior(found, [[0.65, Math.sqrt(0.1875 * 0.36 + 0.75 * 0.02 ** 2)]], 0);
      expect(found.importance.modes).toBe(2);
    });

    it("starts chains at both when the limit comes first, so that they are seen to disagree", async () => {
      const made = setUp([UNIT, UNIT], { importance: { limit: 400 } });
      const fallback = { ...made.settings.fallback, burnin: 500, samples: 500, extend: 0 };
      const found = await sample({ ...made, settings: { ...made.settings, fallback } }, target, tops);
      expect(found).toMatchObject({ converged: false, importance: { fellBack: true, modes: 2 } });
      expect(found.importance.logEvidence).toBeUndefined();
      expect(found.draws[0].map((chain) => chain[0].toFixed(0)).sort()).toEqual(["0", "0", "1", "1"]);
    });
  });
});
