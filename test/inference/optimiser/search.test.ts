import { describe, expect, it } from "vitest";
import { fit, logLikelihood } from "../../../src/index.js";
import { estimatesOf, incrementsOf, OPTIMISE, TWO } from "../../support/fits.js";
import { THREE_STATE_TRUTH, TWO_STATE_TRUTH } from "../../support/specs.js";

describe("the starts", () => {
  const THREE = { three: { extends: "three-state" } };
  const fitted = async (tracks, models, more = {}) => (await fit(tracks, { ...OPTIMISE, models, ...more })).fits;

  it.each(["track", "positions"])(
    "are two where the states stand out, and miss nothing, under %s",
    async (likelihood) => {
      const tracks = incrementsOf(THREE_STATE_TRUTH, 800);
      const [few] = await fitted(tracks, THREE, { likelihood });
      const [many] = await fitted(tracks, THREE, { likelihood, optimize: { starts: 7 } });
      expect([few.starts, few.startsAtBest, many.starts]).toEqual([2, 2, 7]);
      expect(Math.abs(few.logLikelihood - many.logLikelihood)).toBeLessThan(0.02);
    },
  );

  it.each([
    ["the data are few", THREE_STATE_TRUTH, 60, THREE],
    ["the noise hides the states", { ...THREE_STATE_TRUTH, sigma: 200 }, 800, THREE],
    ["the model lacks a state", THREE_STATE_TRUTH, 800, TWO],
    ["the model has one too many", TWO_STATE_TRUTH, 800, THREE],
  ])("are many where %s", async (_, truth, increments, models) => {
    expect((await fitted(incrementsOf(truth, increments), models))[0].starts).toBeGreaterThan(10);
  });

  it("are as many as were asked for, and one for each nested model", async () => {
    const fits = await fitted(incrementsOf(THREE_STATE_TRUTH, 400), { ...TWO, ...THREE }, { optimize: { starts: 3 } });
    expect(fits.map(({ starts }) => starts)).toEqual([3, 4]);
  });
});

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
