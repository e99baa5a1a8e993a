import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { logLikelihood as exactly } from "../../kernels/reference/likelihood.js";
import { fit, logLikelihood, simulate } from "../../src/index.js";
import { TWO_STATES, tracksOf } from "../support/motions.js";
import { THREE_STATE_TRUTH, TWO_STATE_TRUTH } from "../support/specs.js";

const OPTIMISE = { dt: 0.3, method: "optimize" };
const TWO = { two: { extends: "two-state" } };

function incrementsOf(truth, increments, seed = 1) {
  return simulate(truth, { dt: 0.3, increments, seed }).map((track) => track.increments);
}

function estimatesOf({ estimates }) {
  return Object.fromEntries(estimates.map(({ parameter, mle }) => [parameter, mle]));
}

function twoStates(forward, backward, sigma) {
  return {
    states: {
      forward: { ...TWO_STATE_TRUTH.states.forward, ...forward },
      backward: { ...TWO_STATE_TRUTH.states.backward, ...backward },
    },
    sigma,
  };
}

describe("the maximum", () => {
  it("is a value of the reference, no lower than the truth's, on either CPU back end", async () => {
    const tracks = incrementsOf(TWO_STATE_TRUTH, 200);
    const found = [];
    for (const backend of ["simd", "reference"]) {
      const {
        fits: [one],
      } = await fit(tracks, { ...OPTIMISE, models: TWO, backend, optimize: { starts: 4 } });
      expect(await logLikelihood({ extends: "two-state", fix: estimatesOf(one) }, tracks, { dt: 0.3 })).toBe(
        one.logLikelihood,
      );
      found.push(one.logLikelihood);
    }
    expect(found[0]).toBeGreaterThan(await logLikelihood(TWO_STATE_TRUTH, tracks, { dt: 0.3 }));
    expect(found[0]).toBeCloseTo(found[1], 3);
  });

  it("is the same in any units", async () => {
    const [track] = incrementsOf(THREE_STATE_TRUTH, 300);
    const { fits } = await fit([track], OPTIMISE);
    const scaled = await fit([track.map((dy) => dy * 1e-9)], { ...OPTIMISE, dt: 300 });
    for (const [m, one] of scaled.fits.entries()) {
      expect(one.logLikelihood + 300 * Math.log(1e-9)).toBeCloseTo(fits[m].logLikelihood, 2);
      expect(estimatesOf(one).v_forward / estimatesOf(fits[m]).v_forward / 1e-12).toBeCloseTo(1, 2);
    }
  });

  it("is never below that of a nested model, even from a single start", async () => {
    const models = {
      three: { extends: "three-state" },
      held: { extends: "three", fix: { p_pause_forward: 0.5 } },
      ...TWO,
    };
    for (let seed = 1; seed <= 12; seed++) {
      const { fits } = await fit(incrementsOf(TWO_STATE_TRUTH, 80, seed), {
        ...OPTIMISE,
        models,
        optimize: { starts: 1 },
      });
      expect(fits[0].logLikelihood).toBeGreaterThanOrEqual(fits[1].logLikelihood);
      expect(fits[1].logLikelihood).toBeGreaterThanOrEqual(fits[2].logLikelihood);
    }
  });

  it("finds five ordered velocities", async () => {
    const names = ["a", "b", "c", "d", "e"];
    const ring = (velocity, rate) =>
      Object.fromEntries(
        names.map((name, s) => [
          name,
          { velocity: velocity(s), rate, to: { [names[(s + 1) % 5]]: 0.5, [names[(s + 3) % 5]]: 0.5 } },
        ]),
      );
    const tracks = incrementsOf({ states: ring((s) => 1200 * s - 2000, 0.3), sigma: 30 }, 1000);
    const models = {
      five: { states: ring(() => "fit", "fit"), sigma: "fit", order: names.map((name) => `v_${name}`) },
    };
    const estimates = estimatesOf((await fit(tracks, { ...OPTIMISE, models })).fits[0]);
    for (const [s, name] of names.entries())
      expect(Math.abs(estimates[`v_${name}`] - (1200 * s - 2000))).toBeLessThan(50);
  });

  it("recovers a diffusion coefficient", async () => {
    const states = (run, wander) => ({ run, wander: { velocity: 0, ...wander } });
    const tracks = incrementsOf(
      { states: states({ velocity: 2000, rate: 1 }, { rate: 0.5, diffusion: 40_000 }), sigma: 50 },
      6000,
    );
    const models = {
      mixed: { states: states({ velocity: "positive", rate: "fit" }, { rate: "fit", diffusion: "fit" }), sigma: "fit" },
    };
    const estimates = estimatesOf((await fit(tracks, { ...OPTIMISE, models, switches: "all" })).fits[0]);
    // About 4,000 diffusive increments fix a variance to 2.2%.
    expect(Math.abs(estimates.diffusion_wander / 40_000 - 1)).toBeLessThan(0.1);
  });

  it.each([2, "all"])("with switches: %s, is found by either method and likelihood", async (switches) => {
    const tracks = incrementsOf(TWO_STATE_TRUTH, 100);
    for (const likelihood of ["track", "marginal"]) {
      const settings = { dt: 0.3, switches, likelihood };
      const short = { optimize: { starts: 2 }, mcmc: { burnin: 100, samples: 100, extend: 0 } };
      const [one] = (await fit(tracks, { ...settings, ...short, models: TWO })).fits;
      expect(one.logLikelihood).toBeGreaterThan(await logLikelihood(TWO_STATE_TRUTH, tracks, settings));
      expect(one.logLikelihood).toBeGreaterThanOrEqual(one.bestDrawLogLikelihood);
    }
  });
});

describe("the posterior", () => {
  it.each(["mle", "prior"])(
    "of one rate matches quadrature over a log-uniform prior, from start: %s",
    async (start) => {
      const tracks = incrementsOf(TWO_STATE_TRUTH, 30);
      const grid = Array.from({ length: 800 }, (_, j) => Math.exp(-4 + (j + 0.5) / 100));
      const data = tracksOf([...tracks[0]]);
      const weights = grid.map((rate) =>
        Math.exp(exactly(motionOf({ ...TWO_STATES, rates: [rate, 0.5] }), data, { likelihood: "track", switches: 1 })),
      );
      const wanted = weights.reduce((sum, weight, j) => sum + weight * grid[j], 0) / weights.reduce((a, b) => a + b);

      const [{ estimates, status }] = (
        await fit(tracks, { dt: 0.3, models: { one: twoStates({ rate: "fit" }, {}, 50) }, mcmc: { start } })
      ).fits;
      const { mean, sd, essBulk } = estimates[0].posterior;
      expect(status).toBe("ok");
      expect(Math.abs(mean - wanted)).toBeLessThan((4 * sd) / Math.sqrt(essBulk));
    },
  );

  it("runs on while its chains disagree, and says so if they still do", async () => {
    const tracks = incrementsOf(TWO_STATE_TRUTH, 200);
    const after = async (extend) =>
      (await fit(tracks, { dt: 0.3, models: TWO, mcmc: { start: "prior", burnin: 0, samples: 1000, extend } })).fits[0];
    expect(await after(0)).toMatchObject({
      status: "unconverged",
      warnings: expect.arrayContaining([expect.stringMatching(/^unconverged: R-hat/)]),
    });
    expect((await after(30)).status).toBe("ok");
  });
});

describe("warnings", () => {
  const warningsOf = async (tracks, model, more) =>
    (await fit(tracks, { ...OPTIMISE, models: { model }, ...more })).fits[0].warnings.join("\n");

  it("are absent from a sound fit", async () => {
    expect(await warningsOf(incrementsOf(TWO_STATE_TRUTH, 300), TWO.two)).toBe("");
  });

  it("name a prior's bound that holds an estimate", async () => {
    expect(await warningsOf(incrementsOf(TWO_STATE_TRUTH, 300), twoStates({ velocity: [0, 1800] }, {}, 50))).toBe(
      "at a bound: the prior holds v_forward at 1800",
    );
  });

  it("name switches: all for fast rates, and are silent under it", async () => {
    const tracks = incrementsOf(twoStates({ rate: 16 }, { rate: 8 }, 50), 400);
    const model = twoStates({ rate: "fit" }, { rate: "fit" }, 50);
    expect(await warningsOf(tracks, model)).toMatch(/fast rates: .*switches: all/);
    expect(await warningsOf(tracks, model, { switches: "all" })).toBe("");
  });

  it("flag a fit with no maximum off σ's floor", async () => {
    expect(await warningsOf([[...new Array(30).fill(100), ...new Array(30).fill(-70)]], TWO.two)).toMatch(
      /^degenerate:/,
    );
  });

  it("say when there are too few increments", async () => {
    expect(await warningsOf([[610, 580, 90, -430, -470, -400]], TWO.two)).toMatch(
      /few increments: 6 increments are too few for 5/,
    );
  });
});

it("a fit that cannot start fails alone, with its cause", async () => {
  const { fits, selected } = await fit([[500, 620, 580]], { ...OPTIMISE, models: { ...TWO, known: TWO_STATE_TRUTH } });
  expect(fits.map(({ status }) => status)).toEqual(["failed", "ok"]);
  expect(fits[0].cause).toMatch(/v_backward must be negative, but no increment is/);
  expect(selected).toEqual({});
});
