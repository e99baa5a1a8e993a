import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { warningOf } from "../../src/findings/finding.js";
import { checkMaximum, checkPosterior } from "../../src/findings/fit.js";
import { fit } from "../../src/index.js";
import { incrementsOf, OPTIMISE, TWO, twoStates } from "../support/fits.js";
import { TWO_STATES } from "../support/motions.js";
import { TWO_STATE_TRUTH } from "../support/specs.js";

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

  it("name switches: all for fast rates, but not under it", async () => {
    const tracks = incrementsOf(twoStates({ rate: 16 }, { rate: 8 }, 50), 400);
    const model = twoStates({ rate: "fit" }, { rate: "fit" }, 50);
    expect(await warningsOf(tracks, model)).toMatch(/fast rates: .*switches: all/);
    expect(await warningsOf(tracks, model, { switches: "all" })).not.toMatch(/fast rates/);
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

it("camera is said to put rates low from λΔt 1.2, where positions serves", () => {
  const foundAt = (rate, likelihood) => {
    const motion = motionOf({ ...TWO_STATES, rates: [1, rate / 0.3] });
    const sound = { parameters: [], increments: 100, converged: true, starts: 1 };
    const model = { name: "two", states: ["out", "back"] };
    return [...checkMaximum({ ...sound, model, motion, kind: { likelihood, switches: "all" } })];
  };
  expect([foundAt(1.1, "camera"), foundAt(1.3, "positions")]).toEqual([[], []]);
  expect(foundAt(1.3, "camera")).toEqual([
    {
      kind: "fast rates",
      severity: "doubt",
      subject: { model: "two" },
      facts: { likelihood: "camera", states: ["back"] },
      message: expect.stringMatching(/puts rates low.* likelihood: positions/),
    },
  ]);
});

describe("warnings about a posterior", () => {
  const parameters = [{ name: "v_run" }, { name: "sigma" }];
  const sound = { rhat: 1.01, essBulk: 400, essTail: 400 };
  const about = (changes, importance) =>
    Array.from(checkPosterior({ name: "run" }, parameters, [sound, { ...sound, ...changes }], importance), warningOf);

  it("name each parameter whose R-hat is above 1.01, or is not known", () => {
    expect(about({})).toEqual([]);
    for (const rhat of [1.011, Number.NaN]) {
      expect(about({ rhat })).toEqual([expect.stringMatching(/^unconverged: R-hat is above 1\.01 for sigma, so/)]);
    }
  });

  it("name the setting that raises a low ESS, and ask no R-hat of weighted draws", () => {
    expect(about({ essTail: 399 })).toEqual([expect.stringMatching(/^low ESS: .* for sigma\. Raise mcmc\.samples$/)]);
    expect(about({ essBulk: 399, rhat: Number.NaN }, { fellBack: false, modes: 1 })).toEqual([
      expect.stringMatching(/^low ESS: .* for sigma\. Raise importance\.ess$/),
    ]);
  });
});
